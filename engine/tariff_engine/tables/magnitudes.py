"""Exact numbers in a form that numpy can sort by size."""

from __future__ import annotations

import numpy as np

from tariff_engine.tables.exact import Array, Exact


def magnitudes(values: Exact) -> Array:
    """In proportion to the absolute values."""
    if shared := values.with_shared_denominator():
        return abs(shared.numerator.array(len(values)))
    return abs(np.array(values.tolist(), dtype=object))
