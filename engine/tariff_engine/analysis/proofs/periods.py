"""The periods that a search settles."""

from __future__ import annotations

from collections.abc import Collection
from datetime import date
from functools import cache

from tariff_engine.core import typed
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Days, Program, Rule
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, Period, day_date, day_number

_USUAL_DAY = day_number(date(2024, 10, 31))
_DAY = 24 * 3600
_YEAR = 371  # days within which each of a year's clock changes comes round again


def periods(program: Program, rule: Rule, combinations: Collection[Days]) -> list[Period]:
    """A month's end under each combination of versions, each change, and days on which the clocks change."""
    found = [_month_end(*days) for days in combinations]
    ends = {last for _, last in combinations}
    found += [
        Period(first - 1, first) for first, _ in combinations if first is not None and first - 1 in ends
    ]
    if _reads_clock(program, rule):
        found += [Period(day, day) for days in combinations for day in _clock_changes(program.calendar, days)]
    return list(dict.fromkeys(found))


def _month_end(first: int | None, last: int | None) -> Period:
    """Two days, across a month's end if there is one."""
    day = _USUAL_DAY if last is None else min(_USUAL_DAY, last - 32)
    day = day if first is None else max(day, first)
    while day_date(day + 1).day != 1 and (last is None or day + 1 < last):
        day += 1
    return Period(day, day + 1 if last is None else min(day + 1, last))


def _reads_clock(program: Program, rule: Rule) -> bool:
    names = reach(program, rule.name)
    nodes = typed.walk(*program.parts(names))
    columns = (c for name in names if name in program.schemas for c in program.schemas[name].columns.values())
    return any(column.type.has_clock for column in columns) or any(
        isinstance(node, typed.Measure) or (isinstance(node, typed.Expr) and node.type.has_clock)
        for node in nodes
    )


@cache
def _clock_changes(calendar: Calendar, days: Days) -> tuple[int, ...]:
    """Among those days, the nearest to the month's end that is longer than 24 hours, and that is shorter."""
    near, (lowest, highest) = _month_end(*days).first, grains.DAY.limits(calendar)
    first = max(near - _YEAR, lowest if days[0] is None else days[0])
    last = min(near + _YEAR, highest - 1 if days[1] is None else days[1])
    by_length: dict[int, int] = {}
    for day in sorted(range(first, last + 1), key=lambda day: abs(day - near)):
        by_length.setdefault(grains.DAY.start(calendar, day + 1) - grains.DAY.start(calendar, day), day)
    return tuple(day for length, day in by_length.items() if length != _DAY)
