"""Shares by weights whose sum runs to thousands of digits, as a sum of reciprocals does.

A quota's whole part and the first bits of its remainder come from a short fraction on each side of the
amount per weight. The long one decides only where those differ, and between remainders that start alike.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache

import numpy as np

from tariff_engine.tables.exact import Array, Exact

_BITS = 64  # of each remainder


def long_shares(weights: Exact, rates: Exact, groups: Array, ties: list[Array], down: bool) -> Exact:
    """Whole shares of `weights` times each group's rate. Unless `down`, they keep the group's whole sum."""
    order = np.lexsort([*reversed(ties), groups])
    edges = np.searchsorted(groups, np.arange(len(rates) + 1)).tolist()
    ordered, shares = weights.take(order).tolist(), np.empty(len(groups), dtype=object)
    for rate, start, end in zip(rates.tolist(), edges, edges[1:], strict=False):
        shares[order[start:end]] = _shares(ordered[start:end], rate, down)
    return Exact.scaled(shares)


def _shares(weights: list[Fraction], rate: Fraction, down: bool) -> list[int]:
    spare_bits = _BITS + max(int(abs(weight)) for weight in weights).bit_length()
    under = (rate.numerator << _BITS + spare_bits) // rate.denominator

    def fixed(weight: Fraction) -> int:
        """The quota, rounded down to `_BITS` binary places."""
        top, bottom = weight.as_integer_ratio()
        one, other = (top * near // bottom >> spare_bits for near in (under, under + 1))
        return one if one == other else (top * rate.numerator << _BITS) // (bottom * rate.denominator)

    quotas = list(map(fixed, weights))
    shares, starts = [each >> _BITS for each in quotas], [each % (1 << _BITS) for each in quotas]
    # The remainders add up to a whole number, and far less than one has been cut from them.
    if spare := 0 if down else -(-sum(starts) >> _BITS):
        last = sorted(starts)[-spare]
        above = [at for at, start in enumerate(starts) if start > last]
        remainder = cache(lambda weight: weight * rate % 1)
        level = [at for at, start in enumerate(starts) if start == last]
        level.sort(key=lambda at: -remainder(weights[at]))
        for at in [*above, *level][:spare]:
            shares[at] += 1
    return shares
