"""Whole powers, and how long the result of repeated multiplication may be."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from math import log10
from typing import Any

from tariff_engine.core.function_forms import Algebra, Arguments, Fault, Function, NoFormError, Spreadsheet
from tariff_engine.support.limits import MOST_POWER_DIGITS
from tariff_engine.values.long_integers import power
from tariff_engine.values.types import Type

_MOST_FACTORS = 30  # that a prover is given to multiply out


def digits(factors: Iterable[Fraction]) -> float:
    """About how long their product is, by the longer part of each fraction."""
    return sum(log10(max(abs(factor.numerator), factor.denominator)) for factor in factors)


class Power(Function):
    """`base ^ exponent`. `written` is the exponent, if the formula gives it as a number."""

    name, usage, arity, has_faults = "power", "x ^ n", (2, 2), True

    def __init__(self, written: int | None = None) -> None:
        self._written = written

    def result(self, given: Arguments) -> Type:
        return given.number(0)

    def fault(self, *values: Any) -> Fault | None:
        base, exponent = values
        if exponent.denominator != 1:
            remedy = "Correct the data, or round(...) it. For a root, write square_root(x, 0.0001)."
            return Fault(1, "this power is not a whole number", remedy)
        if base == 0 and exponent < 0:
            return Fault(0, "zero has no negative power", "Correct the data, or say with `if` what applies.")
        if self.length(base, exponent) > MOST_POWER_DIGITS:
            cause = f"this power would give a number of over {MOST_POWER_DIGITS:,} digits"
            return Fault(1, cause, "Correct the data, or round(...) the number that is raised.")
        return None

    def length(self, *values: Any) -> int:
        return int(abs(values[1]) * Fraction(digits(values[:1])))

    def exact(self, *values: Any) -> Any:
        return power(values[0], int(values[1]))

    def solver(self, algebra: Algebra, *terms: Any) -> Any:
        if self._written is None or not 0 < self._written <= _MOST_FACTORS:
            raise NoFormError
        return reduce(algebra.times, [terms[0]] * self._written)

    def excel(self, sheet: Spreadsheet) -> Any:
        return sheet.power()
