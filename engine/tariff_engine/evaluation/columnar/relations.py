"""The rows that scans search, and the matches that they find."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from tariff_engine.evaluation.columnar.frames import CHUNK
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import present

Known = Mapping[int, Array]  # by slot
Matches = Iterator[tuple[Array, list[Array]]]  # rows of the frame, and the values of the new slots


class Relation:
    """Distinct rows of codes, indexed on whichever columns are asked for."""

    def __init__(
        self, columns: Sequence[Array], size: int, index: Callable[[tuple[int, ...]], KeyIndex] | None = None
    ):
        self.columns, self.size = columns, size
        self._make_index = index or (lambda slots: KeyIndex([columns[slot] for slot in slots], size))
        self._indexes: dict[tuple[int, ...], KeyIndex] = {}

    def search(self, known: Known, size: int) -> tuple[KeyIndex, Array]:
        slots = tuple(known)
        if slots not in self._indexes:
            self._indexes[slots] = self._make_index(slots)
        return self._indexes[slots], self._indexes[slots].find(list(known.values()), size)


def distinct_values(column: Array) -> Array:
    """In order. The column may be long, and held narrow."""
    low, high = (int(column.min()), int(column.max())) if len(column) else (0, 0)
    if high - low > 8 * len(column):
        return np.unique(column).astype(np.int64)
    used = np.flatnonzero(present(column, high - low + 1, low)) + low
    return used.astype(bool if column.dtype == bool else np.int64)


def distinct(matches: Matches, require_room: Callable[[int], None]) -> Matches:
    def unique(columns: Sequence[Array]) -> list[Array]:
        first = KeyIndex(columns, len(columns[0])).first
        return [column[first] for column in columns]

    found, size = [], 0
    for rows, columns in matches:
        found.append(unique([rows, *columns]))
        require_room(size := size + len(found[-1][0]))
    if found:
        rows, *columns = unique([np.concatenate(parts) for parts in zip(*found, strict=True)])
        for start in range(0, len(rows), CHUNK):
            yield rows[start : start + CHUNK], [column[start : start + CHUNK] for column in columns]
