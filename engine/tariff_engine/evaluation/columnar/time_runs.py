"""A table as runs of rows that differ only in their time, each one step after the last.

Where a run holds all the times that a row of a grid needs, one search finds them all.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tariff_engine.tables.exact import Array
from tariff_engine.tables.narrow import blocks
from tariff_engine.tables.table import Table


class TimeRuns:
    """Run `r` has the rows from `starts[r]` up to `ends[r]`. The time is the key's last column."""

    def __init__(self, table: Table) -> None:
        self.table = table
        *others, times = (table.held_codes(name) for name in table.schema.key)
        ends = []
        for block in blocks(len(table) - 1):
            after = slice(block.start + 1, block.stop + 1)
            breaks = times[after] - 1 != times[block]
            for column in others:
                breaks |= column[after] != column[block]
            ends.append(np.flatnonzero(breaks) + after.start)
        self.ends = np.concatenate([*ends, [len(table)]])
        self.starts = np.append(0, self.ends[:-1])

    def keys(self) -> dict[str, Array]:
        """Of the first row of each run."""
        return {name: np.asarray(self.table.cells(name, self.starts)) for name in self.table.schema.key}

    def find(self, keys: list[Array], last: Array) -> Array | None:
        """The row of each key, if the run of every one goes on to the time `last`."""
        rows = self.table.index(self.table.schema.key).find_rows(keys, len(last))
        left = self.ends[self.ends.searchsorted(rows, "right")] - rows
        return rows if ((rows >= 0) & (last - keys[-1] < left)).all() else None


def windows(column: Array, firsts: Array, offsets: Array) -> Callable[[slice], Array]:
    """`column[first + offset]`, for some firsts by all offsets. Beyond the column, any value will do."""
    starts = np.clip(firsts, 0, max(len(column) - len(offsets), 0))
    views = sliding_window_view(column, len(offsets)) if offsets[-1] < len(offsets) <= len(column) else None
    all_fit = bool((starts == firsts).all())

    def cells(rows: slice) -> Array:
        if views is not None and (all_fit or (starts[rows] == firsts[rows]).all()):
            return np.asarray(views[firsts[rows]])
        return column.take(firsts[rows, None] + offsets, mode="clip")

    return cells
