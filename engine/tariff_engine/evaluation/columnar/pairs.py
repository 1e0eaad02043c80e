"""Pairs of an outer row and an inner row, held as stretches of the inner rows and never one by one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar.frames import Frame, spread
from tariff_engine.planner.comparisons import MIRRORED
from tariff_engine.tables.exact import Array
from tariff_engine.tables.narrow import placed
from tariff_engine.tables.sorting import order_of

MOST_HELD = 1 << 24  # inner rows
LEAST_SHARING = 2  # pairs for each inner row, below which it is as quick to make the pairs


class Unshared(Exception):
    """These pairs have too little in common to be held as stretches."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """Row `rows[s]` of `frame` goes with the inner rows from `low[s]` up to, but not with, `high[s]`.

    No stretch is empty, and `rows` never decreases. An outer row may have several stretches, or none.
    """

    frame: Frame
    columns: Mapping[typed.Variable, Array]
    size: int  # of the inner rows
    rows: Array
    low: Array
    high: Array

    @staticmethod
    def start(frame: Frame) -> Pairs:
        """Each outer row with the one inner row that has no variables."""
        low = np.zeros(frame.size, dtype=np.int64)
        return Pairs(frame, {}, 1, np.arange(frame.size), low, low + 1)

    @cached_property
    def count(self) -> int:
        return int((self.high - self.low).sum())

    @property
    def names(self) -> tuple[frozenset[str], frozenset[str]]:
        """Of the inner variables, and of the outer."""
        return frozenset(each.name for each in self.columns), frozenset(self.frame.variables)

    def require_room(self, size: int) -> None:
        if size > MOST_HELD:
            self.frame.is_crowded = True
            raise Unshared

    def cells(self, rows: Array, places: Array) -> Frame:
        return self.frame.extend(rows, self._at(places))

    def firsts(self) -> Frame:
        """The first pair of each stretch."""
        return self.cells(self.rows, self.low)

    def each(self) -> Iterator[Frame]:
        if self.count:
            for stretches, places in spread(self.high - self.low, self.low):
                yield self.cells(self.rows[stretches], places)

    def between(self, low: Array, high: Array, rows: Array | None = None) -> Pairs:
        """With other ends to its stretches, and without those that are then empty."""
        kept = low < high
        return replace(self, rows=(self.rows if rows is None else rows)[kept], low=low[kept], high=high[kept])

    def taken(self, places: Array) -> Pairs:
        """With other inner rows. The stretches are the caller's to move."""
        return replace(self, columns=self._at(places), size=len(places))

    def where(self, mask: Array) -> Pairs:
        """Only the inner rows of `mask`."""
        before = np.append(0, np.cumsum(mask))
        return self.taken(np.flatnonzero(mask)).between(before[self.low], before[self.high])

    def apart(self, groups: Array | None) -> tuple[Pairs, Frame]:
        """The same stretches, where each group of them has its own copy of just the inner rows that it uses.

        With them comes a true pair for each inner row, so that nothing is worked out that was not asked for.
        """
        shift = 0 if groups is None else groups * self.size
        places, users, low, high = _covered(self, self.low + shift, self.high + shift, groups is not None)
        pairs = replace(self.taken(places % self.size), low=low, high=high)
        return pairs, self.frame.extend(self.rows[users], pairs.columns)

    def over(self, variable: typed.Variable, first: Array, last: Array) -> Pairs:
        """Each stretch, which is of one row, continued by a range of its own."""
        ranges = self.between(first, last + 1)
        if not ranges.count:
            return replace(ranges, columns={**self.columns, variable: np.zeros(self.size, dtype=np.int64)})
        least = int(ranges.low.min())
        width = int(ranges.high.max()) - least
        shift = self.low[first <= last] * width - least
        places, _, low, high = _covered(self, ranges.low + shift, ranges.high + shift, True)
        columns = {**self._at(places // width), variable: places % width + least}
        return Pairs(self.frame, columns, len(places), ranges.rows, low, high)

    def joined(self, other: Pairs) -> Pairs:
        """With those of `other`, which has none of the same."""
        if not (self.count and other.count):
            return self if self.count else other
        columns = {each: np.append(column, other.columns[each]) for each, column in self.columns.items()}
        rows = np.append(self.rows, other.rows)
        order = order_of(rows)
        low, high = np.append(self.low, other.low + self.size), np.append(self.high, other.high + self.size)
        return Pairs(self.frame, columns, self.size + other.size, rows[order], low[order], high[order])

    def compared(self, keys: Array, operator: str, sought: Array) -> Pairs:
        """The pairs whose inner row's key stands so to what the stretch seeks. Both are `ranks`."""
        if operator == "==":  # rows with one key keep their order, so a stretch stays a stretch
            order = order_of(keys)
            if (self.high - self.low == self.size).all():
                starts = _search(keys.take(order), np.arange(int(sought.max()) + 2))
                return self.taken(order).between(starts.take(sought), starts.take(sought + 1))
            marks = keys.take(order) * self.size + order
            low, high = (_search(marks, sought * self.size + end) for end in (self.low, self.high))
            return self.taken(order).between(low, high)
        # Rows can be sorted only between one end of a stretch and the next.
        width, cuts = int(max(keys.max(), sought.max())) + 1, np.zeros(self.size + 1, dtype=np.int64)
        cuts[self.low] = cuts[self.high] = 1
        if np.count_nonzero(keys[1:] < keys[:-1]) > np.count_nonzero(keys[1:] > keys[:-1]):
            # An earlier test has sorted the rows the other way, as `e <= d` does for `d - e < 30 days`.
            keys, sought, operator = width - 1 - keys, width - 1 - sought, MIRRORED[operator]
        order = order_of(np.cumsum(cuts[:-1]) * width + keys)
        keys, pairs = keys[order], self.taken(order)
        runs = np.append(0, np.cumsum(keys[1:] < keys[:-1]))
        if (runs[self.low] != runs[self.high - 1]).any():
            blocks, places, stretches = pairs.in_blocks()
            return blocks.compared(keys[places], operator, sought[stretches])
        marks, wanted = runs * width + keys, runs[self.low] * width + sought

        def reaching(step: int) -> Array:
            return np.asarray(np.clip(_search(marks, wanted + step), self.low, self.high))

        if operator == "!=":
            low, high = np.stack([self.low, reaching(1)], 1), np.stack([reaching(0), self.high], 1)
            return pairs.between(low.ravel(), high.ravel(), self.rows.repeat(2))
        edge = reaching(int(operator in ("<=", ">")))
        return pairs.between(self.low, edge) if "<" in operator else pairs.between(edge, self.high)

    def in_blocks(self) -> tuple[Pairs, Array, Array]:
        """Each stretch as blocks of 1, 2, 4... rows, which are the same or apart and so can be sorted anew.

        With them come the inner row and the stretch that each new one was.
        """
        levels = int((self.high - self.low).max()).bit_length()
        most = levels * (self.size + len(self.rows))
        if most * LEAST_SHARING > self.count:
            raise Unshared
        self.require_room(most)
        found = []
        for level, (owners, blocks) in enumerate(halves(self.low, self.high)):
            first = level * self.size + (blocks << level)
            found.append((owners, first, first + (1 << level)))
        stretches, low, high = (np.concatenate(parts) for parts in zip(*found, strict=True))
        order = order_of(stretches)
        places, _, low, high = _covered(self, low[order], high[order], False)
        places, stretches = places % self.size, stretches[order]
        return self.taken(places).between(low, high, self.rows[stretches]), places, stretches

    def _at(self, places: Array) -> dict[typed.Variable, Array]:
        return {variable: column.take(places) for variable, column in self.columns.items()}


def halves(low: Array, high: Array) -> Iterator[tuple[Array, Array]]:
    """Cut stretches into blocks. For blocks of 1, 2, 4... rows in turn: the stretches, and their blocks."""
    stretches = np.arange(len(low))
    while len(stretches):
        left, right = low % 2 == 1, high % 2 == 1
        yield np.append(stretches[left], stretches[right]), np.append(low[left], high[right] - 1)
        low, high = (low + 1) // 2, high // 2
        kept = low < high
        stretches, low, high = stretches[kept], low[kept], high[kept]


def _search(marks: Array, wanted: Array) -> Array:
    """As `searchsorted`, which on long arrays is several times quicker if it is asked in order."""
    if marks[-1] < 4 * len(marks):  # so close that they can be counted
        return np.append(0, np.cumsum(np.bincount(marks))).take(wanted, mode="clip")
    order = order_of(wanted)
    return placed(marks.searchsorted(wanted[order]), order)


def _covered(pairs: Pairs, low: Array, high: Array, must_share: bool) -> tuple[Array, Array, Array, Array]:
    """The places that stretches cover, a stretch that covers each, and the stretches among those places."""
    order = order_of(low)
    starts, reach = low[order], np.maximum.accumulate(high[order])
    starts[1:] = np.maximum(starts[1:], reach[:-1])
    fresh = reach - starts
    gaps = reach - np.cumsum(fresh)
    size = int(reach[-1] - gaps[-1])
    if must_share and size * LEAST_SHARING > int((high - low).sum()):
        raise Unshared
    pairs.require_room(size)
    shift = placed(gaps, order)
    return gaps.repeat(fresh) + np.arange(size), order.repeat(fresh), low - shift, high - shift
