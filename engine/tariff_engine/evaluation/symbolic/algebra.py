"""The language's own functions in sympy. Each stays as it is until its operands are numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import floor
from typing import Any

import sympy

_FUNCTIONS: dict[str, Any] = {}


def rational(number: Fraction | int) -> Any:
    return sympy.Rational(number.numerator, number.denominator)


def fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def applied(name: str, compute: Callable[..., Any], terms: Sequence[Any]) -> Any:
    """`compute`, as the sympy function `name` of some numbers."""

    def evaluate(_: type, *operands: Any) -> Any:
        if all(operand.is_Rational for operand in operands):
            return rational(compute(*map(fraction, operands)))
        return None

    if name not in _FUNCTIONS:
        _FUNCTIONS[name] = type(name, (sympy.Function,), {"eval": classmethod(evaluate)})
    return _FUNCTIONS[name](*terms)


def apportion(total: int, weights: Sequence[Fraction]) -> list[int]:
    """Whole shares of `total`; what rounding down leaves goes to the largest remainders, earlier first."""
    if total <= 0:
        return [-share for share in apportion(-total, weights)] if total else [0] * len(weights)
    all_weight = sum(weights)
    quotas = [total * weight / all_weight for weight in weights]
    shares = [floor(quota) for quota in quotas]
    for position in sorted(range(len(quotas)), key=lambda at: shares[at] - quotas[at])[: total - sum(shares)]:
        shares[position] += 1
    return shares


def reaching_caps(size: Fraction, weights: Sequence[Fraction], caps: Sequence[int]) -> dict[int, int]:
    """The caps that are reached, by position, when what they cut off is shared again until none is over."""
    reached: dict[int, int] = {}
    while True:
        free = [at for at, weight in enumerate(weights) if weight and at not in reached]
        left, all_weight = size - sum(reached.values()), sum(weights[at] for at in free)
        over = {at: caps[at] for at in free if left * weights[at] >= caps[at] * all_weight}
        if not over:
            return reached
        reached |= over
