"""Arrays of rationals.

The denominator is positive, and shared by all rows until a division gives each row its own.
Arithmetic broadcasts as numpy's does, so it also serves values that were `reshaped` to two dimensions.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm, prod

import numpy as np

from tariff_engine.tables.totals import exact_sum, total_to_show
from tariff_engine.tables.whole import LIMIT, Array, Whole
from tariff_engine.values.long_integers import LONG, lowest_terms, reduced_fraction, series_in_lowest_terms

__all__ = ["Array", "Exact"]

_STILL_QUICK = LONG**2
_SHORT_RUN = 256  # terms; a longer run's common denominator may be too large to carry through every term


@dataclass(frozen=True, eq=False)
class Exact:
    numerator: Whole
    denominator: Whole
    size: int
    is_lowest: bool = False  # known to be in lowest terms, which takes long to find out for long numbers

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
            top = Whole.of(np.array(numerators, dtype=object))
            return Exact(top, Whole.of(shared), len(values), is_lowest=len(values) == 1)
        return Exact(
            Whole.of(np.array([value.numerator for value in values], dtype=object)),
            Whole.of(np.array([value.denominator for value in values], dtype=object)),
            len(values),
            is_lowest=True,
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
        if any(part.is_long and part.is_lowest for part in parts):
            parts = [part._lowest() if part._reduces_quickly else part for part in parts]
        numerators = np.concatenate([part.numerator.array(part.size) for part in parts])
        denominators = np.concatenate([part.denominator.array(part.size) for part in parts])
        return Exact(Whole.of(numerators), Whole.of(denominators), size, all(p.is_lowest for p in parts))

    def __len__(self) -> int:
        return self.size

    def take(self, rows: Array) -> Exact:
        return Exact(self.numerator.take(rows), self.denominator.take(rows), len(rows), self.is_lowest)

    def arranged(self, arrange: Callable[[Array], Array], size: int) -> Exact:
        """The `size` rows that `arrange` makes of each array."""
        return Exact(
            self.numerator.arranged(arrange), self.denominator.arranged(arrange), size, self.is_lowest
        )

    def reshaped(self, shape: tuple[int, int]) -> Exact:
        numerator = Whole(self.numerator.array(self.size).reshape(shape), self.numerator.bound)
        return Exact(numerator, self.denominator.arranged(lambda values: values.reshape(shape)), self.size)

    def rows(self, rows: slice | Array) -> Exact:
        """Like `take`, for a slice too, and for rows of reshaped values. The numerator is not shared."""
        numerator = self.numerator.arranged(lambda values: values[rows])
        return Exact(numerator, self.denominator.arranged(lambda values: values[rows]), numerator.values.size)

    def flattened(self, shape: tuple[int, int]) -> Exact:
        """Reshaped values, broadcast to `shape` and laid row after row."""

        def flat(values: Array) -> Array:
            return (values if values.shape == shape else np.broadcast_to(values, shape)).ravel()

        return self.arranged(flat, prod(shape))

    def item(self, row: int) -> Fraction:
        parts = (self.numerator, self.denominator)
        return self._maker()(*(part.values if part.shared else int(part.values[row]) for part in parts))

    def tolist(self) -> list[Fraction]:
        return list(self._long_fractions) if self.is_long else self._fractions()

    def _fractions(self) -> list[Fraction]:
        numerators, denominators = self.numerator.array(self.size), self.denominator.array(self.size)
        tops, bottoms = numerators.tolist(), denominators.tolist()
        if self.is_long and not self.is_lowest:
            return [
                reduced_fraction(*pair) for pair in series_in_lowest_terms(zip(tops, bottoms, strict=True))
            ]
        return list(map(self._maker(), tops, bottoms))

    _long_fractions = cached_property(_fractions)  # a result is both written and added up

    @property
    def is_long(self) -> bool:
        return self.denominator.bound >= LONG

    @property
    def _reduces_quickly(self) -> bool:
        return self.is_lowest or self.denominator.bound < _STILL_QUICK

    def _maker(self) -> Callable[[int, int], Fraction]:
        if not self.is_long:
            return Fraction
        return reduced_fraction if self.is_lowest else lambda *parts: reduced_fraction(*lowest_terms(*parts))

    def signs(self) -> Array:
        signs: Array = np.sign(self.numerator.array(self.size)).astype(np.int64, copy=False)
        return signs

    def magnitudes(self) -> Array:
        """In proportion to the absolute values, in a form that numpy can sort."""
        if shared := self.with_shared_denominator():
            return abs(shared.numerator.array(self.size))
        return abs(np.array(self.tolist(), dtype=object))

    def __neg__(self) -> Exact:
        return Exact(-self.numerator, self.denominator, self.size, self.is_lowest)

    def __abs__(self) -> Exact:
        return Exact(abs(self.numerator), self.denominator, self.size, self.is_lowest)

    def __add__(self, other: Exact) -> Exact:
        if self._is_lopsided(other):
            return self._as_fractions(operator.add, other)
        left, right, denominator = self._alike(other)
        return Exact(left + right, denominator, self.size)._tidy()

    def __sub__(self, other: Exact) -> Exact:
        if self._is_lopsided(other):
            return self._as_fractions(operator.sub, other)
        left, right, denominator = self._alike(other)
        return Exact(left - right, denominator, self.size)._tidy()

    def __mul__(self, other: Exact) -> Exact:
        if self.is_long and other.numerator.shared and other.denominator.shared and other.item(0) == 1:
            return self
        if self._is_lopsided(other):
            return self._as_fractions(operator.mul, other)
        top, under = _cancelled(self.numerator, other.denominator)
        factor, bottom = _cancelled(other.numerator, self.denominator)
        return Exact(top * factor, bottom * under, self.size)._tidy()

    def _is_lopsided(self, other: Exact) -> bool:
        """Whether just one is long, and worth keeping in lowest terms. Fractions do so in linear time."""
        if self.is_long == other.is_long:
            return False
        long = self if self.is_long else other
        if self.size == 1 == other.size:
            return long._reduces_quickly
        parts = (self.numerator, self.denominator, other.numerator, other.denominator)
        is_flat = all(part.shared or part.values.shape == (self.size,) for part in parts)
        return is_flat and self.size == other.size and long.is_lowest and not long.denominator.shared

    def _as_fractions(self, operation: Callable[[Fraction, Fraction], Fraction], other: Exact) -> Exact:
        return Exact.of(list(map(operation, self.tolist(), other.tolist())))

    def __truediv__(self, other: Exact) -> Exact:
        return self * other.reciprocal()

    def reciprocal(self) -> Exact:
        """The caller has made sure that no value is zero."""
        if self.numerator.shared:
            sign = Whole(1 if self.numerator.values > 0 else -1, 1)
        elif (signs := self.signs()).min() > 0 and not self.denominator.shared:
            return Exact(self.denominator, self.numerator, self.size, self.is_lowest)  # nothing is copied
        else:
            sign = Whole(signs, 1)
        return Exact(self.denominator * sign, abs(self.numerator), self.size)

    def extreme(self, choose: np.ufunc, other: Exact) -> Exact:
        """`choose` is `np.minimum` or `np.maximum`."""
        left, right, denominator = self._alike(other)
        if left.shared and right.shared:
            left = Whole(left.array(self.size), left.bound)
        chosen = choose(*left.beside(right))
        if denominator.shared:
            return Exact(Whole(chosen, max(left.bound, right.bound)), denominator, self.size)
        own = chosen == left.values
        numerator = self.numerator.where(own, other.numerator)
        return Exact(numerator, self.denominator.where(own, other.denominator), self.size)

    def sums(self, starts: Array) -> Exact:
        """The sum of each run of rows, given where the runs start. No run is empty."""
        shared = self.with_shared_denominator()
        if shared is None:
            lengths = np.diff(starts, append=self.size)
            if lengths.max() <= _SHORT_RUN:
                return self._short_sums(starts, lengths)
            values, ends = self.tolist(), [*starts[1:].tolist(), self.size]
            return Exact.of([exact_sum(values[start:end]) for start, end in zip(starts, ends, strict=True)])
        numerators = shared.numerator.array(self.size)
        if shared.numerator.bound * self.size >= LIMIT:
            numerators = numerators.astype(object)
        return Exact.scaled(np.add.reduceat(numerators, starts), shared.denominator.values)

    def total_to_show(self) -> tuple[Fraction, bool]:
        """As `totals.total_to_show`."""
        if self.size and self.denominator.bound < LIMIT and (shared := self.with_shared_denominator()):
            return shared.sums(np.array([0])).item(0), True
        return total_to_show(self.tolist())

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

    def _alike(self, other: Exact) -> tuple[Whole, Whole, Whole]:
        """Both numerators over one denominator, and that."""
        if self.denominator.shared and other.denominator.shared:
            if self.denominator.values == other.denominator.values:
                return self.numerator, other.numerator, self.denominator
            shared = lcm(self.denominator.values, other.denominator.values)
            return self._over(shared), other._over(shared), Whole.of(shared)
        mine, theirs = self.denominator, other.denominator
        return self.numerator * theirs, other.numerator * mine, mine * theirs

    def _over(self, denominator: int) -> Whole:
        if self.denominator.shared:
            return self.numerator * Whole.of(denominator // self.denominator.values)
        return self.numerator * (Whole.of(denominator) // self.denominator)

    def _tidy(self) -> Exact:
        """Cancel common factors once per-row denominators are large enough to matter."""
        return self if self.denominator.shared or self.denominator.bound < 2**24 else self._lowest()

    def _lowest(self) -> Exact:
        if self.is_lowest:
            return self
        numerator = Whole(self.numerator.array(self.size), self.numerator.bound)
        top, bottom = numerator.beside(self.denominator)
        if self.is_long:
            top, bottom = np.frompyfunc(lowest_terms, 2, 2)(top, bottom)
        else:
            common = np.gcd(top, bottom)
            top, bottom = top // common, bottom // common
        return Exact(Whole.of(top), Whole.of(bottom), self.size, is_lowest=True)


def _cancelled(numerator: Whole, denominator: Whole) -> tuple[Whole, Whole]:
    if numerator.shared and denominator.shared:
        common = gcd(numerator.values, denominator.values)
        return Whole.of(numerator.values // common), Whole.of(denominator.values // common)
    return numerator, denominator


def _small_multiple(denominators: set[int]) -> int | None:
    """The least common multiple, if it is under the limit or is one of the denominators.

    Not if several are long, as a balance's are from day to day: all would grow as long as the longest.
    """
    multiple = max(denominators, default=1)
    if multiple >= LONG and sum(each >= LONG for each in denominators) > 1:
        return None
    for denominator in denominators:
        if multiple % denominator and (
            multiple >= LIMIT or (multiple := lcm(multiple, denominator)) >= LIMIT
        ):
            return None
    return multiple
