"""Whole numbers as keys and indices. They are held as integers, and a formula sees them as plain numbers."""

from __future__ import annotations

from fractions import Fraction

from tariff_engine.core import typed
from tariff_engine.support.limits import LONGEST_KEY
from tariff_engine.support.mistakes import refuse
from tariff_engine.values.types import PLAIN_NUMBER, WHOLE, Type


def key_type(of: Type) -> Type:
    """How a column of this type is held if it is a key, or refers to one."""
    return WHOLE if of == PLAIN_NUMBER else of


def as_number(value: typed.Expr) -> typed.Expr:
    if value.type.kind != "whole":
        return value
    return typed.Measure(PLAIN_NUMBER, value.span, value, Fraction(1))


def as_held(value: typed.Expr) -> typed.Expr:
    """Undo `as_number`. Any other value is left as it is."""
    inner = value
    while isinstance(inner, typed.Step):
        inner = inner.value
    return inner.value if isinstance(inner, typed.Measure) and inner.value.type.kind == "whole" else value


def as_key(value: typed.Expr) -> typed.Expr:
    """A number as a key. One that turns out not to be whole fails, and is never rounded."""
    if (held := as_held(value)).type.kind == "whole":
        return held
    if value.type.unit.dimension:
        remedy = f"Count in whole steps, as in n in 1 to 4, and write n * 1 {value.type} where it is used."
        refuse(
            value.span, f"a number that is a key or an index has no unit, but this is in {value.type}", remedy
        )
    if (number := written_number(value)) is None:
        return typed.Ticks(WHOLE, value.span, value, Fraction(1))
    if number.denominator != 1 or abs(number) >= 10**LONGEST_KEY:
        cause = f"a number that is a key or an index must be whole, with at most {LONGEST_KEY} digits"
        refuse(value.span, cause, "Number the rows 1, 2, 3, and keep this value in a column.")
    return typed.Constant(WHOLE, value.span, int(number))


def written_number(value: typed.Expr) -> Fraction | None:
    """The value of a number that is written out, with or without a minus sign."""
    match value:
        case typed.Constant(value=Fraction() as number):
            return number
        case typed.Unary(operator="-", operand=typed.Constant(value=Fraction() as number)):
            return -number
    return None
