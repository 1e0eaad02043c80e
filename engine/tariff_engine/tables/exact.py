"""Arrays of rationals.

Numerators are int64 while a tracked bound proves that they fit, and Python integers beyond that. The
denominator is positive, and shared by all rows until a division gives each row its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_LIMIT = 2**62
_SHORT_RUN = 256  # terms; a longer run's common denominator may be too large to carry through every term


@dataclass(frozen=True, eq=False)
class Whole:
    """Integers, none larger than `bound`. `values` is an array, or one int that all rows share."""

    values: Any
    bound: int

    @staticmethod
    def of(values: Array | int) -> Whole:
        """Measure the bound, and use int64 if it allows."""
        if isinstance(values, int):
            return Whole(values, abs(values))
        bound = max(int(values.max()), -int(values.min())) if len(values) else 0
        return Whole(values.astype(np.int64 if bound < _LIMIT else object, copy=False), bound)

    @property
    def shared(self) -> bool:
        return isinstance(self.values, int)

    def wide(self) -> Any:
        return self.values if self.shared else self.values.astype(object, copy=False)

    def array(self, size: int) -> Array:
        if self.shared:
            return np.full(size, self.values, dtype=np.int64 if self.bound < _LIMIT else object)
        values: Array = self.values
        return values

    def take(self, rows: Array) -> Whole:
        return self if self.shared else Whole(self.values.take(rows), self.bound)

    def beside(self, other: Whole) -> tuple[Any, Any]:
        """Both sides' values, in a form that numpy can combine."""
        if max(self.bound, other.bound) < _LIMIT:
            return self.values, other.values
        return self.wide(), other.wide()

    def __neg__(self) -> Whole:
        return Whole(-self.values, self.bound)

    def __abs__(self) -> Whole:
        return Whole(abs(self.values), self.bound)

    def __add__(self, other: Whole) -> Whole:
        if self.bound + other.bound < _LIMIT:
            return Whole(self.values + other.values, self.bound + other.bound)
        left, right = self.beside(other)  # two values under the limit cannot overflow
        return Whole.of(left + right)

    def __mul__(self, other: Whole) -> Whole:
        for one, rest in ((self, other), (other, self)):
            if one.shared and one.values == 1:
                return rest
        left, right = self, other
        if not left._product_fits(right):
            left, right = Whole.of(left.values), Whole.of(right.values)  # bounds may have grown loose
            if not left._product_fits(right):
                return Whole.of(left.wide() * right.wide())
        return Whole(left.values * right.values, left.bound * right.bound)

    def __floordiv__(self, other: Whole) -> Whole:
        left, right = self.beside(other)
        if self.bound >= _LIMIT or other.bound >= _LIMIT:
            return Whole.of(left // right)
        return Whole(left // right, self.bound // abs(other.values) + 1 if other.shared else self.bound)

    def _product_fits(self, other: Whole) -> bool:
        return max(self.bound, 1) * max(other.bound, 1) < _LIMIT


ONE = Whole(1, 1)


@dataclass(frozen=True, eq=False)
class Exact:
    numerator: Whole
    denominator: Whole
    size: int

    @staticmethod
    def scaled(numerators: Array, denominator: int = 1) -> Exact:
        return Exact(Whole.of(numerators), Whole.of(denominator), len(numerators))

    @staticmethod
    def constant(value: Fraction | int, size: int) -> Exact:
        return Exact(Whole.of(value.numerator), Whole.of(value.denominator), size)

    @staticmethod
    def of(values: Sequence[Fraction]) -> Exact:
        shared = _small_multiple({value.denominator for value in values})
        if shared:
            numerators = [value.numerator * (shared // value.denominator) for value in values]
            return Exact.scaled(np.array(numerators, dtype=object), shared)
        return Exact(
            Whole.of(np.array([value.numerator for value in values], dtype=object)),
            Whole.of(np.array([value.denominator for value in values], dtype=object)),
            len(values),
        )

    @staticmethod
    def concatenate(parts: Sequence[Exact]) -> Exact:
        size = sum(part.size for part in parts)
        if all(part.denominator.shared for part in parts) and (
            shared := _small_multiple({part.denominator.values for part in parts})
        ):
            return Exact.scaled(
                np.concatenate([part._over(shared).array(part.size) for part in parts]), shared
            )
        numerators = np.concatenate([part.numerator.array(part.size) for part in parts])
        denominators = np.concatenate([part.denominator.array(part.size) for part in parts])
        return Exact(Whole.of(numerators), Whole.of(denominators), size)

    def __len__(self) -> int:
        return self.size

    def take(self, rows: Array) -> Exact:
        return Exact(self.numerator.take(rows), self.denominator.take(rows), len(rows))

    def item(self, row: int) -> Fraction:
        parts = (self.numerator, self.denominator)
        return Fraction(*(part.values if part.shared else int(part.values[row]) for part in parts))

    def tolist(self) -> list[Fraction]:
        numerators, denominators = self.numerator.array(self.size), self.denominator.array(self.size)
        return list(map(Fraction, numerators.tolist(), denominators.tolist()))

    def signs(self) -> Array:
        signs: Array = np.sign(self.numerator.array(self.size)).astype(np.int64, copy=False)
        return signs

    def __neg__(self) -> Exact:
        return Exact(-self.numerator, self.denominator, self.size)

    def __abs__(self) -> Exact:
        return Exact(abs(self.numerator), self.denominator, self.size)

    def __add__(self, other: Exact) -> Exact:
        if self.denominator.shared and other.denominator.shared:
            shared = lcm(self.denominator.values, other.denominator.values)
            return Exact(self._over(shared) + other._over(shared), Whole.of(shared), self.size)
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return Exact(numerator, self.denominator * other.denominator, self.size)._tidy()

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __mul__(self, other: Exact) -> Exact:
        numerator = self.numerator * other.numerator
        return Exact(numerator, self.denominator * other.denominator, self.size)._tidy()

    def __truediv__(self, other: Exact) -> Exact:
        """The caller has made sure that no divisor is zero."""
        divisor = other.numerator
        sign = Whole((1 if divisor.values > 0 else -1) if divisor.shared else other.signs(), 1)
        return self * Exact(other.denominator * sign, abs(divisor), other.size)

    def sums(self, starts: Array) -> Exact:
        """The sum of each run of rows, given where the runs start. No run is empty."""
        shared = self.with_shared_denominator()
        if shared is None:
            lengths = np.diff(starts, append=self.size)
            if lengths.max() <= _SHORT_RUN:
                return self._short_sums(starts, lengths)
            values, ends = self.tolist(), [*starts[1:].tolist(), self.size]
            return Exact.of([_sum(values[start:end]) for start, end in zip(starts, ends, strict=True)])
        numerators = shared.numerator.array(self.size)
        if shared.numerator.bound * self.size >= _LIMIT:
            numerators = numerators.astype(object)
        return Exact.scaled(np.add.reduceat(numerators, starts), shared.denominator.values)

    def _short_sums(self, starts: Array, lengths: Array) -> Exact:
        """Put each run over a common denominator of its own."""
        common = Whole.of(np.lcm.reduceat(self.denominator.wide(), starts))
        terms = self.numerator * (Whole(common.values.repeat(lengths), common.bound) // self.denominator)
        return Exact(Whole.of(np.add.reduceat(terms.wide(), starts)), common, len(starts))._tidy()

    def with_shared_denominator(self) -> Exact | None:
        """The same values over one denominator, unless that would have to be huge."""
        if self.denominator.shared:
            return self
        shared = _small_multiple(set(np.unique(self.denominator.values).tolist()))
        return Exact(self._over(shared), Whole.of(shared), self.size) if shared else None

    def _over(self, denominator: int) -> Whole:
        return self.numerator * (Whole.of(denominator) // self.denominator)

    def _tidy(self) -> Exact:
        """Cancel common factors once per-row denominators are large enough to matter."""
        if self.denominator.shared or self.denominator.bound < 2**24:
            return self
        numerator = Whole(self.numerator.array(self.size), self.numerator.bound)
        top, bottom = numerator.beside(self.denominator)
        common = np.gcd(top, bottom)
        return Exact(Whole.of(top // common), Whole.of(bottom // common), self.size)


def _small_multiple(denominators: set[int]) -> int | None:
    limit = max(_LIMIT, max(denominators, default=0) + 1)
    multiple = 1
    for denominator in denominators:
        multiple = lcm(multiple, denominator)
        if multiple >= limit:
            return None
    return multiple


def _sum(values: list[Fraction]) -> Fraction:
    """Add in halves, so that unlike denominators grow large only in the last few additions."""
    if len(values) <= 8:
        return sum(values, Fraction(0))
    return _sum(values[: len(values) // 2]) + _sum(values[len(values) // 2 :])
