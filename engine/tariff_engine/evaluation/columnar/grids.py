"""Rows that all run over the same times, and how clauses cut them into smaller such grids."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program, Rule
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.scans import Scanner
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex


@dataclass(frozen=True, eq=False)
class Grid:
    """Each row of `frame` with each of `times`, as the value of `along`. Neither is empty."""

    frame: Frame
    along: typed.Variable
    times: Array

    def varies(self, node: typed.Node) -> tuple[bool, bool]:
        """Whether `node` depends on the row, and on the time."""
        return not node.variables.isdisjoint(self.frame.variables), self.along.name in node.variables

    def cells(self, rows: Array) -> Frame:
        """Every time of these rows."""
        return self.frame.extend(rows.repeat(len(self.times)), {self.along: np.tile(self.times, len(rows))})

    # These two are true cells of the grid, so that a failure names real index values.
    def first_row(self) -> Frame:
        return self.cells(np.zeros(1, dtype=np.int64))

    def first_time(self) -> Frame:
        return replace(self, times=self.times[:1]).cells(np.arange(self.frame.size))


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
        rows = grid.first_time()
        columns = {part.indices[at]: self._codes(each, rows) for at, each in enumerate(key) if at != place}
        return Grid(Frame(part, rows.size, columns), part.indices[place], grid.times)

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
            line = grid.first_row() if by_time else grid.first_time()
            for passed in self._scanner.expand([clause], line):
                kept = passed.rows_in(line)
                yield replace(grid, times=grid.times[kept]) if by_time else _rows(grid, kept)
        elif isinstance(clause, typed.Filter):
            assert isinstance(clause.condition, typed.Exists)
            yield from self._existing(clause.condition, grid, most)
        else:
            span, rows = range_of(clause), grid.first_time()
            assert span
            first = np.maximum(self._codes(span.first, rows), grid.times[0])
            last = np.minimum(self._codes(span.last, rows), grid.times[-1])
            for alike, low, high in by_span(first, last, most):
                if len(times := grid.times[(low <= grid.times) & (grid.times <= high)]):
                    yield replace(_rows(grid, alike), times=times)

    def _existing(self, node: typed.Exists, grid: Grid, most: int) -> Iterator[Grid]:
        entered = self.entered(node, grid.along.name)
        assert entered
        for part in entered[0].parts:
            start = self.inside(grid, node.key, part, entered[1])
            for inner in self.cut(part.clauses, start, most):
                yield replace(_rows(grid, inner.frame.rows_in(start.frame)), times=inner.times)


def range_of(clause: typed.Clause) -> typed.Range | None:
    """The range in `x in range`."""
    match clause:
        case typed.Scan(sources=(typed.Range() as span,), slots=(typed.Variable(),)):
            return span
    return None


def by_span(first: Array, last: Array, most: int) -> Iterator[tuple[Array, int, int]]:
    """The rows that have each first and last time, leaving out those with no time between the two."""
    rows = np.flatnonzero(first <= last)
    index = KeyIndex([first[rows], last[rows]], len(rows))
    if index.count > most:
        raise TooFine
    for start, end in zip(index.starts[:-1], index.starts[1:], strict=True):
        alike = rows[index.order[start:end]]
        yield alike, int(first[alike[0]]), int(last[alike[0]])


def _rows(grid: Grid, rows: Array) -> Grid:
    return grid if len(rows) == grid.frame.size else replace(grid, frame=grid.frame.take(rows))
