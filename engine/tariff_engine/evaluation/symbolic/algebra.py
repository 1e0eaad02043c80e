"""The language's own functions in sympy. Each stays as it is until its operands are numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor, isqrt, trunc
from typing import Any

import sympy

from tariff_engine.core.typed import ROUNDING_MODES

_HALF = Fraction(1, 2)
_TO_WHOLE: dict[str, Callable[[Fraction], int]] = {
    "half_away": lambda x: trunc(x + _HALF if x > 0 else x - _HALF),
    "half_even": round,
    "half_up": lambda x: floor(x + _HALF),
    "toward_zero": trunc,
    "away_from_zero": lambda x: ceil(x) if x > 0 else floor(x),
    "floor": floor,
    "ceiling": ceil,
}


def rational(number: Fraction | int) -> Any:
    return sympy.Rational(number.numerator, number.denominator)


def fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _function(name: str, compute: Callable[..., Fraction]) -> Any:
    def evaluate(_: type, *operands: Any) -> Any:
        if all(operand.is_Rational for operand in operands):
            return rational(compute(*map(fraction, operands)))
        return None

    return type(name, (sympy.Function,), {"eval": classmethod(evaluate)})


def _rounding(mode: str) -> Any:
    return _function(f"round_{mode}", lambda value, step: _TO_WHOLE[mode](value / step) * step)


def _root(value: Fraction, step: Fraction) -> Fraction:
    below = isqrt(floor(value / step**2))
    return (below + (value >= ((below + _HALF) * step) ** 2)) * step


ROUND = {mode: _rounding(mode) for mode in ROUNDING_MODES}
EXTREME = {
    "min": _function("min", lambda *values: min(values)),
    "max": _function("max", lambda *values: max(values)),
}
ABSOLUTE = _function("abs", abs)
SQUARE_ROOT = _function("square_root", _root)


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
