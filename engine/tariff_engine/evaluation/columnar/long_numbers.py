"""Stop numbers that a rule makes explode, as by squaring a balance in each period."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2

import numpy as np

from tariff_engine.support import limits
from tariff_engine.tables.exact import Array, Exact

_BITS_A_DIGIT = log2(10)
_SHORT = int(limits.MOST_WHOLE_DIGITS * _BITS_A_DIGIT)  # bits; operands within this can pass no limit


def excess(operands: Sequence[Exact], rounded: bool = False) -> tuple[int, str] | None:
    """A row whose operands are too long to combine, and the limit that they pass.

    A `rounded` product is seldom worked out in full, so its rows may be many.
    """
    if sum(max(each.numerator.bound, each.denominator.bound).bit_length() for each in operands) <= _SHORT:
        return None
    digits = [(_digits(each.numerator.values), _digits(each.denominator.values)) for each in operands]
    for above, below in digits:
        if (whole := above - below).max() > limits.MOST_WHOLE_DIGITS:
            return int(whole.argmax()), f"{limits.MOST_WHOLE_DIGITS:,} digits before the point"
    lengths = np.asarray(sum(np.maximum(above, below) for above, below in digits))
    if lengths.max() > limits.MOST_DIGITS:
        return int(lengths.argmax()), f"{limits.MOST_DIGITS:,} digits"
    if not rounded and lengths.sum() > limits.MOST_DIGITS_AT_ONCE:
        return int(lengths.argmax()), f"{limits.MOST_DIGITS_AT_ONCE:,} digits over all their rows"
    return None


def _digits(values: Array | int) -> Array:
    bits = np.frompyfunc(lambda value: int(value).bit_length(), 1, 1)(np.asarray(values, dtype=object))
    return np.asarray(bits, dtype=np.int64) // _BITS_A_DIGIT
