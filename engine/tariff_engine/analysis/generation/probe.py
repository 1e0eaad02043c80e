"""The columnar evaluator, watched: which cells it reads, which it lacks, and which branches it takes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import cast

import numpy as np

from tariff_engine.analysis.generation.branches import Branch
from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.formulas import Formulas
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Vector

Key = tuple[int, ...]
Gap = tuple[str, Key, str | None]  # a table, a key, and the column that was wanted


class _Terms(Formulas):
    """Notes, for each total written in an invariant, whether it had anything to range over."""

    had_terms: list[bool]  # which `Probe` starts and reads

    def _aggregate(self, node: typed.Aggregate, frame: Frame) -> Vector:
        if frame.part.declaration.kind == "invariant":
            scans = list(takewhile(lambda clause: isinstance(clause, typed.Scan), node.clauses))
            self.had_terms.append(next(self.scanner.expand(scans, frame), None) is not None)
        return super()._aggregate(node, frame)


class Probe(Columnar):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.taken: set[Branch] = set()
        self.missing: list[Gap] = []  # what a lookup failed for
        self._formulas = self._terms = _Terms(context, self._refer, self._costs.is_cheap, self.taken)
        self._terms.had_terms = []

    def test(self, rule: Rule) -> tuple[bool, list[Key]]:
        """Whether a condition had anything to say, and the keys at which it is false."""
        self._terms.had_terms.clear()
        keys, values = self.table(rule)
        false = np.flatnonzero(~cast(Array, values))
        broken = [tuple(int(column[row]) for column in keys) for row in false]
        return len(values) > 0 and any(self._terms.had_terms or [True]), broken

    def _rows(self, node: typed.Lookup | typed.Exists, keys: Sequence[Array], size: int) -> Array:
        rows = super()._rows(node, keys, size)
        if isinstance(node, typed.Lookup) and node.fallback is None:
            self.missing += _gaps(node, keys, rows)
        return rows


class Reads(Columnar):
    """What a condition looks at, where it is false."""

    def __init__(self, context: Context, rule: Rule, broken: Sequence[Key]) -> None:
        super().__init__(context)
        self.cells: dict[tuple[str, int], set[str]] = defaultdict(set)  # columns, by table and row
        self.absent: list[Gap] = []
        keys = [np.array(column, dtype=np.int64) for column in zip(*broken, strict=True)]
        self._parts_of(rule, keys, len(broken))
        self.cells.clear()  # what its generators read chose the rows; it did not break them
        self.absent.clear()
        self.found(rule, keys, len(broken))

    def _slice(self, node: typed.Lookup, keys: Sequence[Array]) -> None:
        """No short cut, so that `_rows` sees every cell."""

    def _rows(self, node: typed.Lookup | typed.Exists, keys: Sequence[Array], size: int) -> Array:
        rows = super()._rows(node, keys, size)
        self.absent += _gaps(node, keys, rows)
        for row in np.unique(rows[rows >= 0]).tolist():
            self.cells[node.target, row].update([node.column] if node.column else [])
        return rows


def _gaps(node: typed.Lookup | typed.Exists, keys: Sequence[Array], rows: Array) -> list[Gap]:
    if not len(lost := np.flatnonzero(rows < 0)):
        return []
    found = zip(*(key[lost].tolist() for key in keys), strict=True) if keys else [()]
    return [(node.target, key, node.column) for key in dict.fromkeys(found)]
