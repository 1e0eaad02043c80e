"""Finding and grouping rows by columns of integers."""

from __future__ import annotations

import copy
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from tariff_engine.tables.exact import Array
from tariff_engine.tables.narrow import blocks, in_blocks, present
from tariff_engine.tables.sorting import order_of

_SPARE_SLOTS = 4096


class _Ranks:
    """Numbers the distinct values of an array in order, by direct addressing when they lie close."""

    def __init__(self, values: Array) -> None:
        self._low = int(values.min()) - 1 if len(values) else 0
        reach = int(values.max()) - self._low + 2 if len(values) else 1
        self._slots: Array | None = None
        self.start: int | None = None  # the least value, if they run on from it with no gap
        if reach <= 8 * len(values) + _SPARE_SLOTS:
            # The slots at both ends stay -1, and take every value that is out of range.
            used = present(values, reach, self._low)
            if len(values) and used[1:-1].all():
                self.start, self.count = self._low + 1, reach - 2
                return
            self._slots, self.count = np.full(reach, -1, dtype=np.int64), 0
            for block in blocks(reach):
                found = np.flatnonzero(used[block])
                self._slots[block][found] = np.arange(self.count, self.count + len(found))
                self.count += len(found)
        else:
            ordered = np.sort(values.astype(np.int64, copy=False))  # np.unique hashes, which is slower
            self._sorted = ordered[np.append(True, ordered[1:] != ordered[:-1])]
            self.count = len(self._sorted)

    def of(self, values: Array) -> Array:
        """The rank of each value; -1 for a stranger."""
        if self.start is not None:
            ranks = np.subtract(values, self.start, dtype=np.int64)
            strangers = ranks.view(np.uint64) >= self.count
            return np.where(strangers, -1, ranks) if strangers.any() else ranks
        if self._slots is not None:
            return self._slots.take(np.subtract(values, self._low, dtype=np.int64), mode="clip")
        ranks = np.minimum(self._sorted.searchsorted(values), self.count - 1)
        return np.where(self._sorted[ranks] == values, ranks, -1)


@dataclass
class _Search:
    keys: tuple[Array, ...]
    groups: Array
    rows: Array | None = None


class KeyIndex:
    """Rows grouped by key. Groups are numbered in the keys' sorted order; `groups` gives each row's.

    The last search is remembered, so neither its keys nor its result may be changed in place.
    """

    def __init__(self, columns: Sequence[Array], size: int) -> None:
        self._levels: list[tuple[_Ranks, _Ranks | None]] = []
        self._groups: Array | None = np.zeros(size, dtype=np.int64)  # None if the groups are the rows
        self.count = min(size, 1)
        self._last: _Search | None = None
        for column in columns:
            column = column if column.dtype.kind == "i" else column.astype(np.int64)
            ranks, pairs = _Ranks(column), None
            in_blocks(partial(self._refine, ranks, column, bool(self._levels)), size)
            if self._levels:
                # Ranking again after each column keeps the combined number from overflowing.
                pairs = _Ranks(self.groups)
                if pairs.start != 0:
                    in_blocks(partial(self._refine, pairs, self.groups, False), size)
            self.count = (pairs or ranks).count
            self._levels.append((ranks, pairs))

    def _refine(self, ranks: _Ranks, values: Array, within_groups: bool, block: slice) -> None:
        own = ranks.of(values[block])
        if within_groups:
            own += self.groups[block] * ranks.count
        self.groups[block] = own

    @property
    def groups(self) -> Array:
        return self.first if self._groups is None else self._groups

    @property
    def is_in_order(self) -> bool:
        """Whether the rows have distinct keys, and are sorted by them."""
        groups = self.groups
        return self.count == len(groups) and all(
            (groups[block] == np.arange(block.start, block.stop)).all() for block in blocks(self.count)
        )

    def of_first_rows(self) -> KeyIndex:
        """The index of the rows `first`, taken in that order."""
        index = copy.copy(self)
        for cached in ("order", "sizes", "starts", "_first_or_none"):
            vars(index).pop(cached, None)
        index._groups = index._last = None
        return index

    def find(self, keys: Sequence[Array], size: int) -> Array:
        """The group of each of `size` keys, or -1."""
        return self._search(keys, size).groups

    def find_rows(self, keys: Sequence[Array], size: int) -> Array:
        """The first row that has each key, or -1."""
        search = self._search(keys, size)
        if search.rows is None:
            search.rows = search.groups if self._groups is None else self._first_or_none.take(search.groups)
        return search.rows

    def _search(self, keys: Sequence[Array], size: int) -> _Search:
        # A formula asks about the very same arrays for each column that it reads.
        if (last := self._last) and len(last.groups) == size and all(map(operator.is_, keys, last.keys)):
            return last
        found = None if keys else np.full(size, 0 if self.count else -1, dtype=np.int64)
        for (ranks, pairs), key in zip(self._levels, keys, strict=True):
            own = ranks.of(key.astype(np.int64, copy=False))
            if pairs is None or found is None:
                found = own
                continue
            found = found * ranks.count + own  # below zero if `found` was -1
            if own.min(initial=0) < 0:
                found = np.where(own < 0, -1, found)
            found = pairs.of(found)
        assert found is not None
        self._last = search = _Search(tuple(keys), found)
        return search

    @property
    def first(self) -> Array:
        """The first row of each group."""
        return self._first_or_none[:-1]

    @cached_property
    def _first_or_none(self) -> Array:
        if (groups := self._groups) is None:
            first = np.arange(self.count + 1)
        else:
            first = np.full(self.count + 1, len(groups), dtype=np.int64)
            for block in blocks(len(groups)):
                np.minimum.at(first, groups[block], np.arange(block.start, block.stop))
        first[-1] = -1
        return first

    @cached_property
    def order(self) -> Array:
        """All rows, group by group."""
        return order_of(self.groups)

    @cached_property
    def sizes(self) -> Array:
        """Rows in each group, and a last zero for the group -1."""
        return np.bincount(self.groups, minlength=self.count + 1)

    @cached_property
    def starts(self) -> Array:
        """Where each group begins in `order`."""
        return np.asarray(np.cumsum(self.sizes) - self.sizes)
