"""Values as text."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import log

from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type, Written

PLACES_WHEN_ENDLESS = 12


def decimal_places(number: Fraction) -> int | None:
    """How many places write `number` in full; None if its decimal never ends."""
    twos = (number.denominator & -number.denominator).bit_length() - 1
    rest = number.denominator >> twos
    fives = 0 if rest % 5 else round(log(rest, 5))  # a guess, which is then tested exactly
    return max(twos, fives) if rest == 5**fives else None


def decimal_text(number: Fraction, least_places: int = 0, grouped: bool = False) -> str:
    """Every digit, with no exponent; an endless decimal is rounded to 12 places."""
    needed = decimal_places(number)
    places = PLACES_WHEN_ENDLESS if needed is None else max(needed, least_places)
    digits = round(abs(number) * 10**places)
    whole, part = divmod(digits, 10**places)
    text = (f"{whole:,}" if grouped else str(whole)) + (f".{part:0{places}d}" if places else "")
    return f"-{text}" if number < 0 and digits else text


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
