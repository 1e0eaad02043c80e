"""`x ^ n`. A small written power is multiplied out; any other is a call."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce

from tariff_engine.compiler.checks.agreement import expect_number
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.whole_numbers import written_number
from tariff_engine.core import typed
from tariff_engine.core.powers import Power
from tariff_engine.support.limits import LARGEST_UNIT_POWER
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span
from tariff_engine.syntax import tree
from tariff_engine.values.types import PLAIN_NUMBER, Type
from tariff_engine.values.units import NUMBER


def check_power(scope: Scope, node: tree.Binary) -> typed.Expr:
    base, exponent = (expect_number(each, "`^`") for each in scope.check_all((node.left, node.right)))
    span, written = node.span, written_number(exponent)
    if exponent.type.unit.dimension:
        cause = f"a power has no unit, but this is in {exponent.type}"
        refuse(exponent.span, cause, f"Divide it by what one step is, as in (... / 1 {exponent.type}).")
    if written is not None and written.denominator != 1:
        refuse(exponent.span, "a power must be a whole number", "For a root, write square_root(x, 0.0001).")
    power = None if written is None else int(written)
    if power is not None and 1 < abs(power) <= LARGEST_UNIT_POWER:
        product = reduce(lambda so_far, _: _combined(span, "*", so_far, base), range(abs(power) - 1), base)
        one = typed.Constant(PLAIN_NUMBER, span, Fraction(1))
        return product if power > 0 else _combined(span, "/", one, product)
    if base.type.unit.dimension and power not in (-1, 0, 1):
        cause = (
            f"a value in {base.type} needs a written power from -{LARGEST_UNIT_POWER} to {LARGEST_UNIT_POWER}"
        )
        refuse(exponent.span, cause, f"Divide the value by 1 {base.type} first, so that it has no unit.")
    of = Type("number", NUMBER.times(base.type.unit, power or 0))
    return typed.Call(of, span, Power(power), (base, exponent))


def _combined(span: Span, operator: str, left: typed.Expr, right: typed.Expr) -> typed.Expr:
    unit = left.type.unit.times(right.type.unit, 1 if operator == "*" else -1)
    return typed.Arithmetic(Type("number", unit), span, operator, left, right)
