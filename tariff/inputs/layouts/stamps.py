"""The instants that a file's `Time Stamp` and `Time Zone` name."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from functools import cache

import numpy as np

from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import MOST_PROBLEMS, RawTable, capped
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_date
from tariff_engine.values.cell_error import CellError

HOUR = 3600  # seconds
_POSTED = re.compile(r"([0-9/]{10}) ([01][0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?")
ADD_ZONE = "Add a column `Time Zone` that says EDT or EST, or undo any sorting of the rows."
KEEP_ONE = "Keep the copy that is right, and remove the other."


def read_stamps(raw: RawTable, calendar: Calendar) -> tuple[Array, Array]:
    """Each row's earliest instant, and whether the row could as well mean an hour later."""
    earliest, repeated, codes = read_distinct_stamps(raw, calendar)
    return earliest.take(codes), repeated.take(codes)


def read_distinct_stamps(raw: RawTable, calendar: Calendar) -> tuple[Array, Array, Array]:
    """The same for each of the different stamps, and which of them each row has."""
    stamps, codes = distinct_stamps(raw)
    earliest, repeated = np.zeros(len(stamps), dtype=np.int64), np.zeros(len(stamps), dtype=bool)
    errors, read = {}, _stamp_reader(calendar)
    for code, (stamp, zone) in enumerate(stamps):
        try:
            instants = read(f"{stamp} {zone}".strip())
            earliest[code], repeated[code] = instants[0], len(instants) > 1
        except CellError as error:
            errors[code] = f"in the time stamp, {error.cause}", error.remedy
    refuse_unread(raw, codes, errors)
    return earliest, repeated, codes


def _stamp_reader(calendar: Calendar) -> Callable[[str], list[int]]:
    """As `readings`, but on a day when clocks do not change, a stamp as posted is counted from midnight."""

    @cache
    def steady_midnight(day: str) -> int | None:
        try:
            own = day_date(grains.DAY.parse(calendar, day))
        except CellError:
            return None
        start, end = calendar.midnight(own), calendar.midnight(own + timedelta(days=1))
        return start if end - start == 24 * HOUR else None

    def read(text: str) -> list[int]:
        if (match := _POSTED.fullmatch(text)) and (midnight := steady_midnight(match[1])) is not None:
            return [midnight + int(match[2]) * HOUR + int(match[3]) * 60 + int(match[4] or 0)]
        return grains.TIME.readings(calendar, text)

    return read


def distinct_stamps(raw: RawTable) -> tuple[list[tuple[str, str]], Array]:
    """The different pairs of stamp and time zone, and each row's position among them."""
    texts, codes = distinct(raw.columns["stamp"])
    stamps = texts.to_pylist()
    if "time_zone" not in raw.columns:
        return [(stamp, "") for stamp in stamps], codes
    texts, zone_codes = distinct(raw.columns["time_zone"])
    zones = texts.to_pylist()
    pairs, codes = np.unique(codes.astype(np.int64) * len(zones) + zone_codes, return_inverse=True)
    return [(stamps[pair // len(zones)], zones[pair % len(zones)]) for pair in pairs], codes


def stamp_text(raw: RawTable, row: int) -> str:
    stamps, codes = distinct_stamps(raw)
    return " ".join(stamps[codes[row]]).strip()


def refuse_unread(raw: RawTable, codes: Array, errors: dict[int, tuple[str, str]]) -> None:
    """`errors` holds a cause and remedy for each code whose text could not be read."""
    if errors and len(rows := np.flatnonzero(np.isin(codes, list(errors)))):
        shown = [problem_at(raw, row, *errors[codes[row]]) for row in rows[:MOST_PROBLEMS]]
        raise TariffError(*capped(shown, len(rows)))


def problem_at(raw: RawTable, row: int, cause: str, remedy: str) -> Problem:
    return Problem(cause, remedy, file=raw.file, line=int(raw.lines[row]))


def only_rows(raw: RawTable, kept: Array) -> RawTable:
    """The rows that `kept` marks."""
    if kept.all():
        return raw
    rows = np.flatnonzero(kept)
    columns = {name: cells.take(rows) for name, cells in raw.columns.items()}
    return replace(raw, lines=raw.lines[rows], columns=columns)
