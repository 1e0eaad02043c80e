"""Putting whole numbers in order, in a time that grows only as fast as their count."""

from __future__ import annotations

import numpy as np

from tariff_engine.tables.exact import Array

_DIGIT = 16  # bits; numpy sorts integers this narrow by counting, and wider ones by comparing
_MOST_DIGITS = 3
_FEW = 1024


def order_of(values: Array) -> Array:
    """As a stable `argsort`."""
    if len(values) < _FEW:
        return np.argsort(values, kind="stable")
    if (values[1:] >= values[:-1]).all():
        return np.arange(len(values))
    low = int(values.min())
    bits = (int(values.max()) - low).bit_length()
    if bits > _DIGIT * _MOST_DIGITS:
        return np.argsort(values, kind="stable")
    values = np.subtract(values, low, dtype=np.int64)
    order = np.argsort(values.astype(np.uint16), kind="stable")
    for shift in range(_DIGIT, bits, _DIGIT):
        digit = (values >> shift).astype(np.uint8 if bits - shift <= 8 else np.uint16)
        order = order.take(np.argsort(digit.take(order), kind="stable"))
    return order
