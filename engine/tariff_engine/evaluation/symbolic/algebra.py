"""The language's own functions in sympy. Each stays as it is until its operands are numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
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
