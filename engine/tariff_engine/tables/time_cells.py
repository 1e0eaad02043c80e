"""Times, hours, days, months and seasons, as people write them."""

from __future__ import annotations

import re
from datetime import UTC, date, datetime, time, timedelta, timezone

from tariff_engine.support.problems import listing
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR, Calendar, day_number
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.types import Kind, fold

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
_SEASON = re.compile(rf"(?P<name>.+) {_YEAR}(?: ?[-/\N{{EN DASH}}] ?(?P<last>[0-9]{{2}}|[0-9]{{4}}))?")
_EXAMPLES = {
    "time": "a time such as 2024-11-25 17:30",
    "hour": "an hour such as 2024-11-25 17:00",
    "day": "a day such as 2024-11-25",
    "month": "a month such as 2024-11",
}


def parse_time(text: str, kind: Kind, calendar: Calendar) -> int:
    if kind == "season":
        return _season(text, calendar)
    if kind in ("time", "hour"):
        return _one_instant(text, kind, calendar)
    if kind == "month":
        for pattern in _MONTH_STAMPS:
            if match := pattern.fullmatch(fold(text)):
                first = _date(text, kind, match["year"], match["month"], "1")
                return first.year * 12 + first.month - 1
    # Spreadsheets write a day as its midnight, and a month as its first day.
    day, clock, zone = _stamp(text, kind)
    if clock not in (None, time()) or (kind == "month" and day.day != 1):
        raise _unreadable(text, kind)
    if zone and _instants(text, datetime.combine(day, time()), zone, calendar) != [
        calendar.start("day", day_number(day))
    ]:
        raise CellError(
            f"{quoted(text)} is not midnight in {calendar.time_zone}", f"Write {_EXAMPLES[kind]}."
        )
    return day_number(day) if kind == "day" else day.year * 12 + day.month - 1


def readings(text: str, kind: Kind, calendar: Calendar) -> list[int]:
    """The `time` or `hour` that `text` names; two, in order, if clocks repeat it and it has no zone."""
    day, clock, zone = _stamp(text, kind)
    if clock is None:
        raise CellError(f"{quoted(text)} has no time of day", f"Write {_EXAMPLES[kind]}.")
    instants = _instants(text, datetime.combine(day, clock), zone, calendar)
    _check_year(text, calendar.local(instants[0]).year)
    if kind == "time":
        return instants
    if instants[0] % 3600:
        raise CellError(f"{quoted(text)} is not on the hour", "Write the time at which the hour begins.")
    return [instant // 3600 for instant in instants]


def _one_instant(text: str, kind: Kind, calendar: Calendar) -> int:
    found = readings(text, kind, calendar)
    if len(found) > 1:
        first, second = (calendar.label(kind, value) for value in found)
        remedy = f"Add the zone: `{first}` for the first, or `{second}` for the second."
        raise CellError(f"{quoted(text)} happens twice, because clocks go back that day", remedy)
    return found[0]


def _stamp(text: str, kind: Kind) -> tuple[date, time | None, str | None]:
    folded = fold(text)
    match = next(filter(None, (pattern.fullmatch(folded) for pattern in _STAMPS)), None)
    if match is None:
        raise _unreadable(text, kind)
    day = _date(text, kind, match["year"], match["month"], match["day"])
    if match["hour"] is None:
        return day, None, None
    hour, minute, second = int(match["hour"]), int(match["minute"]), int(match["second"] or 0)
    if hour not in (range(1, 13) if match["half"] else range(24)) or max(minute, second) > 59:
        raise CellError(f"{quoted(text)} is not a time of day", "Write a time from 00:00 to 23:59.")
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "pm" else 0)
    return day, time(hour, minute, second), match["zone"]


def _date(text: str, kind: Kind, year: str, month: str, day: str) -> date:
    _check_year(text, int(year))
    try:
        return date(int(year), _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        order = " With slashes, the month comes before the day." if "/" in text else ""
        raise CellError(
            f"{quoted(text)} is not in the calendar", f"Write {_EXAMPLES[kind]}.{order}"
        ) from None


def _instants(text: str, clock: datetime, zone: str | None, calendar: Calendar) -> list[int]:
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


def _season(text: str, calendar: Calendar) -> int:
    if not calendar.seasons:
        raise CellError("this rulebook has no seasons", "List them under `seasons` in rulebook.yaml.")
    names = [fold(name) for name, _ in calendar.seasons]
    match = _SEASON.fullmatch(fold(text))
    if match is None or match["name"] not in names:
        examples = (calendar.label("season", 2024 * len(names) + place) for place in range(len(names)))
        raise CellError(f"{quoted(text)} is not a season", f"Write one such as {listing(examples, 'or')}.")
    _check_year(text, int(match["year"]))
    season = int(match["year"]) * len(names) + names.index(match["name"])
    label = calendar.label("season", season)
    last = label.rpartition(" ")[2].partition("-")[2]
    if (match["last"] or "") not in (last, last[2:]):
        raise CellError(f"{quoted(text)} does not give the season's years", f"Did you mean `{label}`?")
    return season


def _check_year(text: str, year: int) -> None:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise CellError(
            f"{quoted(text)} is outside the years {FIRST_YEAR} to {LAST_YEAR}", "Correct the year."
        )


def _unreadable(text: str, kind: Kind) -> CellError:
    article = "an" if kind == "hour" else "a"
    return CellError(f"{quoted(text)} cannot be read as {article} {kind}", f"Write {_EXAMPLES[kind]}.")
