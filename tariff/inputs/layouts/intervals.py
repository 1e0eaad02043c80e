"""The times of NYISO's real-time files, which need not be evenly spaced, and which are dispatch intervals."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from tariff.inputs.files.sheets import Sheet
from tariff.inputs.layouts.stamps import HOUR, read_stamps, stamp_text
from tariff.inputs.recognition.forms import Match
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.distinct import distinct, matching
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted

_QUARTER = HOUR // 4


def with_times(raw: RawTable, calendar: Calendar) -> RawTable:
    """Add the column `time`. With no zone, the repeated hour starts again where the stamps step back."""
    times, repeated = read_stamps(raw, calendar)
    hours = times // HOUR
    for hour in np.unique(hours[repeated]):
        rows = np.flatnonzero(repeated & (hours == hour))
        steps_back = np.flatnonzero(np.diff(times[rows]) < 0)
        if len(steps_back) == 1:
            times[rows[steps_back[0] + 1 :]] += HOUR
        # A step back proves nothing in a file that was sorted some other way.
        in_order = (np.diff(times[abs(hours - hour) < 24]) >= 0).all()
        if len(steps_back) != 1 or not in_order:
            cause = (
                f"{quoted(stamp_text(raw, rows[0]))} happens twice, because clocks go back that day, "
                "and the order of the rows does not show which is meant"
            )
            raise TariffError(raw.problem(rows[0], cause, "Add a column `Time Zone`: EDT or EST."))
    return raw.with_columns({"time": times})


def with_intervals(raw: RawTable, calendar: Calendar) -> RawTable:
    """Add the columns `interval_end` and `hour`, and leave out look-ahead rows."""
    ends = with_times(raw, calendar).columns["time"]
    _check_has_intervals(raw, ends)
    raw = raw.with_columns({"interval_end": ends, "hour": (ends - 1) // HOUR})
    return raw.only(~np.isin(ends, _look_ahead(ends, calendar)))


def has_five_minute_stamps(sheet: Sheet, match: Match) -> bool:
    """No hourly file has a stamp between two hours."""
    stamps, _ = distinct(sheet.body(match.heading).columns[match.places["stamp"][0]])
    return bool(matching(stamps, r"^[^:]*:(0[1-9]|[1-5][0-9])").any())


def _check_has_intervals(raw: RawTable, ends: Array) -> None:
    if not len(ends) or (ends % _QUARTER).any():
        return
    if (ends % HOUR).any():
        cause = (
            "every stamp is on a quarter hour, so this file holds look-ahead prices, not settlement prices"
        )
        remedy = "Leave it out. NYISO posts a day's settlement prices once that day is over."
    else:
        cause = "every stamp is on the hour, so this file holds hourly prices, not real-time intervals"
        remedy = "Put `rtlbmp` in its name if they are real-time prices, or `damlbmp` if day-ahead."
    raise TariffError(raw.problem(0, cause, remedy))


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
