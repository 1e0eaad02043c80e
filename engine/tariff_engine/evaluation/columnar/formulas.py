"""Work out a formula for every row of a frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import assert_never, cast

import numpy as np

from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.calendar_functions import MOST_TICKS, OUT_OF_RANGE, CalendarError, Formula, WholeTimes
from tariff_engine.core.functions import Round
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.aggregates import Aggregates
from tariff_engine.evaluation.columnar.allocation import allocate
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.grid_sums import GridSums
from tariff_engine.evaluation.columnar.long_factors import rounded_product
from tariff_engine.evaluation.columnar.long_numbers import excess
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.context import Context
from tariff_engine.support.limits import MOST_DIGITS_AT_ONCE
from tariff_engine.support.problems import Span
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.rounding import is_whole, to_whole
from tariff_engine.tables.table import Vector
from tariff_engine.values.grains import GRAINS
from tariff_engine.values.rounding import FLOOR

_ROWS_FOR_EACH_TIME = 64  # with so many, working out every time in their span is quicker than grouping


class Formulas(Operands):
    """`refer` works out a `Lookup` or an `Exists`. No method is given an empty frame."""

    def __init__(
        self,
        context: Context,
        refer: Callable[[typed.Lookup | typed.Exists, Frame], Vector],
        is_cheap: Callable[[Rule], bool],
        taken: set[tuple[Span, int]] | None = None,
    ) -> None:
        super().__init__(context, taken)
        self._refer = refer
        # Chunk after chunk asks about the same hours.
        self._call_calendar = lru_cache(2**16)(partial(calendar_functions.call, context.program.calendar))
        self._aggregates = Aggregates(self, GridSums(context.program, self, is_cheap))

    def values(self, node: typed.Expr, frame: Frame) -> Vector:
        node = cast(typed.Form, node)
        match node:
            case typed.Variable():
                return frame.column(node.name)
            case typed.Lookup() | typed.Exists():
                return self._refer(node, frame)
            case typed.Constant(value=Fraction() as number):
                return Exact.constant(number, frame.size)
            case typed.Constant():
                return np.full(frame.size, self._context.dataset.encode(node.value))
            case typed.Arithmetic():
                pair = self.numbers(node.left, frame), self._right(node, frame)
                self._refuse_long(pair, node, frame)
                return vectors.ARITHMETIC[node.operator](*pair)
            case typed.Step():
                if node.value not in frame.steps:
                    frame.steps[node.value] = self.values(node.value, frame)
                return frame.steps[node.value]
            case typed.Given():
                return np.full(frame.size, self._context.dataset.tables[node.target].given)
            case typed.PeriodEdge():
                return np.full(frame.size, self._context.period_edge(node))
            case typed.Unary(operator="not"):
                return ~self.codes(node.operand, frame)
            case typed.Unary():
                return -self.numbers(node.operand, frame)
            case typed.Compare():
                return vectors.compare(
                    node.operator, self.values(node.left, frame), self.values(node.right, frame)
                )
            case typed.Logic():
                return self._logic(node, frame)
            case typed.Cases():
                return self._cases(node, frame)
            case typed.Call(function=Round(mode=mode), operands=(value, size)):  # may spare a long product
                factors, step = self._factors(value, frame), self.step(size, frame)
                self._refuse_long(factors, node, frame)
                return rounded_product([*factors, step.reciprocal()], mode) * step
            case typed.Call():
                columns = [self.values(operand, frame) for operand in node.operands]
                for need in node.function.needs:
                    self.require(
                        need, node.operands[need.position], cast(Exact, columns[need.position]), frame
                    )
                if node.function.has_faults:
                    self._refuse_faults(node, columns, frame)
                return cast(Vector, node.function.array(*columns))
            case typed.CalendarCall():
                return self._calendar(node, frame)
            case typed.Ticks():
                return self._ticks(node, frame)
            case typed.Measure():
                return Exact.scaled(self.codes(node.value, frame)) * Exact.constant(node.tick, frame.size)
            case typed.Aggregate():
                return self._aggregate(node, frame)
            case typed.Allocate():
                return allocate(self, node, frame)
            case typed.Fail():
                raise self.site(frame, 0).error(node.span, node.cause, node.remedy)
        assert_never(node)

    def _refuse_long(self, operands: Sequence[Exact], node: typed.Expr, frame: Frame) -> None:
        if found := excess(operands, rounded=isinstance(node, typed.Call)):
            raise self.site(frame, found[0]).too_long(node, found[1])

    def _refuse_faults(self, node: typed.Call, columns: Sequence[Vector], frame: Frame) -> None:
        digits = 0
        for row, values in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
            if fault := node.function.fault(*values):
                raise self.site(frame, row).unmet(fault, node.operands[fault.position])
            if (digits := digits + node.function.length(*values)) > MOST_DIGITS_AT_ONCE:
                limit = f"{MOST_DIGITS_AT_ONCE:,} digits over all their rows"
                raise self.site(frame, row).too_long(node, limit)

    def _right(self, node: typed.Arithmetic, frame: Frame) -> Exact:
        right = self.numbers(node.right, frame)
        if node.operator == "/" and not (right.numerator.shared and right.numerator.values):
            self.refuse(right.signs() == 0, frame, lambda site: site.zero_divisor(node))
        return right

    def _factors(self, node: typed.Expr, frame: Frame) -> list[Exact]:
        """Any form but a product is one factor."""
        match node:
            case typed.Step() if node.value not in frame.steps:
                return self._factors(node.value, frame)
            case typed.Arithmetic(operator="*"):
                return [*self._factors(node.left, frame), *self._factors(node.right, frame)]
            case typed.Arithmetic(operator="/"):
                return [*self._factors(node.left, frame), self._right(node, frame).reciprocal()]
        return [self.numbers(node, frame)]

    def _logic(self, node: typed.Logic, frame: Frame) -> Array:
        result = self.codes(node.left, frame).copy()
        undecided = result.copy() if node.operator == "and" else ~result
        if undecided.any():
            result[undecided] = self.codes(node.right, frame.where(undecided))
        return result

    def _cases(self, node: typed.Cases, frame: Frame) -> Vector:
        pieces = []
        for position, value, taken in self.branches(node, frame):
            if value is None:
                raise self.site(taken, 0).no_case(node)
            self.took(node, position)
            pieces.append((taken.rows_in(frame), self.values(value, taken)))
        return vectors.assemble(pieces)

    def _ticks(self, node: typed.Ticks, frame: Frame) -> Array:
        ticks = self.numbers(node.value, frame) / Exact.constant(node.tick, frame.size)
        self.refuse(~is_whole(ticks), frame, lambda site: site.uneven_move(node))
        counts = to_whole(ticks, FLOOR).numerator.array(frame.size)
        self.refuse(abs(counts) > MOST_TICKS, frame, lambda site: site.no_such_time(node, OUT_OF_RANGE))
        return counts.astype(np.int64)

    def _calendar(self, node: typed.CalendarCall, frame: Frame) -> Array:
        calendar, kind = self._context.program.calendar, node.type.kind
        operands = [self.codes(operand, frame) for operand in node.operands]
        entry, of = calendar_functions.ENTRIES[node.function], node.operands[0].type.kind
        if isinstance(entry, Formula) and entry.takes_arrays:
            times: Array = entry.value(WholeTimes(calendar), kind, of, *operands)
            if entry.may_fail:
                low, high = calendar_functions.limits(calendar, kind)
                outside = (times < low) | (times > high)
                self.refuse(outside, frame, lambda site: site.no_such_time(node, OUT_OF_RANGE))
            return times
        if node.function == "first" and GRAINS[kind].holds(GRAINS[of]) and _lie_close(operands[0]):
            return GRAINS[kind].first_of_each(calendar, GRAINS[of], operands[0])
        call = partial(self._call_calendar, node.function, kind, of)
        if not entry.may_fail and len(operands) == 1 and _lie_close(operands[0], _ROWS_FOR_EACH_TIME):
            low, high = int(operands[0].min()), int(operands[0].max())
            return np.array([call((time,)) for time in range(low, high + 1)]).take(operands[0] - low)
        index, results = KeyIndex(operands, frame.size), []
        try:
            for values in zip(*(operand[index.first].tolist() for operand in operands), strict=True):
                results.append(call(values))
        except CalendarError as error:
            raise self.site(frame, index.first[len(results)]).no_such_time(node, str(error)) from None
        return np.array(results, dtype=np.int64).take(index.groups)

    def _aggregate(self, node: typed.Aggregate, frame: Frame) -> Vector:
        """Apart, so that a probe can watch it."""
        return self._aggregates.values(node, frame)


def _lie_close(times: Array, rows_for_each: int = 1) -> bool:
    return (int(times.max()) - int(times.min())) * rows_for_each < len(times)
