"""Remember costly values by their key."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from tariff_engine.evaluation.columnar.vectors import Piece, assemble, concatenate
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector

Compute = Callable[[Sequence[Array], int], Vector]


class _Batch:
    def __init__(self, keys: Sequence[Array], values: Vector) -> None:
        self.keys, self.values = keys, values
        self._index: KeyIndex | None = None

    def find(self, keys: Sequence[Array], size: int) -> Array:
        self._index = self._index or KeyIndex(self.keys, len(self.values))
        return self._index.find_rows(keys, size)


class Memo:
    """Batches merge when they grow alike in size, so there are few to search and none is rebuilt often."""

    def __init__(self, compute: Compute, in_order_of: int | None = None) -> None:
        self._compute = compute
        self._in_order_of = in_order_of
        self._batches: list[_Batch] = []

    def get(self, keys: Sequence[Array], size: int) -> Vector:
        pieces, unknown = self._recall(keys, size)
        if len(unknown):
            wanted = [key.take(unknown) for key in keys]
            index = KeyIndex(wanted, len(unknown))
            computed = self._learn([key.take(index.first) for key in wanted], index.count)
            pieces.append((unknown, computed.take(index.groups)))
        return assemble(pieces)

    def _recall(self, keys: Sequence[Array], size: int) -> tuple[list[Piece], Array]:
        pieces: list[Piece] = []
        unknown = np.arange(size)
        for batch in self._batches:
            rows = batch.find(keys, len(unknown))
            known = rows >= 0
            if known.any():
                pieces.append((unknown[known], batch.values.take(rows[known])))
                unknown, keys = unknown[~known], [key[~known] for key in keys]
        return pieces, unknown

    def _learn(self, keys: Sequence[Array], size: int) -> Vector:
        times = None if self._in_order_of is None else keys[self._in_order_of]
        if times is not None and times.min() < times.max():
            # Earliest first, so that each period finds the one before it already known.
            by_time = KeyIndex([times], size)
            slices = np.split(by_time.order, by_time.starts[1:-1])
            return assemble([(rows, self.get([key[rows] for key in keys], len(rows))) for rows in slices])
        values = self._compute(keys, size)
        self._batches.append(_Batch(keys, values))
        while len(self._batches) > 1 and len(self._batches[-2].values) <= 2 * len(self._batches[-1].values):
            older, newer = self._batches[-2:]
            merged = [np.concatenate(pair) for pair in zip(older.keys, newer.keys, strict=True)]
            self._batches[-2:] = [_Batch(merged, concatenate([older.values, newer.values]))]
        return values
