"""Work out a rule that `previous` carries: period by period, but only as much of it as must be.

The parts of its formula that do not read the balance are worked out for all periods at once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Rule
from tariff_engine.evaluation.columnar.formulas import Formulas
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.loops import Loops, certain_nodes
from tariff_engine.evaluation.columnar.memo import Compute, Memo, Name, name_of
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector

Keys = Sequence[Array]
_FEW_PERIODS = 3


@dataclass(eq=False)
class _Sweep:
    """A wording's rows over many periods."""

    rule: Rule
    frame: Frame
    periods: dict[Name, Array]  # rows of the frame, by their keys
    certain: set[typed.Node]  # what every row is sure to work out
    ahead: dict[typed.Expr, Vector | None]


class Carrying(Formulas):
    """Stands in for the `plain` formulas in one period of a sweep. `parts_of` is the evaluator's."""

    def __init__(self, plain: Formulas, loops: Loops, parts_of: Callable[[Rule, Keys, int], Array]) -> None:
        vars(self).update(vars(plain))  # one scanner, one tally and one record of branches
        self._plain, self._loops, self._parts_of = plain, loops, parts_of
        self._needs_every_period = cache(loops.needs_every_period)
        self._memos: dict[Part, Memo] = {}
        self._sweeps: dict[Part, _Sweep] = {}
        self._under_way: list[Rule] = []

    def memo(self, rule: Rule, part: Part, noted: Callable[[Keys], None]) -> Compute:
        """The values of one wording. `noted` is told of the keys that are worked out."""

        def compute(keys: Keys, size: int) -> Vector:
            noted(keys)
            sweep = self._sweeps.get(part)
            self._under_way.append(rule)
            try:
                if sweep and (rows := sweep.periods.get(name_of(keys))) is not None:
                    return self.values(part.body, sweep.frame.take(rows))
                return self._plain.values(part.body, Frame.at(part, keys, size))
            finally:
                self._under_way.pop()

        def begin(keys: Keys) -> None:
            if not self._under_way:
                self._sweeps.clear()
            if part not in self._sweeps:
                self._begin(rule, part, keys, certain_nodes(part.body))

        if part not in self._memos:
            self._memos[part] = Memo(compute, rule.carried_along, begin)
        return self._memos[part].get

    def history(self, rule: Rule, keys: Keys, size: int) -> list[Array] | None:
        """The rows that these are sure to be carried from, if they may be many. Going forward is quicker."""
        at = cast(int, rule.carried_along)
        if rule in self._under_way or not self._needs_every_period(rule):
            return None
        memos = [self._memos[part] for part in rule.parts if part in self._memos]
        if any(memo.is_near(keys[at]) or memo.has_all(keys, size) for memo in memos):
            return None
        others = [place for place in range(len(keys)) if place != at]
        series = KeyIndex([keys[place] for place in others], size)
        ends = np.full(series.count, keys[at].min(), dtype=np.int64)
        np.maximum.at(ends, series.groups, keys[at])
        pieces = []
        with suppress(TariffError):  # of a later row, which may never be needed
            for part in rule.parts:
                known = {part.indices[place]: keys[place][series.first] for place in others}
                start = Frame(part, series.count, known)
                for chunk in self.scanner.expand(part.clauses, start):
                    kept = chunk.column(part.indices[at].name) <= ends[chunk.rows_in(start)]
                    if kept.any():
                        pieces.append([chunk.column(index.name)[kept] for index in part.indices])
        return [np.concatenate(columns) for columns in zip(*pieces, strict=True)] or None

    def values(self, node: typed.Expr, frame: Frame) -> Vector:
        sweep = self._sweeps[frame.part]
        if (ahead := self._ahead(node, sweep)) is not None:
            return ahead.take(frame.rows_in(sweep.frame))
        if isinstance(node, typed.Lookup) and (rule := self._context.program.rules.get(node.target)):
            name = name_of([self.codes(each, frame) for each in node.key])
            for part in rule.parts:
                if part in self._memos and (known := self._memos[part].recent.get(name)) is not None:
                    return known
        if isinstance(node, typed.Reference | typed.Aggregate | typed.Allocate):
            return self._plain.values(node, frame)
        return super().values(node, frame)

    def _begin(self, rule: Rule, part: Part, keys: Keys, certain: set[typed.Node]) -> None:
        """`keys` are distinct and sorted."""
        by_time = KeyIndex([keys[cast(int, rule.carried_along)]], len(keys[0]))
        if by_time.count > _FEW_PERIODS:
            slices = np.split(by_time.order, by_time.starts[1:-1])
            periods = {name_of([key[rows] for key in keys]): rows for rows in slices}
            self._sweeps[part] = _Sweep(rule, Frame.at(part, keys, len(keys[0])), periods, certain, {})

    def _ahead(self, node: typed.Expr, sweep: _Sweep) -> Vector | None:
        if node not in sweep.ahead:
            values = None
            with suppress(TariffError):  # if a row does need it, it fails again in that row's period
                if self._loops.reads(node, sweep.rule):
                    self._begin_others(node, sweep)
                elif node in sweep.certain or self._loops.is_harmless(node):
                    values = self._plain.values(node, sweep.frame)
            if isinstance(values, Exact):
                values = values.with_shared_denominator() or values
            sweep.ahead[node] = values
        return sweep.ahead[node]

    def _begin_others(self, node: typed.Expr, sweep: _Sweep) -> None:
        """Another rule of the loop will be asked for one period at a time."""
        rule = self._context.program.rules.get(node.target) if isinstance(node, typed.Lookup) else None
        if not rule or rule.carried_along is None or not self._loops.has_plain_rows(rule):
            return
        found = [self._ahead(each, sweep) for each in cast(typed.Lookup, node).key]
        if any(each is None for each in found) or all(part in self._sweeps for part in rule.parts):
            return
        first = KeyIndex(cast(Keys, found), sweep.frame.size).first
        keys = [key[first] for key in cast(Keys, found)]
        numbers = self._parts_of(rule, keys, len(first))
        for number, part in enumerate(rule.parts):
            if part not in self._sweeps:
                self._begin(rule, part, [key[numbers == number] for key in keys], set())
