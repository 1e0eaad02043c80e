"""A batch of index values, for which a formula is worked out at once."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.sorting import order_of
from tariff_engine.tables.table import Vector

CHUNK = 1 << 17  # rows: enough to hide the cost of Python, while the arrays in use stay in the cache


class Frame:
    """Row `r` continues row `rows[r]` of `parent`. A parent's column is gathered only if it is asked for."""

    def __init__(
        self,
        part: Part,
        size: int,
        columns: Mapping[typed.Variable, Array],
        parent: Frame | None = None,
        rows: Array | None = None,
    ) -> None:
        self.part, self.size = part, size
        self.variables: dict[str, typed.Variable] = dict(parent.variables) if parent else {}
        self.variables |= {variable.name: variable for variable in columns}
        self.steps: dict[typed.Expr, Vector] = {}
        self.is_crowded = False  # whether a search for these rows found more inner rows than it could hold
        self._columns = {variable.name: column for variable, column in columns.items()}
        self._parent, self._rows = parent, rows

    @staticmethod
    def at(part: Part, keys: Iterable[Array], size: int) -> Frame:
        """A row for each key of a wording."""
        return Frame(part, size, dict(zip(part.indices, keys, strict=True)))

    def column(self, name: str) -> Array:
        if name not in self._columns:
            assert self._parent is not None and self._rows is not None
            self._columns[name] = self._parent.column(name).take(self._rows)
        return self._columns[name]

    def extend(self, rows: Array, columns: Mapping[typed.Variable, Array]) -> Frame:
        return Frame(self.part, len(rows), columns, self, rows)

    def take(self, rows: Array, without: Collection[str] = ()) -> Frame:
        taken = self.extend(rows, {})
        for name in without:
            del taken.variables[name]
        return taken

    def where(self, mask: Array) -> Frame:
        return self if mask.all() else self.take(np.flatnonzero(mask))

    def halves(self) -> list[Frame]:
        """There are none if it is no longer than a chunk."""
        return list(map(self.take, np.array_split(np.arange(self.size), 2))) if self.size > CHUNK else []

    def rows_in(self, ancestor: Frame) -> Array:
        """The row of `ancestor` that each row continues. It never decreases, except in a sweep."""
        if self is ancestor:
            return np.arange(self.size)
        assert self._parent is not None and self._rows is not None
        return self._rows if self._parent is ancestor else self._parent.rows_in(ancestor).take(self._rows)


def joined(chunks: Iterator[Frame], start: Frame, size: float) -> Iterator[Frame]:
    """The same continuations of `start`, about `size` at a time."""
    for first in chunks:
        batch, total = [first], first.size
        while total < size and (chunk := next(chunks, None)):
            batch.append(chunk)
            total += chunk.size
        if len(batch) == 1:
            yield first
            continue
        rows = np.concatenate([each.rows_in(start) for each in batch])
        order = order_of(rows)
        columns = {
            variable: np.concatenate([each.column(name) for each in batch])[order]
            for name, variable in first.variables.items()
            if name not in start.variables
        }
        yield start.extend(rows[order], columns)


def index_of(frame: Frame, names: Sequence[str]) -> KeyIndex:
    return KeyIndex([frame.column(name) for name in names], frame.size)


def alike(node: typed.Expr, frame: Frame) -> KeyIndex | None:
    """Group the rows that differ only in indices which `node` does not use."""
    used: Collection[str] = node.variables & frame.variables.keys()
    return index_of(frame, sorted(used)) if len(used) < len(frame.variables) and frame.size > 1 else None


def spread(counts: Array, firsts: Array) -> Iterator[tuple[Array, Array]]:
    """Row `r`, `counts[r]` times over, beside `firsts[r]`, `firsts[r] + 1` and so on; a chunk at a time."""
    ends = np.cumsum(counts)
    starts = ends - counts
    for low in range(0, int(ends[-1]), CHUNK):
        high = min(low + CHUNK, int(ends[-1]))
        rows = np.arange(ends.searchsorted(low, "right"), ends.searchsorted(high, "left") + 1)
        repeats = np.minimum(ends[rows], high) - np.maximum(starts[rows], low)
        yield rows.repeat(repeats), (firsts[rows] - starts[rows]).repeat(repeats) + np.arange(low, high)
