"""Rounding, roots and largest-remainder shares, in integer arithmetic."""

from __future__ import annotations

from math import isqrt

import numpy as np

from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.whole import LIMIT, ONE, Whole

_TWO = Whole(2, 2)


def to_whole(value: Exact, mode: str) -> Exact:
    return Exact(_divide(value, mode), ONE, value.size)


def _divide(value: Exact, mode: str) -> Whole:
    top, bottom = Whole(value.numerator.array(value.size), value.numerator.bound), value.denominator
    if bottom.shared and bottom.values == 1:
        return top
    if mode == "floor":
        return top // bottom
    if mode == "ceiling":
        return -(-top // bottom)
    if mode in ("toward_zero", "away_from_zero"):
        return _divide(abs(value), "floor" if mode == "toward_zero" else "ceiling") * Whole(value.signs(), 1)
    if not (bottom.shared and bottom.values % 2 == 0):
        top, bottom = top * _TWO, bottom * _TWO
    if mode == "half_away" and bottom.shared and top.bound + bottom.bound < LIMIT:
        # The usual case, in one working array. The shift gives -1 for a negative value, and else 0.
        values = top.values >> 63
        values += top.values
        values += bottom.values // 2
        values //= bottom.values
        return Whole(values, top.bound // bottom.values + 1)
    raised = top + bottom // _TWO
    if mode == "half_away":
        return (raised - _ones_where(top.values < 0)) // bottom
    nearest = raised // bottom
    if mode == "half_up":
        return nearest
    was_half = (raised - nearest * bottom).values == 0
    return nearest - _ones_where(was_half & (nearest.values % 2 == 1))


def _ones_where(mask: Array) -> Whole:
    return Whole(mask.astype(np.int64), 1)


def is_whole(value: Exact) -> Array:
    return np.asarray((value - to_whole(value, "floor")).signs() == 0)


def nearest_root(square: Exact) -> Exact:
    """The whole number nearest to each root: floor(root + 1/2) is (floor(root of 4x) + 1) // 2."""
    floors = _divide(square * Exact.constant(4, square.size), "floor").values.tolist()
    return Exact.scaled(np.array([(isqrt(number) + 1) // 2 for number in floors], dtype=object))


def largest_remainders(quotas: Exact, groups: Array, ties: list[Array]) -> Exact:
    """Whole shares with the same sum in each group as the quotas. `groups` rises from 0 with no gap."""
    floors = to_whole(quotas, "floor")
    remainders = quotas - floors
    starts = np.flatnonzero(np.diff(groups, prepend=-1))
    spare = _divide(remainders.sums(starts), "floor").values
    shared = remainders.with_shared_denominator()
    sizes = shared.numerator.array(len(shared)) if shared else np.array(remainders.tolist(), dtype=object)
    size_ranks = np.unique(sizes, return_inverse=True)[1]
    order = np.lexsort([*reversed(ties), -size_ranks, groups])
    places = np.empty(len(groups), dtype=np.int64)
    places[order] = np.arange(len(groups))
    return floors + Exact.scaled((places - starts[groups] < spare[groups]).astype(np.int64))
