"""Adding up fractions whose denominators have little in common."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from tariff_engine.values.text import PLACES_WHEN_ENDLESS

_LONGEST = 10**1000  # denominator of a total that is worked out in full
_FINE = 10**40
_HALF_PLACE = _FINE // (2 * 10**PLACES_WHEN_ENDLESS)


def exact_sum(values: Sequence[Fraction]) -> Fraction:
    """Add in halves, so that unlike denominators grow large only in the last few additions."""
    if len(values) <= 8:
        return sum(values, Fraction(0))
    return exact_sum(values[: len(values) // 2]) + exact_sum(values[len(values) // 2 :])


def total_to_show(values: Sequence[Fraction]) -> tuple[Fraction, bool]:
    """The sum and True; or, if that is very long, an endless decimal that is written alike, and False."""
    common = 1
    for denominator in {value.denominator for value in values}:
        if (common := lcm(common, denominator)) > _LONGEST:
            low = sum(value.numerator * _FINE // value.denominator for value in values)
            # The sum lies from `low` to `low + len(values)`. With no half place there, it rounds alike.
            if (low - 1) // _HALF_PLACE == (low + len(values)) // _HALF_PLACE:
                return Fraction(3 * low + 1, 3 * _FINE), False
            break
    return exact_sum(values), True
