"""The rounding modes. The evaluators and provers work each one out from the directions stated here."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from typing import Literal

Direction = Literal["up", "down", "even"]  # up is toward plus infinity; even is for halves of either sign


@dataclass(frozen=True)
class Mode:
    name: str
    words: str
    nearest: bool  # if so, the directions apply to exact halves only
    positive: Direction
    negative: Direction
    excel: str  # `{0}` as a whole number

    @property
    def is_symmetric(self) -> bool:
        """Whether round(-x) is -round(x)."""
        return self.positive != self.negative or self.positive == "even"

    def to_whole(self, number: Fraction) -> int:
        direction = self.negative if number < 0 else self.positive
        if direction == "even" or (self.nearest and number.denominator != 2):
            return round(number)
        return ceil(number) if direction == "up" else floor(number)


HALF_AWAY = Mode("half_away", "halves away from zero", True, "up", "down", "ROUND({0},0)")
FLOOR = Mode("floor", "down", False, "down", "down", "INT({0})")
_TO_EVEN = "IF(ABS({0}-TRUNC({0}))=0.5,2*ROUND({0}/2,0),ROUND({0},0))"
ROUNDING_MODES = {
    mode.name: mode
    for mode in (
        HALF_AWAY,
        Mode("half_even", "halves to even", True, "even", "even", _TO_EVEN),
        Mode("half_up", "halves up", True, "up", "up", "INT({0}+0.5)"),
        Mode("toward_zero", "toward zero", False, "down", "up", "ROUNDDOWN({0},0)"),
        Mode("away_from_zero", "away from zero", False, "up", "down", "ROUNDUP({0},0)"),
        FLOOR,
        Mode("ceiling", "up", False, "up", "up", "(-INT(-{0}))"),
    )
}
