"""A table as runs of rows that differ only in their time, each one step after the last.

Where a run holds all the times that a row of a grid needs, one search finds them all.
"""

from __future__ import annotations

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


def windows(column: Array, firsts: Array, offsets: Array) -> Array:
    """`column[first + offset]` for each pair. Any value stands for one that is beyond the column."""
    if offsets[-1] < len(offsets) and firsts.min() >= 0 and firsts.max() + len(offsets) <= len(column):
        return sliding_window_view(column, len(offsets))[firsts]
    return column.take(firsts[:, None] + offsets, mode="clip")
