"""Series over time that many rows read, such as a location's prices. Each is worked out once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex

_MOST_VALUES = 1 << 24  # held at a time: 128 MB


@dataclass(frozen=True, eq=False)
class _Panel:
    keys: Sequence[Array]
    index: KeyIndex
    values: Exact  # series after series


class SeriesStore:
    def __init__(self) -> None:
        self._panels: dict[Hashable, _Panel] = {}

    def fetch(
        self, name: Hashable, keys: Sequence[Array], length: int, compute: Callable[[Array], Exact]
    ) -> tuple[Exact, Array] | None:
        """Series of `length` values, and which of them each key has; None if too few keys repeat.

        `compute` gives the series for the keys at some positions.
        """
        size, panel = len(keys[0]), self._panels.get(name)
        distinct = KeyIndex(keys, size).first
        if (panel is None and 2 * len(distinct) > size) or len(distinct) * length > _MOST_VALUES:
            return None
        if sum(len(held.values) for held in self._panels.values()) > _MOST_VALUES:
            self._panels, panel = {}, None
        if panel:
            distinct = distinct[panel.index.find([key[distinct] for key in keys], len(distinct)) < 0]
        if len(distinct):
            held, values = [key[distinct] for key in keys], compute(distinct)
            if panel:
                held = [np.concatenate(pair) for pair in zip(panel.keys, held, strict=True)]
                values = Exact.concatenate([panel.values, values])
            panel = self._panels[name] = _Panel(held, KeyIndex(held, len(held[0])), values)
        assert panel
        return panel.values, panel.index.find_rows(keys, size)
