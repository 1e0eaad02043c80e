"""The types of the language.

In evaluation a number is a rational in base units, a boolean is a bool, and all else is an integer:
text is a code in the dataset's `Words`, and times are counted as `grains` describes.
A `count` is a whole number on its way into or out of the calendar; no rule has that type.
A `whole` is a number that is a key or an index, and so is held as an integer.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tariff_engine.support.problems import Span
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain, GrainName
from tariff_engine.values.units import NUMBER, Unit, parse_unit

Kind = Literal["number", "boolean", "text", "count", "whole"] | GrainName
NAMED_KINDS: dict[str, Kind] = {"boolean": "boolean", "text": "text"}
NAMED_KINDS |= {name: grain.name for name, grain in grains.GRAINS.items()}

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
        return self.kind in grains.GRAINS

    @property
    def grain(self) -> Grain:
        """Only a type that `is_time` has one."""
        return grains.GRAINS[self.kind]

    @property
    def dates_rules(self) -> bool:
        return self.is_time and self.grain.dates_rules

    @property
    def has_clock(self) -> bool:
        return self.is_time and self.grain.has_clock

    def is_a(self, grain: Grain) -> bool:
        return self.kind == grain.name

    def matches(self, other: Type) -> bool:
        return self.kind == other.kind and self.unit.dimension == other.unit.dimension

    def __str__(self) -> str:
        return self.unit.name if self.kind in ("number", "whole") else self.kind


BOOLEAN = Type("boolean")
TEXT = Type("text")
DAY = Type(grains.DAY.name)
PLAIN_NUMBER = Type("number")
WHOLE = Type("whole")


def parse_type(text: str, span: Span | None = None, own_units: Collection[str] = ()) -> Type:
    """A kind's name, or else a unit. So `day` is a date, and `days` a number of them."""
    if text in NAMED_KINDS and not (text in grains.UNRESERVED and text in own_units):
        return Type(NAMED_KINDS[text])
    return Type("number", parse_unit(text, span, own_units))
