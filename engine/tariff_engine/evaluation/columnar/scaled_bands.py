"""Formulas over a grid whose values are all whole multiples of one fraction.

Their bounds are known before any cell is worked out. So each step runs in 32 bits where those will do, and in
place, and a constant factor costs nothing. Each operation gives None if 64 bits might not do.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.whole import LIMIT, Whole

_ONE = np.ones((1, 1), dtype=np.int32)


@dataclass(frozen=True, eq=False)
class Scaled:
    """`scale` times integers that are no larger than `bound`, in arrays that broadcast to rows by times."""

    integers: Callable[[slice], Array]
    bound: int
    scale: Fraction
    is_fresh: bool = True  # whether each array is made anew, and so may be overwritten
    is_constant: bool = False  # and so equal to `scale`

    @staticmethod
    def constant(value: Fraction) -> Scaled:
        return Scaled(lambda rows: _ONE, 1, value, is_fresh=False, is_constant=True)

    def __call__(self, rows: slice) -> Exact:
        if self.is_constant:
            return Exact.constant(self.scale, 1)
        integers = self.integers(rows).astype(np.int64, copy=False)
        whole = Exact(Whole(integers, self.bound), Whole.of(1), integers.size)
        return whole * Exact.constant(self.scale, integers.size)

    def narrow(self, rows: slice) -> Exact:
        """The same values, to be held and not worked with: in 32 bits if those will do."""
        top = self.scale.numerator
        if self.is_constant or max(self.bound, 1) * abs(top) >= 2**31:
            return self(rows)
        integers = np.multiply(self.integers(rows), top, dtype=np.int32, casting="unsafe")
        return Exact(Whole(integers, self.bound * abs(top)), Whole.of(self.scale.denominator), integers.size)

    def sums(self, rows: slice, length: int, low: Array, high: Array) -> Array:
        """Of the integers of each row, from column `low` up to `high`."""
        cells, shape = self.integers(rows), (len(low), length)
        cells = (cells if cells.shape == shape else np.broadcast_to(cells, shape)).ravel()
        edges = np.empty((len(low), 2), dtype=np.int64)
        edges[:, 0], edges[:, 1] = low, high
        edges += np.arange(0, len(cells), length)[:, None]
        kind = np.promote_types(cells.dtype, kind_for(self.bound * length))
        return np.add.reduceat(cells[: edges[-1, 1]], edges.ravel()[:-1], dtype=kind)[::2]

    def times(self, factor: Fraction) -> Scaled:
        return replace(self, scale=self.scale * factor)

    def combined(self, operator: str, other: Scaled) -> Scaled | None:
        if max(max(abs(each.scale.numerator), each.scale.denominator) for each in (self, other)) >= LIMIT:
            return None
        if operator == "/":
            return self.times(1 / other.scale) if other.is_constant and other.scale else None
        if operator == "*":
            return self._product(other)
        return self._plus(other if operator == "+" else other.times(Fraction(-1)))

    def _product(self, other: Scaled) -> Scaled | None:
        for one, rest in ((self, other), (other, self)):
            if one.is_constant:
                return rest.times(one.scale)
        return _combined(np.multiply, self, other, self.bound * other.bound, self.scale * other.scale)

    def _plus(self, other: Scaled) -> Scaled | None:
        one, two = self.scale, other.scale
        if not one or not two:
            return self if one else other
        scale = Fraction(gcd(one.numerator, two.numerator), lcm(one.denominator, two.denominator))
        scale = scale if one > 0 else -scale
        left, right = self._multiplied(int(one / scale)), other._multiplied(abs(int(two / scale)))
        operation = np.add if two / scale > 0 else np.subtract
        return left and right and _combined(operation, left, right, left.bound + right.bound, scale)

    def rounded(self, step: Fraction) -> Scaled | None:
        """To the nearest multiple of `step`, halves away from zero."""
        steps = self.scale / step
        if steps.denominator == 1:
            return self
        doubling = 1 + steps.denominator % 2
        top, bottom = self._multiplied(abs(steps.numerator) * doubling), steps.denominator * doubling
        if top is None or top.bound + bottom >= LIMIT:
            return None
        kind = kind_for(top.bound + bottom)

        def integers(rows: slice) -> Array:
            values = top.integers(rows).astype(kind, copy=not top.is_fresh)
            values += values >> (8 * values.itemsize - 1)  # one less if negative
            values += bottom // 2
            values //= bottom
            return values

        return Scaled(integers, top.bound // bottom + 1, step if steps > 0 else -step)

    def _multiplied(self, factor: int) -> Scaled | None:
        """Its integers times a positive factor. The caller sees to the scale."""
        if factor == 1:
            return self
        if factor >= LIMIT:
            return None
        array = np.full((1, 1), factor, dtype=kind_for(factor))
        by = Scaled(lambda rows: array, factor, Fraction(1), is_fresh=False)
        return _combined(np.multiply, self, by, self.bound * factor, self.scale)


def kind_for(bound: int) -> type[np.signedinteger]:
    return np.int32 if bound < 2**31 else np.int64


def _combined(operation: np.ufunc, left: Scaled, right: Scaled, bound: int, scale: Fraction) -> Scaled | None:
    if bound >= LIMIT:
        return None
    kind = kind_for(max(bound, left.bound, right.bound))

    def integers(rows: slice) -> Array:
        one, two = left.integers(rows), right.integers(rows)
        shape, out = (max(len(one), len(two)), max(one.shape[1], two.shape[1])), None
        for operand, array in ((right, two), (left, one)):
            if operand.is_fresh and array.shape == shape and array.dtype == kind:
                out = array
        result: Array = operation(one, two, out=out, dtype=kind)
        return result

    return Scaled(integers, bound, scale)
