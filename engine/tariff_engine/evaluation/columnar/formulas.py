"""Work out a formula for every row of a frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import cast

import numpy as np

from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.calendar_functions import MOST_TICKS, OUT_OF_RANGE, CalendarError
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.aggregates import Aggregates
from tariff_engine.evaluation.columnar.allocation import allocate
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.grid_sums import GridSums
from tariff_engine.evaluation.columnar.long_factors import rounded_product
from tariff_engine.evaluation.columnar.long_numbers import excess
from tariff_engine.evaluation.columnar.rounding import is_whole, nearest_root, to_whole
from tariff_engine.evaluation.columnar.scans import Scanner
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import Site
from tariff_engine.support.problems import Span, TariffError
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector


class Formulas:
    """`refer` works out a `Lookup` or an `Exists`. No method is given an empty frame.

    Each branch of cases that some row takes is added to `taken`.
    """

    def __init__(
        self,
        context: Context,
        refer: Callable[[typed.Lookup | typed.Exists, Frame], Vector],
        is_cheap: Callable[[Rule], bool],
        taken: set[tuple[Span, int]] | None = None,
    ) -> None:
        self._taken = taken
        self._context = context
        self._refer = refer
        # Chunk after chunk asks about the same hours.
        self._call_calendar = lru_cache(2**16)(partial(calendar_functions.call, context.program.calendar))
        self.scanner = Scanner(context, self.codes)
        self._aggregates = Aggregates(self, GridSums(context.program, self, is_cheap))

    def codes(self, node: typed.Expr, frame: Frame) -> Array:
        return cast(Array, self.values(node, frame))

    def numbers(self, node: typed.Expr, frame: Frame) -> Exact:
        return cast(Exact, self.values(node, frame))

    def site(self, frame: Frame, row: int) -> Site:
        indices = [(variable, int(frame.column(name)[row])) for name, variable in frame.variables.items()]
        return Site(self._context, frame.part, indices)

    def values(self, node: typed.Expr, frame: Frame) -> Vector:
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
                operand = self.numbers(node.operand, frame)
                return -operand if node.operator == "-" else abs(operand)
            case typed.Compare():
                return vectors.compare(
                    node.operator, self.values(node.left, frame), self.values(node.right, frame)
                )
            case typed.Logic():
                return self._logic(node, frame)
            case typed.Cases():
                return self._cases(node, frame)
            case typed.Extreme():
                operands = [self.values(operand, frame) for operand in node.operands]
                return reduce(partial(vectors.extreme, node.operator), operands)
            case typed.Round():
                factors, step = self._factors(node.value, frame), self.step(node.step, frame)
                self._refuse_long(factors, node, frame)
                return rounded_product([*factors, step.reciprocal()], node.mode) * step
            case typed.SquareRoot():
                value, step = self.numbers(node.value, frame), self.step(node.step, frame)
                self.refuse(value.signs() < 0, frame, lambda site: site.negative_root(node))
                return nearest_root(value / (step * step)) * step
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
        assert isinstance(node, typed.Fail)
        raise self.site(frame, 0).error(node.span, node.cause, node.remedy)

    def refuse(self, faulty: Array, frame: Frame, error: Callable[[Site], TariffError]) -> None:
        if faulty.any():
            raise error(self.site(frame, int(faulty.argmax())))

    def _refuse_long(self, operands: Sequence[Exact], node: typed.Expr, frame: Frame) -> None:
        if found := excess(operands, rounded=isinstance(node, typed.Round)):
            raise self.site(frame, found[0]).too_long(node, found[1])

    def _right(self, node: typed.Arithmetic, frame: Frame) -> Exact:
        right = self.numbers(node.right, frame)
        if node.operator == "/" and not (right.numerator.shared and right.numerator.values):
            self.refuse(right.signs() == 0, frame, lambda site: site.zero_divisor(node))
        return right

    def _factors(self, node: typed.Expr, frame: Frame) -> list[Exact]:
        match node:
            case typed.Step() if node.value not in frame.steps:
                return self._factors(node.value, frame)
            case typed.Arithmetic(operator="*"):
                return [*self._factors(node.left, frame), *self._factors(node.right, frame)]
            case typed.Arithmetic(operator="/"):
                return [*self._factors(node.left, frame), self._right(node, frame).reciprocal()]
        return [self.numbers(node, frame)]

    def step(self, node: typed.Expr, frame: Frame) -> Exact:
        """A step to round to, which must be above zero."""
        step = self.numbers(node, frame)
        if not (step.numerator.shared and step.numerator.values > 0):
            self.refuse(step.signs() <= 0, frame, lambda site: site.bad_step(node))
        return step

    def _logic(self, node: typed.Logic, frame: Frame) -> Array:
        result = self.codes(node.left, frame).copy()
        undecided = result.copy() if node.operator == "and" else ~result
        if undecided.any():
            result[undecided] = self.codes(node.right, frame.where(undecided))
        return result

    def _cases(self, node: typed.Cases, frame: Frame) -> Vector:
        pieces, rest = [], frame
        for position, (condition, value) in enumerate(node.branches):
            holds = self.codes(condition, rest)
            if holds.any():
                self._took(node, position)
                taken = rest.where(holds)
                pieces.append((taken.rows_in(frame), self.values(value, taken)))
                if taken is rest:
                    return vectors.assemble(pieces)
                rest = rest.where(~holds)
        if node.otherwise is None:
            raise self.site(rest, 0).no_case(node)
        self._took(node, len(node.branches))
        return vectors.assemble([*pieces, (rest.rows_in(frame), self.values(node.otherwise, rest))])

    def _took(self, node: typed.Cases, position: int) -> None:
        if self._taken is not None:
            self._taken.add((node.span, position))

    def _ticks(self, node: typed.Ticks, frame: Frame) -> Array:
        ticks = self.numbers(node.value, frame) / Exact.constant(node.tick, frame.size)
        self.refuse(~is_whole(ticks), frame, lambda site: site.uneven_move(node))
        counts = to_whole(ticks, "floor").numerator.array(frame.size)
        self.refuse(abs(counts) > MOST_TICKS, frame, lambda site: site.no_such_time(node, OUT_OF_RANGE))
        return counts.astype(np.int64)

    def _calendar(self, node: typed.CalendarCall, frame: Frame) -> Array:
        calendar, kind = self._context.program.calendar, node.type.kind
        operands = [self.codes(operand, frame) for operand in node.operands]
        if node.function == "difference":
            return np.asarray(operands[0] - operands[1])
        if node.function == "shift":
            moved, (low, high) = (
                np.asarray(operands[0] + operands[1]),
                calendar_functions.limits(calendar, kind),
            )
            self.refuse(
                (moved < low) | (moved > high), frame, lambda site: site.no_such_time(node, OUT_OF_RANGE)
            )
            return moved
        index, results = KeyIndex(operands, frame.size), []
        call = partial(self._call_calendar, node.function, kind, node.operands[0].type.kind)
        try:
            for values in zip(*(operand[index.first].tolist() for operand in operands), strict=True):
                results.append(call(values))
        except CalendarError as error:
            raise self.site(frame, index.first[len(results)]).no_such_time(node, str(error)) from None
        return np.array(results, dtype=np.int64).take(index.groups)

    def _aggregate(self, node: typed.Aggregate, frame: Frame) -> Vector:
        return self._aggregates.values(node, frame)
