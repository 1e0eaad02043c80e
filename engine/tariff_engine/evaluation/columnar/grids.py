"""Rows that run over the same times, or over nearly the same."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex

SMALLEST = 1 << 13  # cells in the average grid; a smaller one saves less than it costs to set up
LONGEST = 1 << 17  # times; a band holds at least one whole row
_MOST_PADDED = 4  # times the true cells


@dataclass(frozen=True, eq=False)
class Grid:
    """Row `r` of `frame` with each of `times[low[r]:high[r]]`, as the value of `along`.

    Each row has some time, and each time some row. The rest of the rectangle is padding, for which nothing
    is ever looked up.
    """

    frame: Frame
    along: typed.Variable
    times: Array
    low: Array
    high: Array

    @cached_property
    def lengths(self) -> Array:
        return self.high - self.low

    def varies(self, node: typed.Node) -> tuple[bool, bool]:
        """Whether `node` depends on the row, and on the time."""
        return not node.variables.isdisjoint(self.frame.variables), self.along.name in node.variables

    def true_cells(self, rows: slice) -> Array:
        """Which cells of these rows are not padding."""
        places = np.arange(len(self.times))
        return (self.low[rows, None] <= places) & (places < self.high[rows, None])

    def cells(self, rows: Array, places: Array) -> Frame:
        return self.frame.extend(rows, {self.along: self.times[places]})

    # These two give true cells of the grid, so that a failure names real index values.
    def each_time(self) -> Frame:
        size = self.frame.size
        furthest = np.zeros(len(self.times), dtype=np.int64)  # of the rows that start by then
        np.maximum.at(furthest, self.low, self.high * size + np.arange(size)[::-1])
        return self.cells(size - 1 - np.maximum.accumulate(furthest) % size, np.arange(len(self.times)))

    def each_row(self) -> Frame:
        return self.cells(np.arange(self.frame.size), self.low)

    def of_rows(self, rows: Array) -> Grid:
        """Given in rising order."""
        return self if len(rows) == self.frame.size else self.only(rows)

    def only(self, rows: Array) -> Grid:
        return Grid(self.frame.take(rows), self.along, self.times, self.low[rows], self.high[rows]).trimmed()

    def between(self, low: Array, high: Array) -> Iterator[Grid]:
        """With other places for its rows, unless that leaves no cell."""
        if len(rows := np.flatnonzero(low < high)):
            grid = replace(self, low=low, high=high)
            yield grid.trimmed() if len(rows) == len(low) else grid.of_rows(rows)

    def at(self, places: Array) -> Iterator[Grid]:
        """With only some of its times."""
        grid = replace(self, times=self.times[places])
        return grid.between(places.searchsorted(self.low), places.searchsorted(self.high))

    def heights(self) -> Array:
        """How many rows have each time."""
        size = len(self.times) + 1
        return np.cumsum(np.bincount(self.low, minlength=size) - np.bincount(self.high, minlength=size))[:-1]

    def trimmed(self) -> Grid:
        """Without the times that no row has."""
        if len(used := np.flatnonzero(self.heights())) == len(self.times):
            return self
        low, high = used.searchsorted(self.low), used.searchsorted(self.high)
        return Grid(self.frame, self.along, self.times[used], low, high)


class TooFine(Exception):
    """The rows have too little in common to be worth treating as grids."""


def by_span(low: Array, high: Array, most: int) -> list[Array]:
    """Rows to share a grid: all that have any time, if padding them is cheap, or else those with one span."""
    rows = np.flatnonzero(low < high)
    if not len(rows):
        return []
    low, high = low[rows], high[rows]
    index = KeyIndex([low, high], len(rows))
    cells, width = int((high - low).sum()), int(high.max() - low.min())
    spared = 16 * SMALLEST * (index.count - 1)  # each further grid would look up its series anew
    if most > 0 and width <= LONGEST and width * len(rows) <= min(cells + spared, _MOST_PADDED * cells):
        return [rows]
    if index.count > most:
        raise TooFine
    return np.split(rows[index.order], index.starts[1:-1])


def spanning(frame: Frame, along: typed.Variable, low: Array, high: Array, most: int) -> Iterator[Grid]:
    """Up to `most` grids, in which each row has the times from `low` up to `high`."""
    for rows in by_span(low, high, most):
        start, end = low[rows].min(), high[rows].max()
        yield Grid(
            frame.take(rows), along, np.arange(start, end), low[rows] - start, high[rows] - start
        ).trimmed()
