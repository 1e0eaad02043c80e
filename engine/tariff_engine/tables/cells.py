"""One value, as people write it: in a data cell, a rule, a reference table or on the command line."""

from __future__ import annotations

import re
from fractions import Fraction

from tariff_engine.support.limits import LONGEST_KEY
from tariff_engine.support.problems import listing, suggest
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.names import fold
from tariff_engine.values.types import Type, Written
from tariff_engine.values.units import Unit

__all__ = ["CellError", "parse_value"]

LONGEST_NUMBER = 100
LARGEST_EXPONENT = 100
# The exact results of one run, which may be long fractions, can be the inputs of another.
LONGEST_FRACTION = 4000

_BOOLEANS = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
_FRACTION = re.compile(r"-?[0-9]+/0*[1-9][0-9]*")
_NUMBER = re.compile(
    r"""(?P<before>[-+$( ]*)
    (?P<digits>(?:[1-9][0-9]{0,2}(?P<mark>[, '])[0-9]{3}(?:(?P=mark)[0-9]{3})*|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)
    (?:[eE](?P<exponent>[-+]?[0-9]+))?
    (?P<after>[-%) ]*)""",
    re.VERBOSE,
)
_SIGNS = {("", ""): 1, ("+", ""): 1, ("-", ""): -1, ("", "-"): -1, ("(", ")"): -1}
# Typographic minus signs and apostrophes, and the full-width forms that Asian keyboards type.
_PLAIN = {0x2212: "-", 0x2013: "-", 0x2019: "'"} | {
    code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)
}


def parse_value(text: str, of: Type, calendar: Calendar) -> Written:
    """Read `text` as a value of a type, or raise `CellError`. A number in `of.unit` comes in base units."""
    text = text.strip()
    if not text:
        raise CellError("the value is blank", "Give a value.")
    if of.kind == "number":
        return _number(text, of.unit)
    if of.kind == "whole":
        return _whole(text, of.unit)
    if of.kind == "text":
        return _choice(text, of.choices) if of.choices else text
    if of.kind == "boolean":
        if fold(text) not in _BOOLEANS:
            raise CellError(f"{quoted(text)} is neither true nor false", "Write true or false, or yes or no.")
        return _BOOLEANS[fold(text)]
    return of.grain.parse(calendar, text)


def _choice(text: str, choices: tuple[str, ...]) -> str:
    if fold(text) not in map(fold, choices):
        allowed = listing((f"`{choice}`" for choice in choices), "or")
        raise CellError(f"{quoted(text)} is not {allowed}", suggest(text, choices, "Write one of these."))
    return text


def _whole(text: str, unit: Unit) -> int:
    number = _number(text, unit)
    if number.denominator != 1:
        remedy = "A number that is a key must be whole. Number the rows, and give this value its own column."
        raise CellError(f"{quoted(text)} is not a whole number", remedy)
    if abs(number) >= 10**LONGEST_KEY:
        remedy = f"Keep to {LONGEST_KEY} digits, or give the column the type `text`."
        raise CellError(f"{quoted(text)} is too long for a number that is a key", remedy)
    return int(number)


def _number(text: str, unit: Unit) -> Fraction:
    plain = " ".join(text.split()).translate(_PLAIN)
    if unit.dimension:
        plain = plain.removesuffix(f" {unit.name}")
    if len(plain) <= LONGEST_FRACTION and _FRACTION.fullmatch(plain):
        return Fraction(plain) * unit.scale
    if len(plain) > LONGEST_NUMBER:
        raise CellError(
            f"{quoted(text)} is too long for a number", f"Use at most {LONGEST_NUMBER} characters."
        )
    match = _NUMBER.fullmatch("$0" if plain in ("$-", "$ -") else plain)  # Excel's accounting format
    if match is None:
        raise _not_a_number(text, unit)
    before, after = match["before"].replace(" ", ""), match["after"].replace(" ", "")
    sign = _SIGNS.get((before.replace("$", "", 1), after.replace("%", "", 1)))
    if sign is None:
        raise _not_a_number(text, unit)
    if "$" in before and not unit.name.startswith("USD"):
        raise CellError(f"{quoted(text)} is in dollars, but the unit here is {unit.name}", _bare(unit))
    if "%" in after and unit.dimension:
        raise CellError(f"{quoted(text)} is a percentage, but the unit here is {unit.name}", _bare(unit))
    exponent = int(match["exponent"] or 0)
    if abs(exponent) > LARGEST_EXPONENT:
        remedy = f"Keep the exponent between -{LARGEST_EXPONENT} and {LARGEST_EXPONENT}."
        raise CellError(f"{quoted(text)} is too large or too small", remedy)
    scale = Fraction(1, 100) if "%" in after else unit.scale
    return sign * Fraction(re.sub("[, ']", "", match["digits"])) * Fraction(10) ** exponent * scale


def _not_a_number(text: str, unit: Unit) -> CellError:
    if re.fullmatch(r"[-+]?[0-9.]*,[0-9]+", text):
        remedy = "Write decimals with a point, as in 1234.5; a comma only separates thousands."
        return CellError(f"the comma in {quoted(text)} does not separate thousands", remedy)
    return CellError(f"{quoted(text)} is not a number", _bare(unit))


def _bare(unit: Unit) -> str:
    return f"Write the number{f' of {unit.name}' if unit.dimension else ''} alone, such as 1234.5."
