"""How clauses cut a grid into smaller ones."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program, Rule
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.grids import Grid, TooFine, by_span
from tariff_engine.evaluation.columnar.scans import Scanner
from tariff_engine.evaluation.columnar.time_runs import TimeRuns
from tariff_engine.tables.exact import Array


class Cutter:
    def __init__(self, program: Program, scanner: Scanner, codes: Callable[[typed.Expr, Frame], Array]):
        self._program, self._scanner, self._codes = program, scanner, codes

    def separable(self, clauses: Sequence[typed.Clause], bound: Collection[str], along: str) -> bool:
        """Whether the cells of a grid that pass these clauses may make up a few grids."""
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

    def stored(self, node: typed.Lookup | typed.Exists, grid: Grid) -> tuple[TimeRuns, Array] | None:
        """For a table that has every cell: where each row's run would have the grid's first time."""
        if node.target in self._program.rules or not _ends_in(node.key, grid.along.name):
            return None
        return self._stored(self._scanner.runs(node.target, node.column), node.key, grid)

    def _stored(
        self, runs: TimeRuns | None, key: Sequence[typed.Expr], grid: Grid
    ) -> tuple[TimeRuns, Array] | None:
        if runs is None:
            return None
        rows = grid.each_row()
        keys = [self._codes(part, rows) for part in key]
        found = runs.find(keys, grid.times[grid.high - 1])
        return None if found is None else (runs, found - (keys[-1] - grid.times[0]))

    def _has_all(self, clause: typed.Clause, grid: Grid) -> bool:
        """Whether the table that `clause` asks about has every cell."""
        if isinstance(clause, typed.Filter):
            return bool(self.stored(cast(typed.Exists, clause.condition), grid))
        source = cast(typed.TableRows, clause.sources[0])
        runs = self._scanner.runs(source.target)
        if not runs or source.columns != tuple(runs.table.schema.key) or not self._scanner.whole_size(source):
            return False
        return bool(self._stored(runs, cast(Sequence[typed.Expr], clause.slots), grid))

    def _asks_table(self, clause: typed.Clause, along: str) -> bool:
        match clause:
            case typed.Filter(condition=typed.Exists(target=target, key=key)):
                return target not in self._program.rules and _ends_in(key, along)
            case typed.Scan(sources=(typed.TableRows(),), slots=slots):
                return None not in slots and _ends_in(cast(Sequence[typed.Expr], slots), along)
        return False

    def _separable(self, clause: typed.Clause, bound: Collection[str], along: str) -> bool:
        if isinstance(clause, typed.Scan) and any(
            isinstance(slot, typed.Variable) and slot.name not in (*bound, along) for slot in clause.slots
        ):
            return False
        if along not in clause.variables or clause.variables.isdisjoint(bound):
            return True
        if self._asks_table(clause, along):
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
        elif self._asks_table(clause, grid.along.name):
            if not self._has_all(clause, grid):
                raise TooFine
            yield grid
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


def _ends_in(key: Sequence[typed.Expr], along: str) -> bool:
    """Whether the key's last part is that variable, and no other part depends on it."""
    places = [place for place, part in enumerate(key) if along in part.variables]
    return places == [len(key) - 1] and isinstance(key[-1], typed.Variable)


def range_of(clause: typed.Clause) -> typed.Range | None:
    """The range in `x in range`."""
    match clause:
        case typed.Scan(sources=(typed.Range() as span,), slots=(typed.Variable(),)):
            return span
    return None
