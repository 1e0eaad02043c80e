"""Units of measure. Values are held in base units (USD, MW, h); a unit's scale converts exactly."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from tariff_engine.support.limits import LONGEST_UNIT
from tariff_engine.support.problems import Problem, Span, TariffError, respell, suggest

Dimension = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Unit:
    name: str
    dimension: Dimension
    scale: Fraction = Fraction(1)

    @property
    def is_money(self) -> bool:
        return self.dimension == BUILT_IN["USD"].dimension

    def times(self, other: Unit, power: int = 1) -> Unit:
        """The base unit of this times `other` to the `power`."""
        return _times(self.dimension, other.dimension, power)


@lru_cache(maxsize=1024)
def _times(left: Dimension, right: Dimension, power: int) -> Unit:
    powers = Counter(dict(left))
    powers.update({base: exponent * power for base, exponent in right})
    return base_unit(powers)


def base_unit(powers: Mapping[str, int]) -> Unit:
    dimension = tuple(sorted((base, power) for base, power in powers.items() if power))
    above = _product({base: power for base, power in dimension if power > 0})
    below = _product({base: -power for base, power in dimension if power < 0})
    return Unit(f"{above or '1'}/{below}" if below else above or "number", dimension)


def _product(powers: dict[str, int]) -> str:
    if powers.get("MW") == powers.get("h") == 1:
        powers = {"MWh": 1} | {base: power for base, power in powers.items() if base not in ("MW", "h")}
    return "-".join(base if power == 1 else f"{base}^{power}" for base, power in powers.items())


def _family(powers: Mapping[str, int], scales: Mapping[str, int | str]) -> dict[str, Unit]:
    return {name: Unit(name, base_unit(powers).dimension, Fraction(scale)) for name, scale in scales.items()}


# Days and months vary in length, so neither converts to hours.
BUILT_IN = {
    **_family({}, {"number": 1, "ratio": 1, "%": "1/100"}),
    **_family({"USD": 1}, {"USD": 1, "cent": "1/100", "cents": "1/100", "kUSD": 10**3, "MUSD": 10**6}),
    **_family({"MW": 1}, {"kW": "1/1000", "MW": 1, "GW": 1000}),
    **_family({"MW": 1, "h": 1}, {"kWh": "1/1000", "MWh": 1, "GWh": 1000}),
    **_family({"h": 1}, {"s": "1/3600", "min": "1/60", "h": 1, "hour": 1, "hours": 1}),
    **_family({"day": 1}, {"day": 1, "days": 1}),
    **_family({"month": 1}, {"month": 1, "months": 1, "year": 12, "years": 12}),
    **_family({"season": 1}, {"season": 1, "seasons": 1}),
    **_family({"MMBtu": 1}, {"Btu": "1/1000000", "MMBtu": 1}),
}
NUMBER = BUILT_IN["number"]
HOURS = BUILT_IN["h"]

_FACTOR = re.compile(r"(?P<name>[^^]+)(?:\^(?P<power>[1-9]))?")


def parse_unit(text: str, span: Span | None = None, own_units: Collection[str] = ()) -> Unit:
    """Read `USD/kW-month`: `-` multiplies, and everything after a `/` divides."""
    if len(text) > LONGEST_UNIT:
        raise TariffError(Problem(f"this unit has over {LONGEST_UNIT} characters", "Shorten it.", span))
    known = BUILT_IN | {name: base_unit({name: 1}) for name in own_units}
    unit, scale = NUMBER, Fraction(1)
    for position, group in enumerate(text.split("/")):
        if position == 0 and group == "1":
            continue
        for factor in group.split("-"):
            match = _FACTOR.fullmatch(factor)
            if match is None or match["name"] not in known:
                raise TariffError(_unknown_unit(factor, text, known, span))
            power = int(match["power"] or 1) * (-1 if position else 1)
            unit = unit.times(known[match["name"]], power)
            scale *= known[match["name"]].scale ** power
    return Unit(text, unit.dimension, scale)


def _unknown_unit(factor: str, text: str, known: Collection[str], span: Span | None) -> Problem:
    remedy = (
        "Use a unit such as USD, MW, MWh, h or USD/MWh, or list a new one under `units` in rulebook.yaml."
    )
    if factor != text:
        remedy = "To divide or subtract, put spaces around the sign. " + remedy
    offer = suggest if len(factor) > 5 else respell  # `TWh` is no slip for `MWh`, nor `AUD` for `USD`
    return Problem(f"`{factor}` is not a unit", offer(factor, known, remedy), span)
