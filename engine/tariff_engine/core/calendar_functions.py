"""The functions that a `CalendarCall` names, one entry each. The compiler lowers the others to these."""

from __future__ import annotations

import operator
from calendar import monthrange
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, Protocol

from tariff_engine.values import grains
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR, Calendar, day_date, day_number
from tariff_engine.values.grain import Grain
from tariff_engine.values.types import Kind

MOST_TICKS = 2**40  # far beyond the calendar, and far within int64


class CalendarError(ValueError):
    """The time asked for does not exist."""


OUT_OF_RANGE = f"this gives a time outside the years {FIRST_YEAR} to {LAST_YEAR}"


@lru_cache(maxsize=64)
def limits(calendar: Calendar, kind: Kind) -> tuple[int, int]:
    return grains.GRAINS[kind].limits(calendar)


class Times(Protocol):
    """Times as whole numbers, as arrays of them or as a prover's terms."""

    one: Any

    def plus(self, left: Any, right: Any, /) -> Any: ...
    def minus(self, left: Any, right: Any, /) -> Any: ...
    def start(self, of: Kind, value: Any, /) -> Any: ...
    def overlapping(self, kind: Kind, of: Kind, value: Any, last: bool, /) -> Any: ...


@dataclass(frozen=True)
class Formula:
    """Written once for every kind of `Times`. It is given the result's kind and the first operand's."""

    value: Callable[..., Any]
    takes_arrays: bool = False
    may_fail: bool = False  # by leaving the calendar


@dataclass(frozen=True)
class Reading:
    """Read off the calendar, one value at a time. A prover knows only its `bounds`."""

    value: Callable[..., int]
    of: Grain | None = None  # if given, rules call it by its name, for the one of these that holds a time
    bounds: tuple[int, int] | None = None
    may_fail: bool = False  # with a `CalendarError`


class WholeTimes:
    one, plus, minus = 1, staticmethod(operator.add), staticmethod(operator.sub)

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar

    def start(self, of: Kind, value: int) -> int:
        return grains.GRAINS[of].start(self._calendar, value)

    def overlapping(self, kind: Kind, of: Kind, value: int, last: bool) -> int:
        grain = grains.GRAINS[kind]
        return (grain.last if last else grain.first)(self._calendar, grains.GRAINS[of], value)


def call(calendar: Calendar, function: str, kind: Kind, of: Kind, operands: Sequence[int]) -> int:
    """`kind` is the result's, and `of` the first operand's."""
    entry = ENTRIES[function]
    if isinstance(entry, Reading):
        return entry.value(calendar, *operands)
    value: int = entry.value(WholeTimes(calendar), kind, of, *operands)
    if entry.may_fail:
        low, high = limits(calendar, kind)
        if not low <= value <= high:
            raise CalendarError(OUT_OF_RANGE)
    return value


def _clock(calendar: Calendar, day: int, seconds: int) -> int:
    if not 0 <= seconds <= 24 * 3600:
        raise CalendarError("a clock time must be from 0 h to 24 h")
    clock = datetime.combine(day_date(day), time()) + timedelta(seconds=seconds)
    instants = calendar.instants(clock)
    if len(instants) != 1:
        raise CalendarError(f"the clocks {'repeat' if instants else 'skip'} {clock:%Y-%m-%d %H:%M}")
    return instants[0]


def _date(calendar: Calendar, year: int, month: int, day: int) -> int:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise CalendarError(OUT_OF_RANGE)
    if not (1 <= month <= 12 and 1 <= day <= monthrange(year, month)[1]):
        raise CalendarError(f"the year {year} has no day {day} of month {month}")
    return day_number(date(year, month, day))


def _add_months(calendar: Calendar, day: int, months: int) -> int:
    """The same day of the month, or the month's last if it has no such day."""
    start = day_date(day)
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    first = _date(calendar, year, month + 1, 1)
    return first + min(start.day, monthrange(year, month + 1)[1]) - 1


def _clock_seconds(calendar: Calendar, instant: int) -> int:
    local = calendar.local(instant)
    return local.hour * 3600 + local.minute * 60 + local.second


ENTRIES: dict[str, Formula | Reading] = {
    "first": Formula(lambda times, kind, of, value: times.overlapping(kind, of, value, False)),
    "last": Formula(lambda times, kind, of, value: times.overlapping(kind, of, value, True)),
    "end": Formula(lambda times, kind, of, value: times.start(of, times.plus(value, times.one))),
    "before": Formula(lambda times, kind, of, value: times.minus(value, times.one), True),
    "difference": Formula(lambda times, kind, of, left, right: times.minus(left, right), True),
    "shift": Formula(lambda times, kind, of, value, by: times.plus(value, by), True, may_fail=True),
    "clock": Reading(_clock, may_fail=True),
    "date": Reading(_date, may_fail=True),
    "add_months": Reading(_add_months, may_fail=True),
    "clock_seconds": Reading(_clock_seconds, bounds=(0, 24 * 3600 - 1)),
    "hour_number": Reading(
        lambda calendar, hour: calendar.local(grains.HOUR.start(calendar, hour)).hour, grains.HOUR, (0, 23)
    ),
    "weekday": Reading(lambda _, day: day_date(day).isoweekday(), grains.DAY, (1, 7)),
    "day_number": Reading(lambda _, day: day_date(day).day, grains.DAY, (1, 31)),
    "month_number": Reading(lambda _, month: month % 12 + 1, grains.MONTH, (1, 12)),
    "quarter_number": Reading(lambda _, quarter: quarter % 4 + 1, grains.QUARTER, (1, 4)),
    "year_number": Reading(lambda _, year: year, grains.YEAR),
    "season_position": Reading(lambda calendar, season: season % len(calendar.seasons)),
}
