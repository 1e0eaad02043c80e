"""The `isolf` files: the hourly load forecast, for about six days from the file's date."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from tariff.inputs.layouts.headings import STAMP, TIME_ZONE
from tariff.inputs.layouts.hourly import with_hours
from tariff.inputs.layouts.readers import GIVES, POWER
from tariff.inputs.layouts.stamps import HOUR, problem_at
from tariff.inputs.recognition.forms import Layout
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_date

_AS_POSTED = "Give each forecast whole, in a file of its own, as NYISO posted it."


def _with_posting_day(raw: RawTable, calendar: Calendar) -> RawTable:
    """Add the columns `hour` and `posted_on`: the file does not say, but it is the day before its first."""
    system = pa.array(["NYISO"] * len(raw.lines), pa.string())
    raw = with_hours(raw.with_columns({"location": system}), calendar)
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
    unfinished = blank & (days == days.max()) & (days > days.min())
    if not unfinished.any():
        return raw
    kept = np.flatnonzero(~unfinished)
    loads = texts.take(codes[kept])
    return replace(raw, lines=raw.lines[kept], columns={"hour": raw.columns["hour"][kept], "load": loads})


def _check_start(raw: RawTable, days: Array) -> None:
    """A file that has lost its first day would pass for the next day's forecast."""
    named = re.search(r"(?<!\d)(\d{4})(\d\d)(\d\d)isolf", raw.file.rpartition("/")[2], re.IGNORECASE)
    first = day_date(int(days.min())).isoformat()
    if named and (dated := "-".join(named.groups())) != first:
        cause = f"this forecast starts on {first}, but its name says {dated}, so its posting day is in doubt"
        raise TariffError(problem_at(raw, int(days.argmin()), cause, _AS_POSTED))


def _check_one_forecast(raw: RawTable, days: Array) -> None:
    """Forecasts pasted together either disagree about an hour, which is refused later, or leave a gap."""
    covered = np.unique(days)
    for day in covered[1:][np.diff(covered) > 1].tolist():
        cause = f"this forecast has no row for {day_date(day - 1)}, so it may be several pasted together"
        raise TariffError(problem_at(raw, int(np.argmax(days == day)), cause, _AS_POSTED))


# The zones are not read, but their headings mark a file that has been renamed.
_ZONES = (
    "Capitl",
    "Centrl",
    "Dunwod",
    "Genese",
    "Hud Vl",
    "Longil",
    "Mhk Vl",
    "Millwd",
    "N.Y.C.",
    "North",
    "West",
)


LOAD_FORECAST = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("load", POWER, headers=("NYISO",)),
        *(Column(zone, POWER, optional=True, headers=(zone,)) for zone in _ZONES),
    ),
    gives=GIVES["nyiso/load-forecast"],
    stamps=("stamp",),
    read=_with_posting_day,
    own_names="isolf",
    short_rows_lack="load",
    marks=("load", *_ZONES),
)
