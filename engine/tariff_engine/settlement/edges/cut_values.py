"""Values that the supplied rows outside the period would change."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

import numpy as np

from tariff_engine.core.needs import reach
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.frames import CHUNK, Frame
from tariff_engine.evaluation.columnar.vectors import compare
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.edges.long_program import LongProgram, own_time, split_times
from tariff_engine.settlement.edges.outside_rows import OutsideRows, outside_rows
from tariff_engine.settlement.findings import Finding, failure_text
from tariff_engine.settlement.readings import describe_reading
from tariff_engine.support.phrases import counted, indexed
from tariff_engine.support.problems import TariffError
from tariff_engine.support.progress import announce
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector
from tariff_engine.values import grains
from tariff_engine.values.types import Value

T = TypeVar("T")
_REMEDY = (
    "Settle a period that holds that row, or give a carried balance its opening. Or let the rule say what it "
    "ranges over: all_rows(table) for every supplied row, or in_period(...) for the period alone."
)


@dataclass(frozen=True, eq=False)
class _Rows:
    keys: Sequence[Array]
    size: int
    values: Vector | None  # None for rows that this run does not have

    def take(self, rows: Array) -> _Rows:
        values = None if self.values is None else self.values.take(rows)
        return _Rows([key[rows] for key in self.keys], len(rows), values)


def cut_values(
    context: Context,
    evaluator: Columnar,
    rules: Sequence[Rule],
    table: Callable[[Rule], tuple[Sequence[Array], Vector]],
) -> Iterator[Finding]:
    """One finding for each of `rules` that a longer run on the same data would work out otherwise."""
    period, span = context.period, context.dataset.span()
    if not period or not span or (period.first <= span.first and span.last <= period.last):
        return
    names = {rule.name for rule in rules}
    for rule in rules:
        if outside := outside_rows(context, period, rule, reach(context.program, rule.name, evaluator.holds)):
            announce(f"checking what the period cuts off from {rule.name}")
            keys, values = table(rule)
            if found := _Comparison(context, rule, names).finding(_Rows(keys, len(values), values), outside):
                yield found


class _Comparison:
    def __init__(self, context: Context, rule: Rule, apart: Collection[str]) -> None:
        self._context, self._rule = context, rule
        self._long = cache(partial(LongProgram, context, rule, apart))

    def finding(self, rows: _Rows, outside: OutsideRows) -> Finding | None:
        if not self._long(moved=False, whole_sets=True).may_differ:
            return None
        if (at := own_time(self._rule)) is not None:
            split = split_times(self._context, self._rule.indices[at])
            rows = rows.take(np.flatnonzero(~np.isin(rows.keys[at], split)))
        try:
            changed = self._changed(rows, outside)
            if not changed.size and at is not None and not self._rule.indices[at].type.is_a(grains.TIME):
                added = self._run(partial(self._added, rows, at), outside, moved=False)
                changed = self._changed(added, outside)
        except TariffError as error:
            return self._untested(rows, outside, error)
        return self._described(changed, outside) if changed.size else None

    def _run(self, work: Callable[[Columnar, Rule], T], outside: OutsideRows, moved: bool) -> T:
        def attempt(whole_sets: bool) -> T:
            long = self._long(moved=moved, whole_sets=whole_sets)
            return work(Columnar(outside.taken_in(long.program)), long.rule)

        try:
            return attempt(True)
        except TariffError:  # a set may fail on a day that no value of the period needs
            return attempt(False)

    def _changed(self, rows: _Rows, outside: OutsideRows) -> _Rows:
        """A rule that names `period_start` may mean this period or any, so a value must differ both ways."""
        errors = []
        for moved in (False, True):
            try:
                rows = self._run(partial(_differing, rows), outside, moved) if rows.size else rows
            except TariffError as error:
                errors.append(error)
        if len(errors) == 2:
            raise errors[0]
        return rows

    def _added(self, rows: _Rows, at: int, evaluator: Columnar, rule: Rule) -> _Rows:
        """The rows within the period that only the longer run has."""
        time, context = rule.indices[at], self._context
        assert context.period
        first, last = time.type.grain.within(context.program.calendar, context.period)
        times = np.setdiff1d(np.arange(first, last + 1), np.array(split_times(context, time), dtype=np.int64))
        known, pieces = KeyIndex(rows.keys, rows.size), [np.empty((len(rule.indices), 0), dtype=np.int64)]
        for part in rule.parts:
            start = Frame(part, len(times), {part.indices[at]: times})
            for frame in evaluator.formulas.scanner.expand(part.clauses, start):
                keys = [frame.column(index.name) for index in part.indices]
                pieces.append(np.stack(keys)[:, known.find(keys, frame.size) < 0])
        added = np.concatenate(pieces, axis=1)
        return _Rows(list(added), added.shape[1], None)

    def _cause(
        self, rows: _Rows, outside: OutsideRows, names: Collection[int], *, to_fail: bool = False
    ) -> tuple[str, str]:
        """The row with which the values change or fail, as rows are taken in from the period outwards."""
        ordered = outside.nearest_first(names)

        def changes(position: int) -> bool:
            try:
                return bool(self._changed(rows, ordered.first(position + 1)).size) and not to_fail
            except TariffError:
                return True

        low, high, last = 0, 0, len(ordered) - 1
        while high < last and not changes(high):  # it is most often among the nearest
            low, high = high + 1, min(4 * high + 3, last)
        table, row = ordered.row(bisect_left(range(last), True, low, high, key=changes))
        schema, show = table.schema, self._context.dataset.show
        columns = dict.fromkeys([*schema.key, str(schema.dated_by)])
        cells = ", ".join(show(int(table.codes(name)[row]), schema.columns[name].type) for name in columns)
        return f"the row of `{schema.name}` for {cells}", "{}:{}".format(*table.origin(row))

    def _untested(self, rows: _Rows, outside: OutsideRows, error: TariffError) -> Finding:
        row, place = self._cause(rows, outside, (), to_fail=True)
        summary = f"the period cuts off {row}, and `{self._rule.name}` cannot be worked out with it"
        part = self._rule.parts[-1]
        return describe_reading(part, {}, summary, _REMEDY, rows=(place,), error=failure_text(error))

    def _described(self, changed: _Rows, outside: OutsideRows) -> Finding:
        rule, show, one = self._rule, self._context.dataset.show, changed.take(np.arange(1))
        codes = [int(key[0]) for key in one.keys]
        indices = list(zip(rule.indices, codes, strict=True))
        row, place = self._cause(one, outside, [code for index, code in indices if index.type.kind == "text"])

        def value(evaluator: Columnar, long: Rule) -> Value | None:
            return evaluator.value(long, codes)

        try:
            longer = self._run(value, outside, moved=False)
        except TariffError:
            longer = self._run(value, outside, moved=True)
        actual, other = (
            "absent" if each is None else show(each, rule.type)
            for each in (None if one.values is None else one.values.item(0), longer)
        )
        key = self._context.shown_key(rule.indices, codes)
        name = indexed(rule.name, key.values())
        summary = f"the period cuts off {row}: `{name}` is {actual}, but {other} with all the supplied rows"
        if changed.size > 1:
            summary += f"; {counted(changed.size - 1, 'more value')} would change too"
        part = rule.parts[-1] if one.values is None else Columnar(self._context).part(rule, codes)
        return describe_reading(part, key, summary, _REMEDY, actual=actual, expected=other, rows=(place,))


def _differing(rows: _Rows, evaluator: Columnar, rule: Rule) -> _Rows:
    differs = np.ones(rows.size, dtype=bool)
    for low in range(0, rows.size, CHUNK):
        places = np.arange(low, min(low + CHUNK, rows.size))
        chunk = rows.take(places)
        found, values = evaluator.found(rule, chunk.keys, chunk.size)
        if chunk.values is None:
            differs[places] = found
        elif values is not None:
            differs[places[found]] = compare("!=", chunk.values.take(np.flatnonzero(found)), values)
    return rows.take(np.flatnonzero(differs))
