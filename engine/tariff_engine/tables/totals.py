"""Adding up fractions whose denominators have little in common."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from tariff_engine.values.text import PLACES_WHEN_ENDLESS

_LONGEST = 10**1000  # denominator of a total that is worked out in full
_FINE = 10**40
_HALF_PLACE = _FINE // (2 * 10**PLACES_WHEN_ENDLESS)


def exact_sum(values: Sequence[Fraction]) -> Fraction:
    """Like denominators first, which takes only integers."""
    tops: dict[int, int] = defaultdict(int)
    for value in values:
        tops[value.denominator] += value.numerator
    if len(tops) > len(values) // 2:
        return _in_halves(values)
    return _in_halves([Fraction(top, bottom) for bottom, top in tops.items()])


def _in_halves(values: Sequence[Fraction]) -> Fraction:
    """So that unlike denominators grow large only in the last few additions."""
    if len(values) <= 8:
        return sum(values, Fraction(0))
    return _in_halves(values[: len(values) // 2]) + _in_halves(values[len(values) // 2 :])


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
