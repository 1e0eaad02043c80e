"""Remember costly values by their key."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf
from typing import cast

import numpy as np

from tariff_engine.evaluation.columnar.vectors import Piece, assemble, concatenate
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector

Compute = Callable[[Sequence[Array], int], Vector]
Name = tuple[bytes, ...]
_RECENT = 3  # answers that are found again without a search


def name_of(keys: Sequence[Array]) -> Name:
    return tuple(key.astype(np.int64, copy=False).tobytes() for key in keys)


class _Batch:
    def __init__(self, keys: Sequence[Array], values: Vector) -> None:
        self.keys, self.values = keys, values
        self._index: KeyIndex | None = None

    def find(self, keys: Sequence[Array], size: int) -> Array:
        self._index = self._index or KeyIndex(self.keys, len(self.values))
        return self._index.find_rows(keys, size)


class Memo:
    """Batches merge when they grow alike in size, so there are few to search and none is rebuilt often.

    Keys are worked out `in_order_of` one of their columns, a period at a time. `begin` is first told of all.
    """

    def __init__(
        self,
        compute: Compute,
        in_order_of: int | None = None,
        begin: Callable[[Sequence[Array]], None] | None = None,
    ) -> None:
        self._compute, self._in_order_of, self._begin = compute, in_order_of, begin
        self._batches: list[_Batch] = []
        self._unfiled: list[_Batch] = []  # period after period needs no search, so filing waits for one
        self._last = self._latest = -inf  # of the periods worked out: the last in turn, and in time
        self.recent: dict[Name, Vector] = {}

    def is_near(self, times: Array) -> bool:
        """Whether all are in the period that was last worked out, or in the next."""
        return bool(self._last <= times.min() and times.max() <= self._last + 1)

    def has_all(self, keys: Sequence[Array], size: int) -> bool:
        return not len(self._recall(keys, size)[1])

    def get(self, keys: Sequence[Array], size: int) -> Vector:
        if self._in_order_of is None:
            return self._get(keys, size)
        if (values := self.recent.get(name_of(keys))) is None:
            if size == 1 and keys[self._in_order_of][0] > self._latest:
                return self._learn_period(keys, 1)
            self._note(keys, values := self._get(keys, size))
        return values

    def _get(self, keys: Sequence[Array], size: int) -> Vector:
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
        if self._in_order_of is not None and keys[self._in_order_of].min() > self._latest:
            return pieces, unknown
        self._file()
        for batch in self._batches:
            rows = batch.find(keys, len(unknown))
            known = rows >= 0
            if known.any():
                pieces.append((unknown[known], batch.values.take(rows[known])))
                unknown, keys = unknown[~known], [key[~known] for key in keys]
        return pieces, unknown

    def _learn(self, keys: Sequence[Array], size: int) -> Vector:
        if self._in_order_of is None:
            self._unfiled.append(_Batch(keys, self._compute(keys, size)))
            return self._unfiled[-1].values
        if (times := keys[self._in_order_of]).min() == times.max():
            return self._learn_period(keys, size)
        if self._begin:
            self._begin(keys)
        # Earliest first, so that each period finds the one before it already known.
        by_time = KeyIndex([times], size)
        slices = np.split(by_time.order, by_time.starts[1:-1])
        return assemble(
            [(rows, self._learn_period([key[rows] for key in keys], len(rows))) for rows in slices]
        )

    def _learn_period(self, keys: Sequence[Array], size: int) -> Vector:
        values = self._compute(keys, size)
        self._unfiled.append(_Batch(keys, values))
        self._last = int(keys[cast(int, self._in_order_of)][0])
        self._latest = max(self._latest, self._last)
        self._note(keys, values)
        return values

    def _note(self, keys: Sequence[Array], values: Vector) -> None:
        self.recent[name_of(keys)] = values
        if len(self.recent) > _RECENT:
            del self.recent[next(iter(self.recent))]

    def _file(self) -> None:
        if self._unfiled:
            self._batches.append(_merged(self._unfiled))
            self._unfiled = []
        while len(self._batches) > 1 and len(self._batches[-2].values) <= 2 * len(self._batches[-1].values):
            self._batches[-2:] = [_merged(self._batches[-2:])]


def _merged(batches: Sequence[_Batch]) -> _Batch:
    if len(batches) == 1:
        return batches[0]
    keys = [np.concatenate(columns) for columns in zip(*(batch.keys for batch in batches), strict=True)]
    return _Batch(keys, concatenate([batch.values for batch in batches]))
