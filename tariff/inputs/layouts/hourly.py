"""The hours of NYISO's hourly files, which tell the repeated autumn hour apart by order alone."""

from __future__ import annotations

import numpy as np

from tariff.inputs.layouts.stamps import (
    ADD_ZONE,
    HOUR,
    read_distinct_stamps,
    read_stamps,
    stamp_text,
)
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable, capped
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold


def with_hours(raw: RawTable, calendar: Calendar, by: str = "location") -> RawTable:
    """Add the column `hour`, from `stamp`, the column `by` and, if the file has it, `time_zone`."""
    hours, repeated = _earliest_hours(raw, calendar)
    if repeated.any():
        hours += _are_second(raw, by, hours, repeated, calendar)
    return raw.with_columns({"hour": hours})


def with_stated_hours(raw: RawTable, calendar: Calendar) -> RawTable:
    """The same for a file whose rows are in no order, so that the repeated hour needs its zone."""
    hours, repeated = _earliest_hours(raw, calendar)
    if repeated.any():
        row = int(np.argmax(repeated))
        cause = f"{quoted(stamp_text(raw, row))} happens twice, because clocks go back that day"
        raise TariffError(raw.problem(row, cause, ADD_ZONE))
    return raw.with_columns({"hour": hours})


def warn_of_order(raw: RawTable, calendar: Calendar, notes: list[str]) -> RawTable:
    """For a kind of file that is not known to list the repeated hour in order."""
    _, repeated = read_stamps(raw, calendar)
    if repeated.any():
        row = int(np.argmax(repeated))
        notes.append(
            f"{raw.file}:{raw.lines[row]}: {quoted(stamp_text(raw, row))} happens twice, and each location's "
            "first row for it was read as EDT. A report with a time zone column leaves no doubt."
        )
    return raw


def _earliest_hours(raw: RawTable, calendar: Calendar) -> tuple[Array, Array]:
    instants, repeated, codes = read_distinct_stamps(raw, calendar)
    hours, seconds = np.divmod(instants, HOUR)
    if seconds.any() and (between := seconds.take(codes) > 0).any():
        row = int(np.argmax(between))
        stamp = quoted(stamp_text(raw, row))
        cause = f"{stamp} is not on the hour, so this file holds real-time intervals, not hours"
        remedy = "If the rulebook takes interval prices, name the file `realtime_zone`. If not, leave it out."
        raise TariffError(raw.problem(row, cause, remedy))
    return hours.take(codes), repeated.take(codes) if repeated.any() else np.zeros(len(codes), dtype=bool)


def _are_second(raw: RawTable, by: str, hours: Array, repeated: Array, calendar: Calendar) -> Array:
    """Which rows belong to the second of two hours that clocks show alike."""
    texts, codes = distinct(raw.columns[by])
    names = texts.to_pylist()

    def by_location(marked: Array) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row in np.flatnonzero(marked).tolist():
            rows.setdefault(fold(names[codes[row]]), []).append(row)
        return rows

    second, problems = np.zeros(len(hours), dtype=bool), []
    for hour in sorted(set(hours[repeated].tolist())):
        twice = by_location(repeated & (hours == hour))
        before, after = by_location(hours == hour - 1), by_location(hours == hour + 2)
        blocks = _Blocks(twice, before)
        either = f"{grains.HOUR.label(calendar, hour)} or {grains.HOUR.label(calendar, hour + 1)}"
        for name, rows in twice.items():
            if before.get(name, rows)[0] > rows[0] or after.get(name, rows)[-1] < rows[-1]:
                why = "its rows are not in order of time"
            elif len(rows) % 2 == 0:  # more than two are copies of the day, which must agree
                second[rows[1::2]] = True
                continue
            elif len(rows) == 1 and (found := blocks.is_second(name, rows[0])) is not None:
                second[rows[0]] = found
                continue
            else:
                why = f"it has {counted(len(rows), 'row')} for these two hours"
            cause = f"this row of {quoted(names[codes[rows[0]]])} could be {either}: {why}"
            problems.append(raw.problem(rows[0], cause, ADD_ZONE))
    if problems:
        raise TariffError(*capped(problems))
    return second


class _Blocks:
    """Where one hour's block of rows ends and the next begins, judged by the locations that are in both."""

    def __init__(self, twice: dict[str, list[int]], before: dict[str, list[int]]) -> None:
        pairs = {name: rows for name, rows in twice.items() if len(rows) == 2}
        self._before = before
        self._end, self._last = max(((rows[0], name) for name, rows in pairs.items()), default=(0, ""))
        self._start, self._first = min(((rows[1], name) for name, rows in pairs.items()), default=(0, ""))
        self._exist = len(pairs) > 1 and self._end < self._start

    def is_second(self, name: str, row: int) -> bool | None:
        """None if the order of the rows does not settle it."""
        if not self._exist:
            return None
        if not self._end < row < self._start:
            return row > self._start
        # Between the blocks: the hour before shows whether this location closes a block or opens one.
        if not {name, self._first, self._last} <= self._before.keys():
            return None
        own, first, last = (self._before[which][0] for which in (name, self._first, self._last))
        return own < first if first < last and not first < own < last else None
