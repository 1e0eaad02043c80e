"""How many rows an input has, and lacks, on each day of the period."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tariff_engine.evaluation.columnar.frames import CHUNK
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Table
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, Period
from tariff_engine.values.grain import Grain

Counts = tuple[Grain, Array, Array]  # times of one grain, and a count for each


@dataclass(frozen=True)
class LikeDays:
    """Days that each have these counts. A row for a month or season counts on each of its days."""

    days: Period
    rows: int
    missing: int


def like_days(table: Table, lacking: Sequence[Counts], calendar: Calendar, period: Period) -> list[LikeDays]:
    column = table.schema.time_column
    if column is None and not lacking:
        return []
    rows = missing = np.zeros(period.last - period.first + 1, dtype=np.int64)
    if column:
        rows = _by_day(
            _counted(table.schema.columns[column].type.grain, table.held_codes(column)), calendar, period
        )
    for counts in lacking:  # two `covers` may ask for the same row, so they are not added
        missing = np.maximum(missing, _by_day(counts, calendar, period))
    starts = np.flatnonzero(np.append(True, (np.diff(rows) != 0) | (np.diff(missing) != 0))).tolist()
    return [
        LikeDays(Period(period.first + start, period.first + end - 1), int(rows[start]), int(missing[start]))
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]


def _counted(grain: Grain, times: Array) -> Counts:
    """Instants are counted by the minute, in which no day begins part way."""
    step = 60 if grain is grains.TIME else 1
    low, high = (int(times.min()) // step, int(times.max()) // step) if len(times) else (0, 0)
    if high - low > len(times):
        return grain, *np.unique(times.astype(np.int64), return_counts=True)
    counts, block = np.zeros(high - low + 1, dtype=np.int64), max(CHUNK, high - low)
    for start in range(0, len(times), block):
        some = times[start : start + block].astype(np.int64)
        counts += np.bincount((some // step if step > 1 else some) - low, minlength=len(counts))
    return grain, np.arange(low, high + 1) * step, counts


def _by_day(counted: Counts, calendar: Calendar, period: Period) -> Array:
    grain, times, counts = counted
    first, last = grain.within(calendar, period)
    within = (first <= times) & (times <= last)
    times, counts, days = times[within], counts[within], np.arange(period.first, period.last + 1)
    if grain.spans_days:
        places = grain.first_of_each(calendar, grains.DAY, days) - first
    else:
        times = grains.DAY.first_of_each(calendar, grain, times)
        first, places = period.first, days - period.first
    totals = np.zeros(places[-1] + 1, dtype=np.int64)
    np.add.at(totals, times - first, counts)
    return totals.take(places)
