"""The types of the language.

In evaluation a number is a rational in base units, a boolean is a bool, and all else is an integer:
text is a code in the dataset's `Words`, and the time kinds are counted as `calendars` describes.
A `count` is a whole number on its way into or out of the calendar; no rule has that type.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tariff_engine.support.problems import Span
from tariff_engine.values.units import NUMBER, Unit, parse_unit

Kind = Literal["number", "boolean", "text", "time", "hour", "day", "month", "season", "count"]
TIME_KINDS: tuple[Kind, ...] = ("time", "hour", "day", "month", "season")  # finest first
NAMED_KINDS: tuple[Kind, ...] = ("boolean", "text", *TIME_KINDS)

Value = Fraction | int | bool
Written = Value | str  # a value whose text, if it is text, has no code yet


@dataclass(frozen=True)
class Type:
    """`table` names the one-key table that the value is a key of, so that `tcc.mw` can be looked up."""

    kind: Kind
    unit: Unit = NUMBER
    table: str | None = None
    choices: tuple[str, ...] = ()

    @property
    def is_time(self) -> bool:
        return self.kind in TIME_KINDS

    def matches(self, other: Type) -> bool:
        return self.kind == other.kind and self.unit.dimension == other.unit.dimension

    def __str__(self) -> str:
        return self.unit.name if self.kind == "number" else self.kind


BOOLEAN = Type("boolean")
TEXT = Type("text")
DAY = Type("day")
PLAIN_NUMBER = Type("number")


def parse_type(text: str, span: Span | None = None, own_units: Collection[str] = ()) -> Type:
    """A kind's name, or else a unit. So `day` is a date, and `days` a number of them."""
    if text in NAMED_KINDS:
        return Type(text)
    return Type("number", parse_unit(text, span, own_units))


_AUTOCORRECTED = {0x2018: "'", 0x2019: "'", 0x201C: '"', 0x201D: '"', 0x2013: "-", 0x2026: "..."}


def fold(text: str) -> str:
    """The form in which names are compared: case, spacing and autocorrected signs do not matter."""
    plain = text if text.isascii() else unicodedata.normalize("NFC", text).translate(_AUTOCORRECTED)
    return " ".join(plain.split()).casefold()
