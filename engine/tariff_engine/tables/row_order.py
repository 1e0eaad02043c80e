"""Putting a column's rows in the order of their keys."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import blocks, placed


def mover(index: KeyIndex) -> Callable[[Array], Array]:
    """It keeps the first row of each key. Putting rows in their places is quicker than fetching them."""
    places = index.groups
    if index.is_in_order:
        return lambda values: values
    if index.count < len(places):
        return partial(np.take, indices=index.first)
    if width := _width(places):
        return partial(_transposed, np.argsort(places[:width]))
    return partial(placed, places=places)


def _width(places: Array) -> int:
    """How many series there are, if each time lists them all in one order; and else zero."""
    width = int(np.argmax(places[next(blocks(len(places)))] == places[0] + 1))
    if not width or len(places) % width:
        return 0
    earlier, later = places[:-width], places[width:]
    return width if all((later[block] - earlier[block] == 1).all() for block in blocks(len(later))) else 0


def _transposed(order: Array, values: Array) -> Array:
    by_series = np.ascontiguousarray(values.reshape(-1, len(order)).T)
    return (by_series if (order[1:] > order[:-1]).all() else by_series[order]).ravel()
