"""Arrays of integers: int64 while a tracked bound proves that they fit, and Python integers beyond that."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
LIMIT = 2**62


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
        return Whole(values.astype(np.int64 if bound < LIMIT else object, copy=False), bound)

    @property
    def shared(self) -> bool:
        return isinstance(self.values, int)

    def wide(self) -> Any:
        return self.values if self.shared else self.values.astype(object, copy=False)

    def array(self, size: int) -> Array:
        if self.shared:
            return np.full(size, self.values, dtype=np.int64 if self.bound < LIMIT else object)
        values: Array = self.values
        return values

    def take(self, rows: Array) -> Whole:
        return self if self.shared else Whole(self.values.take(rows), self.bound)

    def arranged(self, arrange: Callable[[Array], Array]) -> Whole:
        return self if self.shared else Whole(arrange(self.values), self.bound)

    def beside(self, other: Whole) -> tuple[Any, Any]:
        """Both sides' values, in a form that numpy can combine."""
        if max(self.bound, other.bound) < LIMIT:
            return self.values, other.values
        return self.wide(), other.wide()

    def where(self, mask: Array, other: Whole) -> Whole:
        """Its own values where `mask` holds, and elsewhere the other's."""
        bound = max(self.bound, other.bound)
        kind = np.int64 if bound < LIMIT else object
        return Whole(np.where(mask, np.asarray(self.values, kind), np.asarray(other.values, kind)), bound)

    def __neg__(self) -> Whole:
        return Whole(-self.values, self.bound)

    def __abs__(self) -> Whole:
        return Whole(abs(self.values), self.bound)

    def __add__(self, other: Whole) -> Whole:
        if self.bound + other.bound < LIMIT:
            return Whole(self.values + other.values, self.bound + other.bound)
        left, right = self.beside(other)  # two values under the limit cannot overflow
        return Whole.of(left + right)

    def __sub__(self, other: Whole) -> Whole:
        if self.bound + other.bound < LIMIT:
            return Whole(self.values - other.values, self.bound + other.bound)
        left, right = self.beside(other)
        return Whole.of(left - right)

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
        if self.bound >= LIMIT or other.bound >= LIMIT:
            return Whole.of(left // right)
        return Whole(left // right, self.bound // abs(other.values) + 1 if other.shared else self.bound)

    def _product_fits(self, other: Whole) -> bool:
        return max(self.bound, 1) * max(other.bound, 1) < LIMIT


ONE = Whole(1, 1)
