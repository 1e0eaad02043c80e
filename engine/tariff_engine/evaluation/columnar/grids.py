"""Rows that run over the same times, and how clauses cut them into smaller such grids."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program, Rule
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.scans import Scanner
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

    @cached_property
    def is_padded(self) -> bool:
        return bool(self.lengths.min() < len(self.times))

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
        if len(rows) == self.frame.size:
            return self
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

    def trimmed(self) -> Grid:
        """Without the times that no row has."""
        size = len(self.times) + 1
        rows = np.cumsum(np.bincount(self.low, minlength=size) - np.bincount(self.high, minlength=size))
        if len(used := np.flatnonzero(rows)) == len(self.times):
            return self
        low, high = used.searchsorted(self.low), used.searchsorted(self.high)
        return Grid(self.frame, self.along, self.times[used], low, high)


class TooFine(Exception):
    """The rows have too little in common to be worth treating as grids."""


class Cutter:
    def __init__(self, program: Program, scanner: Scanner, codes: Callable[[typed.Expr, Frame], Array]):
        self._program, self._scanner, self._codes = program, scanner, codes

    def separable(self, clauses: Sequence[typed.Clause], bound: Collection[str], along: str) -> bool:
        """Whether the cells of a grid that pass these clauses always make up whole grids."""
        return all(self._separable(clause, bound, along) for clause in clauses)

    def entered(self, node: typed.Lookup | typed.Exists, along: str) -> tuple[Rule, int] | None:
        """The rule referred to and the position of `along` in its key, if its rows are separable."""
        rule = self._program.rules.get(node.target)
        places = [place for place, part in enumerate(node.key) if along in part.variables]
        if rule is None or rule.kind == "set" or len(places) != 1:
            return None
        if not isinstance(node.key[places[0]], typed.Variable):
            return None
        for part in rule.parts:
            names = [index.name for index in part.indices]
            inner = names.pop(places[0])
            if not self.separable(part.clauses, names, inner):
                return None
        return rule, places[0]

    def inside(self, grid: Grid, key: Sequence[typed.Expr], part: Part, place: int) -> Grid:
        """The same cells, as index values of the rule that `key` refers to."""
        rows = grid.each_row()
        columns = {part.indices[at]: self._codes(each, rows) for at, each in enumerate(key) if at != place}
        return replace(grid, frame=Frame(part, rows.size, columns), along=part.indices[place])

    def cut(self, clauses: Sequence[typed.Clause], grid: Grid, most: int) -> list[Grid]:
        """The cells that pass separable clauses, in up to `most` grids."""
        grids = [grid]
        for clause in clauses:
            wholes, grids = grids, []
            for whole in wholes:
                grids += self._cut(clause, whole, most - len(grids))
        return grids

    def _separable(self, clause: typed.Clause, bound: Collection[str], along: str) -> bool:
        if isinstance(clause, typed.Scan) and any(
            isinstance(slot, typed.Variable) and slot.name not in (*bound, along) for slot in clause.slots
        ):
            return False
        if along not in clause.variables or clause.variables.isdisjoint(bound):
            return True
        if isinstance(clause, typed.Filter):
            return isinstance(clause.condition, typed.Exists) and bool(self.entered(clause.condition, along))
        span = range_of(clause)
        return span is not None and along not in span.variables

    def _cut(self, clause: typed.Clause, grid: Grid, most: int) -> Iterator[Grid]:
        by_row, by_time = grid.varies(clause)
        if not (by_row and by_time):
            line = grid.each_time() if by_time else grid.each_row()
            for passed in self._scanner.expand([clause], line):
                kept = passed.rows_in(line)
                yield from grid.at(kept) if by_time else [grid.of_rows(kept)]
        elif isinstance(clause, typed.Filter):
            assert isinstance(clause.condition, typed.Exists)
            yield from self._existing(clause.condition, grid, most)
        else:
            span, rows = range_of(clause), grid.each_row()
            assert span
            low = np.maximum(grid.times.searchsorted(self._codes(span.first, rows)), grid.low)
            high = np.minimum(grid.times.searchsorted(self._codes(span.last, rows), "right"), grid.high)
            if (low == grid.low).all() and (high == grid.high).all():
                yield grid
                return
            for alike in by_span(low, high, most):
                frame = grid.frame.take(alike)
                yield Grid(frame, grid.along, grid.times, low[alike], high[alike]).trimmed()

    def _existing(self, node: typed.Exists, grid: Grid, most: int) -> Iterator[Grid]:
        entered = self.entered(node, grid.along.name)
        assert entered
        for part in entered[0].parts:
            start = self.inside(grid, node.key, part, entered[1])
            for inner in self.cut(part.clauses, start, most):
                yield replace(
                    inner, frame=grid.frame.take(inner.frame.rows_in(start.frame)), along=grid.along
                )


def range_of(clause: typed.Clause) -> typed.Range | None:
    """The range in `x in range`."""
    match clause:
        case typed.Scan(sources=(typed.Range() as span,), slots=(typed.Variable(),)):
            return span
    return None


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
