"""Days that start at the wrong hour, as they do when stamps in UTC or by the hour's end are misread."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from tariff_engine.support.phrases import counted
from tariff_engine.tables.narrow import blocks
from tariff_engine.tables.table import Table
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar

_HOUR, _DAY = 3600, 86400  # seconds
_SHORTEST_DAY = 23  # hours
_LONGEST_STEP = 900  # seconds from midnight to the first or last stamp of a day of intervals

Setting = tuple[str, str]  # of `--read`
IN_UTC: Setting = ("zone", "UTC")
ENDING: Setting = ("hours", "ending")
_MEANINGS = {IN_UTC: "be in UTC", ENDING: "name each hour by its end"}


@dataclass(frozen=True)
class Shift:
    """Files that follow on from one another, whose days would start at midnight under `settings`."""

    files: tuple[str, ...]
    settings: tuple[Setting, ...]
    seconds: int  # how late the first row would then have been read
    first: int  # instants, as they were read
    last: int

    def describe(self, calendar: Calendar) -> str:
        meanings = " and ".join(_MEANINGS[each] for each in self.settings)
        by = f"{counted(abs(self.seconds) // _HOUR, 'hour')} {'late' if self.seconds > 0 else 'early'}"
        by = by if self.seconds % _HOUR == 0 else f"{abs(self.seconds) // 60} minutes out"
        start = f"{calendar.local(self.first):%H:%M}"
        return f"its days start at {start}, so its stamps may {meanings}, and every row be read {by}"

    def would_supply(self, instant: int) -> bool:
        """Whether the rows would reach this instant if they were moved, and do not as they are."""
        return self.first <= instant + self.seconds <= self.last and not self.first <= instant <= self.last


def clock_column(table: Table) -> str | None:
    """The finest time of day in the key."""
    columns = table.schema.columns
    times = [name for name in table.schema.key if grains.has_clock(columns[name].type.kind)]
    return min(times, key=lambda name: columns[name].type.grain.seconds, default=None)


def likely_shifts(table: Table, calendar: Calendar) -> Iterator[Shift]:
    column = clock_column(table)
    if column is None or table.schema.rows is not None or not len(table):
        return
    step = table.schema.columns[column].type.grain.seconds
    choices = [(IN_UTC,), (ENDING,), (IN_UTC, ENDING)] if step == _HOUR else [(IN_UTC,)]
    for files, first, last in _stretches(table, column, step):
        for settings in choices:
            late = _lateness(first, settings, calendar)
            if not late or not _is_near_midnight(first - late, step, calendar):
                continue
            hours = len(np.unique(table.codes(column)[np.isin(table.file, files)] * step // _HOUR))
            end, is_full = last + step, hours > (last - first) // _HOUR
            is_whole = _is_near_midnight(end - _lateness(last, settings, calendar), step, calendar)
            if _passes_midnight(table, column, files[0], first, calendar):
                # Rows that run on to a day's end are likelier to lack their first few.
                is_likely = is_whole or (is_full and not _is_near_midnight(end, step, calendar))
            else:  # daily files of events start when the first one happens
                is_likely = is_whole and is_full and not table.schema.sparse
            if hours >= _SHORTEST_DAY and is_likely:
                names = dict.fromkeys(table.files[file] for file in files)
                yield Shift(tuple(names), settings, late, first, last)
                break


def _stretches(table: Table, column: str, step: int) -> list[tuple[list[int], int, int]]:
    """Files, with their first and last instants. One that takes up where another stops is joined to it."""
    codes = table.held_codes(column)
    firsts, lasts = (np.full(len(table.files), end, codes.dtype) for end in (codes.max(), codes.min()))
    has_rows = np.zeros(len(table.files), dtype=bool)
    for block in blocks(len(codes)):
        file, times = table.file[block], codes[block]
        # Within a run of one file's rising times, only the ends can be its first or last.
        turns = np.flatnonzero((file[1:] != file[:-1]) | (times[1:] < times[:-1]))
        starts, ends = np.append(0, turns + 1), np.append(turns, len(file) - 1)
        has_rows[file[starts]] = True
        np.minimum.at(firsts, file[starts], times[starts])
        np.maximum.at(lasts, file[ends], times[ends])
    listings: dict[str, list[int]] = {}  # a file with hours across is listed once for each
    for at in np.flatnonzero(has_rows).tolist():
        listings.setdefault(table.files[at], []).append(at)
    spans: dict[tuple[int, int], list[int]] = {}
    for files in listings.values():
        spans.setdefault((int(firsts[files].min()) * step, int(lasts[files].max()) * step), []).extend(files)
    joined: list[tuple[list[int], int, int]] = []
    for (first, last), files in sorted(spans.items()):
        before = next((each for each in joined if 0 < first - each[2] <= max(step, _LONGEST_STEP)), None)
        if before:
            joined.remove(before)
        joined.append((before[0] + files, before[1], last) if before else (files, first, last))
    return joined


def _passes_midnight(table: Table, column: str, file: int, first: int, calendar: Calendar) -> bool:
    listings = [at for at, name in enumerate(table.files) if name == table.files[file]]
    last = int(table.codes(column)[np.isin(table.file, listings)].max())
    grain = table.schema.columns[column].type.grain
    return calendar.local(grain.start(calendar, last)).date() > calendar.local(first).date()


def _lateness(instant: int, settings: tuple[Setting, ...], calendar: Calendar) -> int:
    offset = (calendar.local(instant).utcoffset() or timedelta()) // timedelta(seconds=1)
    if IN_UTC in settings:  # clocks may change between the true instant and the one that was read
        offset = (calendar.local(instant + offset).utcoffset() or timedelta()) // timedelta(seconds=1)
    return -offset * (IN_UTC in settings) + _HOUR * (ENDING in settings)


def _is_near_midnight(instant: int, step: int, calendar: Calendar) -> bool:
    local = calendar.local(instant)
    seconds = local.hour * _HOUR + local.minute * 60 + local.second
    return min(seconds, _DAY - seconds) <= (0 if step == _HOUR else _LONGEST_STEP)
