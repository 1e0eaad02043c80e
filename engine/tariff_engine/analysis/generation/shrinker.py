"""Making a case that breaks an invariant small enough to read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tariff_engine.analysis.generation.cases import Case, without_orphans
from tariff_engine.core.program import Program
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period

_MOST_TRIALS = 250  # a count, not a time, so that every machine ends with the same case
_PLAIN = ("", "0", "1", "10", "100")  # plainest first


def shrink(case: Case, program: Program, breaks: Callable[[Case], bool]) -> Case:
    shrinker = _Shrinker(case, program, breaks)
    before = None
    while shrinker.case != before:
        before = shrinker.case
        shrinker.drop_tables()
        shrinker.drop_names()
        shrinker.shorten_period()
        shrinker.simplify_columns()
        shrinker.drop_rows()
    return shrinker.case


class _Shrinker:
    def __init__(self, case: Case, program: Program, breaks: Callable[[Case], bool]) -> None:
        self.case, self._program, self._breaks = case, program, breaks
        self._trials = _MOST_TRIALS

    def _take(self, smaller: Case) -> bool:
        if not self._trials or smaller == self.case:
            return False
        self._trials -= 1
        if taken := self._breaks(smaller := without_orphans(smaller, self._program)):
            self.case = smaller
        return taken

    def drop_tables(self) -> None:
        for name in self.case.tables:
            self._take(replace(self.case, tables={n: r for n, r in self.case.tables.items() if n != name}))

    def drop_names(self) -> None:
        """A name goes from every table at once, as its rows depend on one another."""
        names = dict.fromkeys(
            row[column]
            for table, rows in self.case.tables.items()
            for column in self._program.schemas[table].key
            if self._program.schemas[table].columns[column].type.kind == "text"
            for row in rows
        )
        for name in names:
            tables = {
                n: tuple(r for r in rows if name not in r.values()) for n, rows in self.case.tables.items()
            }
            self._take(replace(self.case, tables=tables))

    def shorten_period(self) -> None:
        while (period := self.case.period).first < period.last:
            middle = (period.first + period.last) // 2
            halves = Period(period.first, middle), Period(middle + 1, period.last)
            ends = Period(period.first, period.last - 1), Period(period.first + 1, period.last)
            if not any(self._take(self._cut_to(shorter)) for shorter in dict.fromkeys([*halves, *ends])):
                return

    def _cut_to(self, period: Period) -> Case:
        """Without the rows of the days that are cut off; an hour's text starts with its day."""
        days = range(self.case.period.first, self.case.period.last + 1)
        gone = {
            grains.DAY.iso(self._program.calendar, d) for d in days if not period.first <= d <= period.last
        }
        tables = {}
        for name, rows in self.case.tables.items():
            schema = self._program.schemas[name]
            keys = [
                key
                for key in schema.key
                if schema.columns[key].type.is_time and schema.dated_by in (None, key)
            ]
            tables[name] = tuple(row for row in rows if not any(row[key][:10] in gone for key in keys))
        return Case(period, tables)

    def drop_rows(self) -> None:
        for name in self.case.tables:
            size = len(self.case.tables[name])
            while size:
                start = misses = 0
                while start < len(rows := self.case.tables[name]) and misses < 4:
                    if not self._take(self.case.having(name, rows[:start] + rows[start + size :])):
                        start, misses = start + size, misses + 1
                size //= 2

    def simplify_columns(self) -> None:
        for name in self.case.tables:
            for column in self._program.schemas[name].columns.values():
                plain = _PLAIN[not column.optional : None if column.type.kind == "number" else 1]
                rows = self.case.tables[name]
                for text in plain:
                    simpler = self.case.having(name, ({**row, column.name: text} for row in rows))
                    if simpler == self.case or self._take(simpler):
                        break
