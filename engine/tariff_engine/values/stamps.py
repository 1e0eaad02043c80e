"""Dates and times of day, as people write them."""

from __future__ import annotations

import re
from datetime import UTC, date, datetime, time, timedelta, timezone

from tariff_engine.support.problems import listing
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR, Calendar
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.names import fold

Stamp = tuple[date, time | None, str | None]  # with its time of day and zone, if it has them

_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_MONTHS = {name[:size]: number for number, name in enumerate(_MONTH_NAMES, 1) for size in (3, 4, None)}
_YEAR, _DAY = r"(?P<year>[0-9]{4})", r"(?P<day>[0-9]{1,2})"
_MONTH, _MONTH_NAME = r"(?P<month>[0-9]{1,2}|[a-z]{3,9})", r"(?P<month>[a-z]{3,9})"
_CLOCK = (
    r"(?:[ t](?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:\.0+)?)?"
    r"(?: ?(?P<half>[ap]m))?(?: ?(?P<zone>[a-z]{1,5}|[-+][0-9]{2}(?::?[0-5][0-9])?))?)?"
)
_STAMPS = [
    re.compile(day + _CLOCK)
    for day in (
        rf"{_YEAR}[-/]{_MONTH}[-/]{_DAY}",
        rf"{_YEAR}(?P<month>[0-9]{{2}})(?P<day>[0-9]{{2}})",
        rf"{_MONTH}/{_DAY}/{_YEAR}",
        rf"{_DAY}[- ]{_MONTH_NAME}[- ]{_YEAR}",
        rf"{_MONTH_NAME} {_DAY},? {_YEAR}",
    )
]
_MONTH_STAMPS = [re.compile(rf"{_YEAR}[-/]{_MONTH}"), re.compile(rf"{_MONTH}[-/ ]{_YEAR}")]


def month_start(text: str, example: str) -> date | None:
    """The first day of the month that `text` names, if it is written as a month."""
    match = next(filter(None, (pattern.fullmatch(fold(text)) for pattern in _MONTH_STAMPS)), None)
    return _date(text, example, match["year"], match["month"], "1") if match else None


def stamp(text: str, example: str) -> Stamp | None:
    folded = fold(text)
    match = next(filter(None, (pattern.fullmatch(folded) for pattern in _STAMPS)), None)
    if match is None:
        return None
    day = _date(text, example, match["year"], match["month"], match["day"])
    if match["hour"] is None:
        return day, None, None
    hour, minute, second = int(match["hour"]), int(match["minute"]), int(match["second"] or 0)
    if hour not in (range(1, 13) if match["half"] else range(24)) or max(minute, second) > 59:
        raise CellError(f"{quoted(text)} is not a time of day", "Write a time from 00:00 to 23:59.")
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    return day, time(hour, minute, second), match["zone"]


def _date(text: str, example: str, year: str, month: str, day: str) -> date:
    check_year(text, int(year))
    try:
        return date(int(year), _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        order = " With slashes, the month comes before the day." if "/" in text else ""
        raise CellError(f"{quoted(text)} is not in the calendar", f"Write {example}.{order}") from None


def instants_of(text: str, clock: datetime, zone: str | None, calendar: Calendar) -> list[int]:
    if zone in ("z", "utc", "gmt"):
        return [int(clock.replace(tzinfo=UTC).timestamp())]
    if zone and zone[0] in "+-":
        offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[3:].lstrip(":") or 0))
        if offset > timedelta(hours=14):
            raise CellError(f"{quoted(text)} has an impossible offset from UTC", "Write one such as -05:00.")
        return [int(clock.replace(tzinfo=timezone(-offset if zone[0] == "-" else offset)).timestamp())]
    instants = calendar.instants(clock)
    if not instants:
        cause = f"{quoted(text)} never happens in {calendar.time_zone}, because clocks go forward that day"
        raise CellError(cause, "Use local clock time, or add the offset from UTC, such as -05:00.")
    if zone is None:
        return instants
    zones = {calendar.local(instant).tzname() or "": instant for instant in instants}
    if zone.upper() not in zones:
        right = listing(zones, "or")
        cause = f"{quoted(text)} says {zone.upper()}, but {calendar.time_zone} is then on {right}"
        raise CellError(cause, f"Write the local time with {right}, or give the offset from UTC.")
    return [zones[zone.upper()]]


def check_year(text: str, year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise CellError(
            f"{quoted(text)} is outside the years {FIRST_YEAR} to {LAST_YEAR}", "Correct the year."
        )
