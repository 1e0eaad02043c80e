"""Sums over a range of times, for many rows at once.

Where rows share their times, a formula's parts are worked out no more often than they vary: once a row, once
a time, or once for each series that rows have in common. Numpy's broadcasting then joins them, a band of rows
at a time. Only operations that evaluate all their operands are treated so; any other goes cell by cell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.grids import Cutter, Grid, TooFine, by_span, range_of
from tariff_engine.evaluation.columnar.long_numbers import excess
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.series import SeriesStore
from tariff_engine.support.threads import thread_pool
from tariff_engine.tables.exact import Array, Exact

SMALLEST = 1 << 13  # cells in the average grid; a smaller one saves less than it costs to set up
BAND = 1 << 17  # cells worked out at a time
_BANDS_FOR_THREADS = 4
_LONGEST = 1 << 17  # times; a band holds at least one whole row

Band = Callable[[slice], Exact]  # the values of some rows, in arrays that broadcast to rows by times


class _NeedsEvaluator(Exception):
    """The evaluator remembers what it works out, so only one thread may use it."""


class GridSums:
    def __init__(self, program: Program, formulas: Operands, is_cheap: Callable[[Rule], bool]) -> None:
        self._formulas, self._is_cheap = formulas, is_cheap
        self._cutter = Cutter(program, formulas.scanner, formulas.codes)
        self._series = SeriesStore()
        self._in_threads = False

    def grids(self, node: typed.Aggregate, frame: Frame) -> list[Grid] | None:
        """The terms of a sum or mean as grids, if they have that shape and are many."""
        scan, rest = node.clauses[0], node.clauses[1:]
        if node.operator not in ("sum", "mean") or not (span := range_of(scan)):
            return None
        along = cast(typed.Variable, cast(typed.Scan, scan).slots[0])
        if along.name in frame.variables or not self._cutter.separable(rest, frame.variables, along.name):
            return None
        first, last = self._formulas.codes(span.first, frame), self._formulas.codes(span.last, frame)
        lengths = np.maximum(last - first + 1, 0)
        most, grids = int(lengths.sum()) // SMALLEST, list[Grid]()
        if not most or lengths.max() > _LONGEST:
            return None
        try:
            for rows, low, high in by_span(first, last, most):
                whole = Grid(frame.take(rows), along, np.arange(low, high + 1))
                grids += self._cutter.cut(rest, whole, most - len(grids))
        except TooFine:
            return None
        self._formulas.scanner.tally.add(int(lengths.sum()), cast(typed.Scan, scan), frame.part)
        return grids

    def totals(self, body: typed.Expr, grid: Grid) -> Exact:
        """The sum over each row's times."""
        band, length = self._band(body, grid), len(grid.times)
        bands = list(_bands(grid.frame.size, length))

        def total(rows: slice) -> Exact:
            terms = band(rows).flattened((rows.stop - rows.start, length))
            return terms.sums(np.arange(0, len(terms), length))

        if len(bands) >= _BANDS_FOR_THREADS:
            self._in_threads = True
            try:
                with suppress(_NeedsEvaluator), thread_pool() as pool:
                    return Exact.concatenate(list(pool.map(total, bands)))
            finally:
                self._in_threads = False
        return Exact.concatenate(list(map(total, bands)))

    def _band(self, node: typed.Expr, grid: Grid) -> Band:
        if isinstance(node, typed.Constant) and isinstance(node.value, Fraction):
            constant = _constant(node.value)
            return lambda rows: constant
        by_row, by_time = grid.varies(node)
        if not by_time:
            column = self._formulas.numbers(node, grid.first_time()).reshaped((grid.frame.size, 1))
            return column.rows
        if not by_row:
            line = self._formulas.numbers(node, grid.first_row()).reshaped((1, len(grid.times)))
            return lambda rows: line
        match node:
            case typed.Step():
                return self._band(node.value, grid)
            case typed.Arithmetic():
                return self._arithmetic(node, grid)
            case typed.Unary():
                operand = self._band(node.operand, grid)
                return lambda rows: -operand(rows)
            case typed.Call(function=function) if function.broadcasts and not node.may_fail:
                operands = [self._band(operand, grid) for operand in node.operands]
                return lambda rows: cast(Exact, function.array(*(operand(rows) for operand in operands)))
            case typed.Lookup(fallback=None, lagged=False):
                if band := self._shared(node, grid) or self._inlined(node, grid):
                    return band
        return partial(self._cell_by_cell, node, grid)

    def _arithmetic(self, node: typed.Arithmetic, grid: Grid) -> Band:
        left, right = self._band(node.left, grid), self._band(node.right, grid)

        def band(rows: slice) -> Exact:
            operands = left(rows), right(rows)
            if excess(operands) or (node.operator == "/" and not operands[1].signs().all()):
                return self._cell_by_cell(node, grid, rows)  # which fails, and names the cell
            return vectors.ARITHMETIC[node.operator](*operands)

        return band

    def _cell_by_cell(self, node: typed.Expr, grid: Grid, rows: slice) -> Exact:
        if self._in_threads:
            raise _NeedsEvaluator
        cells = grid.cells(np.arange(rows.start, rows.stop))
        return self._formulas.numbers(node, cells).reshaped((rows.stop - rows.start, len(grid.times)))

    def _shared(self, node: typed.Lookup, grid: Grid) -> Band | None:
        """A look-up whose key is in part the row's and in part the time's, where many rows have one key."""
        varying = [grid.varies(part) for part in node.key]
        if (True, True) in varying:
            return None
        keys, length = [], len(grid.times)
        signature: list[bytes | None] = []
        for part, (_, by_time) in zip(node.key, varying, strict=True):
            codes = self._formulas.codes(part, grid.first_row() if by_time else grid.first_time())
            signature.append(codes.tobytes() if by_time else None)
            keys += [] if by_time else [codes]

        def compute(rows: Array) -> Exact:
            frames = (grid.cells(rows[some]) for some in _bands(len(rows), length))
            return Exact.concatenate([self._formulas.numbers(node, frame) for frame in frames])

        if not (fetched := self._series.fetch((node.target, node.column, *signature), keys, length, compute)):
            return None
        series, places = fetched[0].reshaped((len(fetched[0]) // length, length)), fetched[1]
        return lambda rows: series.rows(places[rows])

    def _inlined(self, node: typed.Lookup, grid: Grid) -> Band | None:
        """The formula of the rule looked up, if one wording has every cell."""
        entered = self._cutter.entered(node, grid.along.name)
        if not entered or not self._is_cheap(entered[0]):
            return None
        for part in entered[0].parts:
            start = self._cutter.inside(grid, node.key, part, entered[1])
            try:
                inner = self._cutter.cut(part.clauses, start, 1)
            except TooFine:
                return None
            if inner and inner[0].frame is start.frame and len(inner[0].times) == len(grid.times):
                return self._band(part.body, start)
        return None


def _bands(rows: int, length: int) -> Iterator[slice]:
    height = max(BAND // length, 1)
    return (slice(start, min(start + height, rows)) for start in range(0, rows, height))


def _constant(value: Fraction) -> Exact:
    return Exact.constant(value, 1)
