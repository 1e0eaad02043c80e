"""What `allocate` means."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from tariff_engine.tables.totals import exact_sum


def apportion(total: int, weights: Sequence[Fraction]) -> list[int]:
    """Whole shares of `total`; what rounding down leaves goes to the largest remainders, earlier first."""
    if total <= 0:
        return [-share for share in apportion(-total, weights)] if total else [0] * len(weights)
    rate = total / exact_sum(weights)
    quotas = [weight * rate for weight in weights]
    shares = [floor(quota) for quota in quotas]
    shortfalls = [share - quota for share, quota in zip(shares, quotas, strict=True)]
    # Long fractions are slow to compare, so their first bits go first.
    order = sorted(range(len(quotas)), key=lambda at: (floor(shortfalls[at] * 2**64), shortfalls[at]))
    for position in order[: total - sum(shares)]:
        shares[position] += 1
    return shares


def reaching_caps(size: Fraction, weights: Sequence[Fraction], caps: Sequence[int]) -> dict[int, int]:
    """The caps that are reached, by position, when what they cut off is shared again until none is over."""
    reached: dict[int, int] = {}
    while True:
        free = [at for at, weight in enumerate(weights) if weight and at not in reached]
        left, all_weight = size - sum(reached.values()), sum(weights[at] for at in free)
        over = {at: caps[at] for at in free if left * weights[at] >= caps[at] * all_weight}
        if not over:
            return reached
        reached |= over
