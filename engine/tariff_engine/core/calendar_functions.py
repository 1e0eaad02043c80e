"""What a `CalendarCall` computes."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from functools import lru_cache

from tariff_engine.values import grains
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR, Calendar, day_date
from tariff_engine.values.types import Kind

MOST_TICKS = 2**40  # far beyond the calendar, and far within int64


class CalendarError(ValueError):
    """The time asked for does not exist."""


OUT_OF_RANGE = f"this gives a time outside the years {FIRST_YEAR} to {LAST_YEAR}"


@lru_cache(maxsize=64)
def limits(calendar: Calendar, kind: Kind) -> tuple[int, int]:
    return grains.GRAINS[kind].limits(calendar)


def call(calendar: Calendar, function: str, kind: Kind, of: Kind, operands: Sequence[int]) -> int:
    """`kind` is the result's, and `of` the first operand's."""
    value, grain = operands[0], grains.GRAINS[of]
    match function:
        case "first":
            return grains.GRAINS[kind].first(calendar, grain, value)
        case "last":
            return grains.GRAINS[kind].last(calendar, grain, value)
        case "end":
            return grain.start(calendar, value + 1)
        case "before":
            return value - 1
        case "difference":
            return value - operands[1]
        case "shift":
            low, high = limits(calendar, kind)
            if not low <= value + operands[1] <= high:
                raise CalendarError(OUT_OF_RANGE)
            return value + operands[1]
        case "clock":
            return _clock(calendar, value, operands[1])
        case "hour_number":
            return calendar.local(grain.start(calendar, value)).hour
        case "weekday":
            return day_date(value).isoweekday()
        case "day_number":
            return day_date(value).day
        case "month_number":
            return value % 12 + 1
        case "year_number":
            return value // 12
    assert function == "season_position"
    return value % len(calendar.seasons)


def _clock(calendar: Calendar, day: int, seconds: int) -> int:
    if not 0 <= seconds <= 24 * 3600:
        raise CalendarError("a clock time must be from 0 h to 24 h")
    clock = datetime.combine(day_date(day), time()) + timedelta(seconds=seconds)
    instants = calendar.instants(clock)
    if len(instants) != 1:
        raise CalendarError(f"the clocks {'repeat' if instants else 'skip'} {clock:%Y-%m-%d %H:%M}")
    return instants[0]
