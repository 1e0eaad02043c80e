"""Series over time that many rows read, such as a location's prices. Each is worked out once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from tariff_engine.evaluation.columnar.frames import CHUNK
from tariff_engine.evaluation.columnar.grids import Grid
from tariff_engine.evaluation.columnar.scaled_bands import kind_for
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import widened
from tariff_engine.tables.whole import LIMIT, Whole

_MOST_VALUES = 1 << 24  # held at a time: 64 MB, if they fit 32 bits

Compute = Callable[[Array, Array], Exact]  # given the grid's row for each cell, and which cells are wanted


@dataclass(frozen=True, eq=False)
class _Panel:
    keys: Sequence[Array]
    index: KeyIndex
    values: Exact  # series after series


class SeriesStore:
    def __init__(self) -> None:
        self._panels: dict[Hashable, _Panel] = {}

    def fetch(
        self, name: Hashable, keys: Sequence[Array], grid: Grid, compute: Compute
    ) -> tuple[Exact, Array] | None:
        """Series by times, perhaps in 32 bits, and which each row has; None if too few keys repeat."""
        size, length, index = grid.frame.size, len(grid.times), KeyIndex(keys, grid.frame.size)
        if (name not in self._panels and 2 * index.count > size) or index.count * length > _MOST_VALUES:
            return None
        if sum(len(held.values) for held in self._panels.values()) > _MOST_VALUES:
            self._panels = {}
        # A series is kept only if some row needs all of it. Any other is worked out just where it is needed.
        full = np.flatnonzero(grid.lengths == length)
        full = np.sort(full[KeyIndex([index.groups[full]], len(full)).first])
        panel = self._extended(name, keys, full, length, compute)
        places = panel.index.find_rows(keys, size) if panel else np.full(size, -1)
        parts = [panel.values] if panel else []
        if len(rows := np.flatnonzero(places < 0)):
            others = KeyIndex([index.groups[rows]], len(rows))
            places = places.copy()
            places[rows] = sum(map(len, parts)) // length + others.groups
            parts += _in_part(grid, rows, others, compute)
        values = _joined(parts)
        return values.reshaped((len(values) // length, length)), places

    def _extended(
        self, name: Hashable, keys: Sequence[Array], rows: Array, length: int, compute: Compute
    ) -> _Panel | None:
        if panel := self._panels.get(name):
            rows = rows[panel.index.find([key[rows] for key in keys], len(rows)) < 0]
        if not len(rows):
            return panel
        held, height = [key[rows] for key in keys], max(CHUNK // length, 1)
        bands = (rows[start : start + height] for start in range(0, len(rows), height))
        parts = [_narrow(compute(some[:, None], np.ones((len(some), length), dtype=bool))) for some in bands]
        if panel:
            held = [np.concatenate(pair) for pair in zip(panel.keys, held, strict=True)]
            parts.insert(0, panel.values)
        self._panels[name] = _Panel(held, KeyIndex(held, len(held[0])), _joined(parts))
        return self._panels[name]


def _in_part(grid: Grid, rows: Array, index: KeyIndex, compute: Compute) -> Iterator[Exact]:
    """The series of each group of `rows`, true at the times that one of its rows has."""
    length = len(grid.times)
    height = max(CHUNK // length, 1)
    for start in range(0, index.count, height):
        end = min(start + height, index.count)
        some = index.order[index.starts[start] : index.starts[end]]
        owners = np.full((end - start, length), -1)  # of the rows that start by then, the last to end
        ends = grid.high[rows[some]] * grid.frame.size + rows[some]
        np.maximum.at(owners, (index.groups[some] - start, grid.low[rows[some]]), ends)
        high, owners = np.divmod(np.maximum.accumulate(owners, axis=1), grid.frame.size)
        yield _narrow(compute(owners, np.arange(length) < high))


def _narrow(values: Exact) -> Exact:
    numerators, bound = values.numerator.array(len(values)), values.numerator.bound
    kind = kind_for(bound) if bound < LIMIT else object
    return replace(values, numerator=Whole(numerators.astype(kind, copy=False), bound))


def _joined(parts: Sequence[Exact]) -> Exact:
    first = parts[0]
    if len(parts) == 1:
        return first
    if all(part.denominator.shared and part.denominator.values == first.denominator.values for part in parts):
        numerators = np.concatenate([part.numerator.values for part in parts])
        bound = max(part.numerator.bound for part in parts)
        return Exact(Whole(numerators, bound), first.denominator, len(numerators))
    return _narrow(Exact.concatenate([cast(Exact, widened(part)) for part in parts]))
