"""Rounding a product in which one factor runs to thousands of digits, such as a share of a sum of ratios.

Rounding is monotonic. So where the product rounds alike with a short fraction just under that factor and
with one just over it, that is its exact rounding. Only the other rows need the long arithmetic.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import mul

import numpy as np

from tariff_engine.evaluation.columnar.vectors import assemble
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.rounding import to_whole
from tariff_engine.tables.whole import Whole
from tariff_engine.values.rounding import Mode

KEPT_BITS = 128


def rounded_product(factors: Sequence[Exact], mode: Mode) -> Exact:
    """The product, as a whole number."""
    longest = max(factors, key=_bits)
    others = [factor for factor in factors if factor is not longest]
    if _bits(longest) <= 8 * KEPT_BITS or len(others) != len(factors) - 1:
        return to_whole(reduce(mul, factors), mode)
    rest = reduce(mul, others)
    one, other = (to_whole(rest * near, mode) for near in _either_side(longest))
    settled = (one - other).signs() == 0
    if settled.all():
        return one
    sure, unsure = np.flatnonzero(settled), np.flatnonzero(~settled)
    exact = to_whole(rest.take(unsure) * longest.take(unsure), mode)
    result = assemble([(sure, one.take(sure)), (unsure, exact)])
    assert isinstance(result, Exact)
    return result


def _bits(value: Exact) -> int:
    return min(value.numerator.bound, value.denominator.bound).bit_length()


def _either_side(value: Exact) -> tuple[Exact, Exact]:
    ends = np.empty((len(value), 4), dtype=object)
    parts = (part.array(len(value)).tolist() for part in (value.numerator, value.denominator))
    for row, (top, bottom) in enumerate(zip(*parts, strict=True)):
        dropped = max(min(top.bit_length(), bottom.bit_length()) - KEPT_BITS, 0)
        top, bottom, slack = top >> dropped, bottom >> dropped, int(dropped > 0)
        under, over = (bottom, bottom + slack) if top < 0 else (bottom + slack, bottom)
        ends[row] = top, under, top + slack, over
    low, high = (Exact(Whole.of(ends[:, at]), Whole.of(ends[:, at + 1]), len(value)) for at in (0, 2))
    return low, high
