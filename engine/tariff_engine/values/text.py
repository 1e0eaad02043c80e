"""Values as text."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import log
from typing import Any

from tariff_engine.values.calendars import Calendar
from tariff_engine.values.long_integers import quick
from tariff_engine.values.types import Type, Written

PLACES_WHEN_ENDLESS = 12
_PRIME = 2**30 - 35


def decimal_places(number: Fraction) -> int | None:
    """How many places write `number` in full; None if its decimal never ends."""
    twos = (number.denominator & -number.denominator).bit_length() - 1
    rest = number.denominator >> twos
    fives = 0 if rest % 5 else round(log(rest, 5))  # a guess, which is then tested exactly
    if rest % _PRIME != pow(5, fives, _PRIME):  # spares most long numbers the power
        return None
    return max(twos, fives) if rest == _power_like(rest, 5, fives) else None


def _power_like(size: int, base: int, exponent: int) -> Any:
    """In the kind of integer that is quickest at that size."""
    return type(quick(size))(base) ** exponent


def fraction_text(number: Fraction) -> str:
    """As `str` writes a number that is not whole."""
    return f"{quick(number.numerator)!s}/{quick(number.denominator)!s}"


def decimal_text(number: Fraction, least_places: int = 0, grouped: bool = False) -> str:
    """Every digit, with no exponent; an endless decimal is rounded to 12 places."""
    needed = decimal_places(number)
    places = PLACES_WHEN_ENDLESS if needed is None else max(needed, least_places)
    top, bottom = number.as_integer_ratio()
    scale = _power_like(bottom, 10, places)
    digits = (2 * abs(top) * scale + bottom) // (2 * bottom)  # an endless decimal is never at a half
    whole, part = divmod(digits, scale)
    text = (f"{int(whole):,}" if grouped else str(whole)) + (f".{str(part).zfill(places)}" if places else "")
    return f"-{text}" if top < 0 and digits else text


def least_places(of: Type) -> int:
    return 2 if of.unit.name == "USD" else 0


def show_value(value: Written, of: Type, calendar: Calendar, spellings: Sequence[str] = ()) -> str:
    """For people: in the type's own unit, which is named; `...` marks a decimal that was cut."""
    if isinstance(value, str):
        return value
    if of.kind == "number":
        number = Fraction(value) / of.unit.scale
        text = decimal_text(number, least_places(of), grouped=True)
        text += "..." if decimal_places(number) is None else ""
        return text + {"number": "", "ratio": "", "%": "%"}.get(of.unit.name, f" {of.unit.name}")
    if of.kind == "whole":
        return str(value)
    if of.kind == "boolean":
        return "true" if value else "false"
    return spellings[int(value)] if of.kind == "text" else of.grain.label(calendar, int(value))
