"""Sums over a range of times, for many rows at once.

Where rows share their times, a formula's parts are worked out no more often than they vary: once a row, once
a time, or once for each series that rows have in common. Numpy's broadcasting then joins them, a band of rows
at a time. Only operations that evaluate all their operands are treated so; any other goes cell by cell.
Rows that start late or end early are padded, and each sum leaves its padding out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TypeVar, cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.functions import Round
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar import grids, vectors
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.grid_cuts import Cutter, range_of
from tariff_engine.evaluation.columnar.grids import Grid, TooFine, spanning
from tariff_engine.evaluation.columnar.long_numbers import excess
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.scaled_bands import Scaled, kind_for
from tariff_engine.evaluation.columnar.series import SeriesStore
from tariff_engine.evaluation.columnar.time_runs import windows
from tariff_engine.support.threads import thread_pool
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.narrow import widened
from tariff_engine.tables.whole import LIMIT
from tariff_engine.values.rounding import HALF_AWAY

BAND = 1 << 18  # cells worked out at a time
_BANDS_FOR_THREADS = 4

Outcome = TypeVar("Outcome")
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
        if node.operator not in ("sum", "mean") or (found := self._grids(node, frame)) is None:
            return None
        scanner, scan = self._formulas.scanner, cast(typed.Scan, node.clauses[0])
        scanner.tally.add(scanner.least_rows(scan, frame), scan, frame.part)
        return found

    def existing(self, node: typed.Aggregate, frame: Frame) -> list[tuple[Grid, Array]] | None:
        """For `all(exists(...) for ...)` and its like: its grids, and how many terms of each row are true."""
        if node.operator not in ("all", "any", "count") or not isinstance(node.body, typed.Exists):
            return None
        test, counted = [typed.Filter(node.body)], []
        if (found := self._grids(node, frame, test)) is None:
            return None
        for grid in found:
            counts = np.zeros(grid.frame.size, dtype=np.int64)
            try:
                for true in self._cutter.cut(test, grid, int(grid.lengths.sum()) // grids.SMALLEST + 1):
                    counts[true.frame.rows_in(grid.frame)] += true.lengths
            except TooFine:
                return None
            counted.append((grid, counts))
        return counted

    def _grids(
        self, node: typed.Aggregate, frame: Frame, later: Sequence[typed.Clause] = ()
    ) -> list[Grid] | None:
        """`later` must be separable too."""
        scan, rest = node.clauses[0], node.clauses[1:]
        if not (span := range_of(scan)):
            return None
        along = cast(typed.Variable, cast(typed.Scan, scan).slots[0])
        if along.name in frame.variables or not self._cutter.separable(
            (*rest, *later), frame.variables, along.name
        ):
            return None
        low, high = self._formulas.codes(span.first, frame), self._formulas.codes(span.last, frame) + 1
        lengths = np.maximum(high - low, 0)
        most, found = int(lengths.sum()) // grids.SMALLEST, list[Grid]()
        if not most or lengths.max() > grids.LONGEST:
            return None
        try:
            for whole in spanning(frame, along, low, high, most):
                found += self._cutter.cut(rest, whole, most - len(found))
        except TooFine:
            return None
        return found

    def totals(self, body: typed.Expr, grid: Grid) -> Exact:
        """The sum over each row's times."""
        band, length = self._band(body, grid), len(grid.times)
        if isinstance(band, Scaled) and band.bound * length < LIMIT:
            bands = list(_bands(grid.frame.size, (length + 1) // 2))  # its cells mostly take half the room
            sums = self._each(lambda rows: band.sums(rows, length, grid.low[rows], grid.high[rows]), bands)
            return Exact.scaled(np.concatenate(sums)) * Exact.constant(band.scale, grid.frame.size)

        def total(rows: slice) -> Exact:
            terms, lengths = band(rows).flattened((rows.stop - rows.start, length)), grid.lengths[rows]
            if lengths.min() < length:
                terms = terms.take(np.flatnonzero(grid.true_cells(rows)))
            return terms.sums(np.cumsum(lengths) - lengths)

        return Exact.concatenate(self._each(total, list(_bands(grid.frame.size, length))))

    def across(self, name: str, body: typed.Expr, grid: Grid) -> Exact | None:
        """The sum, min or max over the rows that have each time, if the formula allows it."""
        band, length = self._band(body, grid), len(grid.times)
        if not isinstance(band, Scaled) or band.bound * grid.frame.size >= LIMIT:
            return None
        if band.scale < 0:
            name = {"min": "max", "max": "min"}.get(name, name)
        function = vectors.REDUCTIONS[name]
        nothing = {"sum": 0, "min": band.bound, "max": -band.bound}[name]
        kind = kind_for(band.bound * (grid.frame.size if name == "sum" else 1))
        results = np.full(length, nothing, dtype=kind)
        for rows in _bands(grid.frame.size, length):
            cells = np.broadcast_to(band.integers(rows), (rows.stop - rows.start, length))
            true = grid.true_cells(rows) if grid.lengths[rows].min() < length else True
            function(results, function.reduce(cells, dtype=kind, initial=nothing, where=true), out=results)
        return Exact.scaled(results) * Exact.constant(band.scale, length)

    def _each(self, work: Callable[[slice], Outcome], bands: list[slice]) -> list[Outcome]:
        if len(bands) >= _BANDS_FOR_THREADS:
            self._in_threads = True
            try:
                with suppress(_NeedsEvaluator), thread_pool() as pool:
                    return list(pool.map(work, bands))
            finally:
                self._in_threads = False
        return list(map(work, bands))

    def _band(self, node: typed.Expr, grid: Grid) -> Band:
        if isinstance(node, typed.Constant) and isinstance(node.value, Fraction):
            return Scaled.constant(node.value)
        by_row, by_time = grid.varies(node)
        if not (by_row and by_time):
            values = self._formulas.numbers(node, grid.each_time() if by_time else grid.each_row())
            shape = (1, len(values)) if by_time else (len(values), 1)
            return _held(values.reshaped(shape), lambda rows: slice(None) if by_time else rows)
        match node:
            case typed.Step():
                return self._band(node.value, grid)
            case typed.Arithmetic():
                return self._arithmetic(node, grid)
            case typed.Unary():
                operand = self._band(node.operand, grid)
                return (
                    operand.times(Fraction(-1))
                    if isinstance(operand, Scaled)
                    else lambda rows: -operand(rows)
                )
            case typed.Call(function=function) if function.broadcasts and not node.may_fail:
                operands = [self._band(operand, grid) for operand in node.operands]
                match function, operands:
                    case Round(mode=mode), [Scaled() as value, Scaled(is_constant=True) as step]:
                        if mode is HALF_AWAY and (rounded := value.rounded(step.scale)):
                            return rounded
                return lambda rows: cast(Exact, function.array(*(operand(rows) for operand in operands)))
            case typed.Lookup(fallback=None, lagged=False):
                if band := self._stored(node, grid) or self._shared(node, grid) or self._inlined(node, grid):
                    return band
        return partial(self._cell_by_cell, node, grid)

    def _arithmetic(self, node: typed.Arithmetic, grid: Grid) -> Band:
        left, right = self._band(node.left, grid), self._band(node.right, grid)
        if (
            isinstance(left, Scaled)
            and isinstance(right, Scaled)
            and (both := left.combined(node.operator, right))
        ):
            return both

        def band(rows: slice) -> Exact:
            operands = left(rows), right(rows)
            if excess(operands) or (node.operator == "/" and not operands[1].signs().all()):
                return self._cell_by_cell(
                    node, grid, rows
                )  # which fails and names the cell, unless it is padding
            return vectors.ARITHMETIC[node.operator](*operands)

        return band

    def _cell_by_cell(self, node: typed.Expr, grid: Grid, rows: slice) -> Exact:
        if self._in_threads:
            raise _NeedsEvaluator
        return self._at(node, grid, np.arange(rows.start, rows.stop)[:, None], grid.true_cells(rows))

    def _at(self, node: typed.Expr, grid: Grid, rows: Array, wanted: Array) -> Exact:
        """Values for `rows`, which broadcast over all times. Those that are not `wanted` copy one that is."""
        rows = np.broadcast_to(rows, wanted.shape)
        if wanted.all():
            cells = grid.frame.extend(rows.ravel(), {grid.along: np.tile(grid.times, len(rows))})
            return self._formulas.numbers(node, cells).reshaped(wanted.shape)
        values = self._formulas.numbers(node, grid.cells(rows[wanted], np.nonzero(wanted)[1]))
        return values.take(np.maximum(np.cumsum(wanted) - 1, 0)).reshaped(wanted.shape)

    def _stored(self, node: typed.Lookup, grid: Grid) -> Band | None:
        """A table's column, where each row's times are one stretch of it."""
        if not (stored := self._cutter.stored(node, grid)):
            return None
        column, firsts = cast(Exact, stored[0].table.held(str(node.column))), stored[1]
        numerator, denominator, offsets = column.numerator, column.denominator, grid.times - grid.times[0]
        if numerator.shared or not denominator.shared or max(numerator.bound, denominator.bound) >= LIMIT:
            return None
        scale = Fraction(1, denominator.values)
        return Scaled(windows(numerator.values, firsts, offsets), numerator.bound, scale)

    def _shared(self, node: typed.Lookup, grid: Grid) -> Band | None:
        """A look-up whose key is in part the row's and in part the time's, where many rows have one key."""
        varying = [grid.varies(part) for part in node.key]
        if (True, True) in varying:
            return None
        keys = []
        signature: list[bytes | None] = []
        for part, (_, by_time) in zip(node.key, varying, strict=True):
            codes = self._formulas.codes(part, grid.each_time() if by_time else grid.each_row())
            signature.append(codes.tobytes() if by_time else None)
            keys += [] if by_time else [codes]

        def compute(rows: Array, wanted: Array) -> Exact:
            if rows.shape[1] == 1 and wanted.all():
                whole = grid.only(rows[:, 0])
                if band := self._inlined(node, whole):
                    values = band.narrow if isinstance(band, Scaled) else band
                    return values(slice(0, len(rows))).flattened(wanted.shape)
            return self._at(node, grid, rows, wanted).flattened(wanted.shape)

        fetched = self._series.fetch((node.target, node.column, *signature), keys, grid, compute)
        return fetched and _held(fetched[0], fetched[1].__getitem__)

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
            if inner and inner[0].lengths.sum() == grid.lengths.sum():
                return self._band(part.body, start)
        return None


def _bands(rows: int, length: int) -> Iterator[slice]:
    height = max(BAND // length, 1)
    return (slice(start, min(start + height, rows)) for start in range(0, rows, height))


def _held(values: Exact, places: Callable[[slice], slice | Array]) -> Band:
    """Values that are at hand, in two dimensions. `places` says which of their rows a band needs."""
    numerator, denominator = values.numerator, values.denominator
    if not denominator.shared or max(numerator.bound, denominator.bound) >= LIMIT:
        return lambda rows: cast(Exact, widened(values.rows(places(rows))))
    integers = numerator.values.astype(kind_for(numerator.bound), copy=False)
    is_fresh = not isinstance(places(slice(1)), slice)
    return Scaled(
        lambda rows: integers[places(rows)], numerator.bound, Fraction(1, denominator.values), is_fresh
    )
