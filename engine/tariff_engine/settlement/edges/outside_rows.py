"""The supplied rows that lie outside the period, and a context that takes some of them in."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Table
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period


@dataclass(frozen=True, eq=False)
class Widened(Context):
    """Its `period` is the longer one. Where a rule says `in_period`, it keeps to that of `settled`."""

    settled: Context
    admitted: Mapping[str, Array]

    def rows_to_scan(self, source: typed.TableRows) -> Array:
        rows = self.settled.rows_to_scan(source)
        if source.extent or source.target not in self.admitted:
            return rows
        filled = self.settled.rows_to_scan(replace(source, extent="all"))
        return np.asarray(rows | (filled & self.admitted[source.target]))


@dataclass(frozen=True, eq=False)
class OutsideRows:
    """Each entry is a row of one of `tables`, with its first and last day."""

    context: Context
    period: Period
    tables: Sequence[Table]
    entries: Array  # four rows: the table's number, the row's, and the two days

    def __len__(self) -> int:
        return int(self.entries.shape[1])

    def first(self, count: int) -> OutsideRows:
        return replace(self, entries=self.entries[:, :count])

    def row(self, position: int) -> tuple[Table, int]:
        return self.tables[self.entries[0, position]], int(self.entries[1, position])

    def nearest_first(self, names: Collection[int]) -> OutsideRows:
        """Within a day, rows that have more of `names` come first."""
        numbers, rows, firsts, lasts = self.entries
        shared = np.zeros(len(self), dtype=np.int64)
        for number, table in enumerate(self.tables):
            own = numbers == number
            for column in (c for c in table.schema.columns.values() if c.type.kind == "text"):
                shared[own] += np.isin(table.codes(column.name)[rows[own]], list(names))
        distance = np.maximum(self.period.first - lasts, firsts - self.period.last)
        return replace(self, entries=self.entries[:, np.lexsort((-shared, distance))])

    def taken_in(self, program: Program) -> Widened:
        numbers, rows, firsts, lasts = self.entries
        admitted = {table.schema.name: np.zeros(len(table), dtype=bool) for table in self.tables}
        for number, mask in enumerate(admitted.values()):
            mask[rows[numbers == number]] = True
        period = Period(int(firsts.min(initial=self.period.first)), int(lasts.max(initial=self.period.last)))
        return Widened(program, self.context.dataset, period, self.context, admitted)


def outside_rows(context: Context, period: Period, rule: Rule, reached: Sequence[str]) -> OutsideRows:
    """Those of the `reached` tables, on days to which a run of the rule could be extended."""
    calendar, (low, high) = context.program.calendar, _days_in_force(context.program, period, rule)
    tables = [context.dataset.tables[name] for name in sorted(reached) if name in context.program.schemas]
    pieces = [np.empty((4, 0), dtype=np.int64)]
    for number, table in enumerate(tables):
        if dated_by := table.schema.dated_by:
            grain, dates = table.schema.columns[dated_by].type.grain, table.codes(dated_by)
            first, last = grain.within(calendar, period)
            rows = np.flatnonzero((dates < first) | (dates > last))
            times, places = np.unique(dates[rows], return_inverse=True)
            firsts, lasts = (
                np.array([end(calendar, grain, time) for time in times.tolist()], dtype=np.int64)[places]
                for end in (grains.DAY.first, grains.DAY.last)
            )
            entries = np.stack([np.full(len(rows), number), rows, firsts, lasts])
            pieces.append(entries[:, (firsts >= low) & (lasts <= high)])
    return OutsideRows(context, period, tables, np.concatenate(pieces, axis=1))


def _days_in_force(program: Program, period: Period, rule: Rule) -> tuple[int, int]:
    """The unbroken days around the period on which the rule, and each balance that it carries, exists."""
    used = (program.rules[name] for name in reach(program, rule.name) if name in program.rules)
    needed = {rule.name, *(each.declaration.name.name for each in used if each.carried_along is not None)}
    present = [(stretch, needed & stretch.wordings.keys()) for stretch in program.timeline]
    needed = set().union(*(names for stretch, names in present if stretch.overlaps(period)))
    earliest, latest = grains.DAY.limits(program.calendar)
    spans = [
        (earliest if each.first is None else each.first, latest if each.last is None else each.last)
        for each, names in present
        if names >= needed
    ]
    low, high = period.first, period.last
    for first, last in spans:
        high = max(high, last) if first <= high + 1 else high
    for first, last in reversed(spans):
        low = min(low, first) if last >= low - 1 else low
    return low, high
