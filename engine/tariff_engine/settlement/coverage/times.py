"""Many times at once, placed in the calendar."""

from __future__ import annotations

import numpy as np

from tariff_engine.tables.exact import Array
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Kind


def containing(calendar: Calendar, kind: Kind, of: Kind, times: Array) -> Array:
    """The `kind` that holds each of `times`, which are of the same kind or a finer one."""
    if kind == of or not len(times):
        return times
    if kind == "hour":
        return times // 3600
    first, last = (calendar.first(kind, of, int(end)) for end in (times.min(), times.max()))
    starts = np.array([calendar.first(of, kind, each) for each in range(first + 1, last + 1)], dtype=np.int64)
    return starts.searchsorted(times, "right") + first
