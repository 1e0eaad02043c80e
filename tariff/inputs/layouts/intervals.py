"""The times of NYISO's real-time files, whose stamps need not be evenly spaced."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tariff.inputs.layouts.stamps import HOUR, problem_at, read_stamps, stamp_text
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.raw import RawTable
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted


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
            raise TariffError(problem_at(raw, rows[0], cause, "Add a column `Time Zone`: EDT or EST."))
    return replace(raw, columns={**raw.columns, "time": times})
