"""Rounding arrays of rationals, in integer arithmetic."""

from __future__ import annotations

import numpy as np

from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.whole import LIMIT, ONE, Whole
from tariff_engine.values.rounding import FLOOR, HALF_AWAY, Mode

_TWO = Whole(2, 2)


def to_whole(value: Exact, mode: Mode) -> Exact:
    top, bottom = Whole(value.numerator.array(value.size), value.numerator.bound), value.denominator
    if not (bottom.shared and bottom.values == 1):
        top = (_nearest if mode.nearest else _directed)(top, bottom, mode)
    return Exact(top, ONE, value.size)


def is_whole(value: Exact) -> Array:
    return np.asarray((value - to_whole(value, FLOOR)).signs() == 0)


def _directed(top: Whole, bottom: Whole, mode: Mode) -> Whole:
    if mode.is_symmetric:
        whole = -(-abs(top) // bottom) if mode.positive == "up" else abs(top) // bottom
        return whole * Whole(np.sign(top.values).astype(np.int64, copy=False), 1)
    return -(-top // bottom) if mode.positive == "up" else top // bottom


def _nearest(top: Whole, bottom: Whole, mode: Mode) -> Whole:
    if not (bottom.shared and bottom.values % 2 == 0):
        top, bottom = top * _TWO, bottom * _TWO
    if mode is HALF_AWAY and bottom.shared and top.bound + bottom.bound < LIMIT:
        # The usual case, in one working array. The shift gives -1 for a negative value, and else 0.
        values = top.values >> 63
        values += top.values
        values += bottom.values // 2
        values //= bottom.values
        return Whole(values, top.bound // bottom.values + 1)
    raised = top + bottom // _TWO
    if mode.positive == "even":
        nearest = raised // bottom
        was_half = (raised - nearest * bottom).values == 0
        return nearest - _ones_where(was_half & (nearest.values % 2 == 1))
    if "down" in (mode.positive, mode.negative):
        raised -= _ones_where(np.where(top.values < 0, mode.negative == "down", mode.positive == "down"))
    return raised // bottom


def _ones_where(mask: Array) -> Whole:
    return Whole(mask.astype(np.int64), 1)
