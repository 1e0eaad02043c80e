"""Which rows of a real-time price file are dispatch intervals, and the hour that holds each."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

import numpy as np

from tariff.inputs.layouts.intervals import with_times
from tariff.inputs.layouts.stamps import HOUR, problem_at
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar

_QUARTER = HOUR // 4


def with_intervals(raw: RawTable, calendar: Calendar) -> RawTable:
    """Add the columns `interval_end` and `hour`, and leave out look-ahead rows."""
    ends = with_times(raw, calendar).columns["time"]
    _check_has_intervals(raw, ends)
    columns = {**raw.columns, "interval_end": ends, "hour": (ends - 1) // HOUR}
    kept = np.flatnonzero(~np.isin(ends, _look_ahead(ends, calendar)))
    if len(kept) == len(ends):
        return replace(raw, columns=columns)
    columns = {name: cells.take(kept) for name, cells in columns.items()}
    return replace(raw, lines=raw.lines[kept], columns=columns)


def _check_has_intervals(raw: RawTable, ends: Array) -> None:
    if not len(ends) or (ends % _QUARTER).any():
        return
    if (ends % HOUR).any():
        cause = (
            "every stamp is on a quarter hour, so this file holds look-ahead prices, not settlement prices"
        )
        remedy = "Give the `realtime` file that NYISO posts once the day is over."
    else:
        cause = "every stamp is on the hour, so this file holds hourly prices, not real-time intervals"
        remedy = "Put `rtlbmp` in its name if they are real-time prices, or `damlbmp` if day-ahead."
    raise TariffError(problem_at(raw, 0, cause, remedy))


def _look_ahead(ends: Array, calendar: Calendar) -> list[int]:
    """The quarter-hourly stamps that close an unfinished day.

    The first of them may be the last true interval, but looks the same as a forecast, so it goes too.
    """
    found: list[int] = []
    for _, day in groupby(np.unique(ends).tolist(), lambda end: grains.DAY.containing(calendar, end - 1)):
        stamps = list(day)
        run = [stamps.pop()]
        while stamps and stamps[-1] == run[-1] - _QUARTER:
            run.append(stamps.pop())
        if len(run) > 1 and run[0] % _QUARTER == 0:
            found += run
    return found
