"""The scale of a chart of gains and losses."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction


def bar_scale(totals: Sequence[Fraction], width: int) -> tuple[Fraction, Fraction]:
    """Where zero stands, and the length of one unit, so that the bars fill `width`."""
    low, high = min([Fraction(0), *totals]), max([Fraction(0), *totals])
    scale = Fraction(width) / (high - low or 1)
    return -low * scale, scale
