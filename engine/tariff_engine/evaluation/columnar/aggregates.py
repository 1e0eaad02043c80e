"""Sums, means, extremes and counts, for every row of a frame."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.powers import digits
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.folds import FOLDS, fold
from tariff_engine.evaluation.columnar.frames import Frame, alike
from tariff_engine.evaluation.columnar.grid_sums import GridSums
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.products import products
from tariff_engine.evaluation.columnar.sweeps import sweep
from tariff_engine.evaluation.columnar.vectors import Piece
from tariff_engine.support.limits import MOST_POWER_DIGITS
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Vector


class _Crowded(Exception):
    """Fewer rows at a time may be searched, where all together would have to make their pairs."""


class Aggregates:
    def __init__(self, operands: Operands, grid_sums: GridSums) -> None:
        self._operands, self._grid_sums = operands, grid_sums

    def values(self, node: typed.Aggregate, frame: Frame) -> Vector:
        index = alike(node, frame)
        if index is None or index.count == frame.size:
            return self._aggregate(node, frame)
        return self._aggregate(node, frame.take(index.first)).take(index.groups)

    def _reduced(self, node: typed.Aggregate, name: str, frame: Frame) -> Iterator[tuple[Piece, Array | int]]:
        """Partial results, and how many terms each has. The terms are never held whole."""
        if swept := sweep(self._operands, self._grid_sums, node, name, frame):
            yield from swept
            return
        if (existing := self._grid_sums.existing(node, frame)) is not None:
            yield from (((grid.frame.rows_in(frame), true), grid.lengths) for grid, true in existing)
            return
        scanner = self._operands.scanner
        found = scanner.searches.find(scanner.plan(node.clauses, frame), frame)
        if found and (folded := fold(self._operands, node, found)):
            pairs = found.pairs
            yield folded(), cast(Array, vectors.reduce_runs("sum", pairs.rows, pairs.high - pairs.low)[1])
            return
        _require_room(frame)
        if (grids := self._grid_sums.grids(node, frame)) is not None:
            for grid in grids:
                yield (grid.frame.rows_in(frame), self._grid_sums.totals(node.body, grid)), grid.lengths
            return
        for chunk in scanner.finish(found) if found else scanner.expand(node.clauses, frame):
            rows = chunk.rows_in(frame)
            piece = vectors.reduce_runs(name, rows, self._operands.values(node.body, chunk))
            yield piece, np.diff(rows.searchsorted(piece[0]), append=len(rows))

    def _aggregate(self, node: typed.Aggregate, frame: Frame) -> Vector:
        frame.is_crowded = False
        with suppress(_Crowded):
            return self._together(node, frame)
        return vectors.concatenate([self._aggregate(node, half) for half in frame.halves()])

    def _together(self, node: typed.Aggregate, frame: Frame) -> Vector:
        if node.operator == "product" and (found := products(self._operands, node, frame)):
            return found
        if not (name := FOLDS.get(node.operator)):
            _require_room(frame)
            return self._row_by_row(node, frame)
        pieces, counts = [], np.zeros(frame.size, dtype=np.int64)
        for piece, terms in self._reduced(node, name, frame):
            pieces.append(piece)
            counts[piece[0]] += terms
        if AGGREGATES[node.operator].needs_rows:
            self._operands.refuse(counts == 0, frame, lambda site: site.empty(node))
        empty = np.flatnonzero(counts == 0)
        zeros = (
            np.zeros(len(empty), dtype=np.int64)
            if node.body.type.kind == "boolean"
            else Exact.constant(0, len(empty))
        )
        totals = vectors.assemble(
            [(empty, zeros), *([vectors.reduce_pieces(name, pieces)] if pieces else [])]
        )
        if isinstance(totals, Exact):
            return totals / Exact.scaled(counts) if node.operator == "mean" else totals
        if node.operator in ("any", "all"):
            return np.asarray(totals > 0 if node.operator == "any" else totals == counts)
        return Exact.scaled(totals) if node.operator == "count" else totals

    def _row_by_row(self, node: typed.Aggregate, frame: Frame) -> Vector:
        entry, terms = AGGREGATES[node.operator], [list[Any]() for _ in range(frame.size)]
        for chunk in self._operands.scanner.expand(node.clauses, frame):
            values = self._operands.values(node.body, chunk).tolist()
            for row, value in zip(chunk.rows_in(frame).tolist(), values, strict=True):
                terms[row].append(value)
        if entry.needs_rows:
            self._operands.refuse(
                np.array([not each for each in terms]), frame, lambda site: site.empty(node)
            )
        if entry.multiplies:
            long = np.array([digits(each) > MOST_POWER_DIGITS for each in terms])
            self._operands.refuse(long, frame, lambda site: site.long_product(node))
        results = list(map(entry.exact, terms))
        return Exact.of(results) if node.type.kind == "number" else np.array(results)


def _require_room(frame: Frame) -> None:
    if frame.is_crowded and frame.halves():
        raise _Crowded
