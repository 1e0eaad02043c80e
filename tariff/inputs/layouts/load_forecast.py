"""The `isolf` files: the hourly load forecast, for about six days from the file's date."""

from __future__ import annotations

import re

import numpy as np

from tariff.inputs.layouts.hourly import with_hours
from tariff.inputs.layouts.stamps import HOUR, read_stamps, stamp_text
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.distinct import distinct, repeated
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_date
from tariff_engine.values.cell_error import quoted

_AS_POSTED = "Keep each forecast whole, in a file of its own, under the date that NYISO gave it."
_NAMED_DAY = re.compile(r"(?<!\d)(\d{8})isolf|isolf-(\d{8})(?!\d)", re.IGNORECASE)


def without_lone_repeated_hour(raw: RawTable, calendar: Calendar, notes: list[str]) -> RawTable:
    """The files of October 2002 have one row for the two hours that clocks show alike."""
    _, twice = read_stamps(raw, calendar)
    if twice.sum() != 1:
        return raw
    row = int(np.argmax(twice))
    notes.append(
        f"{raw.file}:{raw.lines[row]}: {quoted(stamp_text(raw, row))} happens twice, because clocks go back "
        "that day, but has one row. It was left out, and neither hour counts as forecast."
    )
    return raw.only(~twice)


def with_posting_day(raw: RawTable, calendar: Calendar) -> RawTable:
    """Add the columns `hour` and `posted_on`: the file does not say, but it is the day before its first."""
    raw = with_hours(raw.with_columns({"location": repeated("NYISO", len(raw.lines))}), calendar)
    days = np.array(
        [grains.DAY.containing(calendar, hour * HOUR) for hour in raw.columns["hour"].tolist()], int
    )
    if len(days):
        _check_start(raw, days)
        _check_one_forecast(raw, days)
        raw = _without_unfinished_hours(raw, days)
        days = np.full(len(raw.lines), days.min() - 1)
    return raw.with_columns({"posted_on": days})


def _without_unfinished_hours(raw: RawTable, days: Array) -> RawTable:
    """A last day may lack a zone. Its rows are then a cell short, and their totals too low."""
    texts, codes = distinct(raw.columns["load"])
    blank = np.array([not text.strip() for text in texts.to_pylist()])[codes]
    return raw.only(~(blank & (days == days.max()) & (days > days.min())))


def _check_start(raw: RawTable, days: Array) -> None:
    """A file that has lost its first day would pass for the next day's forecast."""
    if not (named := _NAMED_DAY.search(raw.file.rpartition("/")[2])):
        return
    digits, first = named[1] or named[2], day_date(int(days.min())).isoformat()
    if (dated := f"{digits[:4]}-{digits[4:6]}-{digits[6:]}") != first:
        cause = f"this forecast starts on {first}, but its name says {dated}, so its posting day is in doubt"
        raise TariffError(raw.problem(int(days.argmin()), cause, _AS_POSTED))


def _check_one_forecast(raw: RawTable, days: Array) -> None:
    """Forecasts pasted together either disagree about an hour, which is refused later, or leave a gap."""
    covered = np.unique(days)
    for day in covered[1:][np.diff(covered) > 1].tolist():
        cause = f"this forecast has no row for {day_date(day - 1)}, so it may be several pasted together"
        raise TariffError(raw.problem(int(np.argmax(days == day)), cause, _AS_POSTED))
