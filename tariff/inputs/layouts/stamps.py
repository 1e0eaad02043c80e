"""The instants that a file's `Time Stamp` and `Time Zone` name."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import timedelta
from functools import cache

import numpy as np

from tariff.inputs.files.texts import distinct_rows
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable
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
    raw.refuse(codes, errors)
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


def distinct_stamps(raw: RawTable) -> tuple[list[tuple[str, ...]], Array]:
    """The different pairs of stamp and time zone, and each row's position among them."""
    if "time_zone" in raw.columns:
        return distinct_rows([raw.columns["stamp"], raw.columns["time_zone"]])
    texts, codes = distinct(raw.columns["stamp"])
    return [(stamp, "") for stamp in texts.to_pylist()], codes


def stamp_text(raw: RawTable, row: int) -> str:
    stamps, codes = distinct_stamps(raw)
    return " ".join(stamps[codes[row]]).strip()
