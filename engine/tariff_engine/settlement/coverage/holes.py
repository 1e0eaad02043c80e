"""From the combinations that have no row to gaps: unbroken times, and the parties that lack them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tariff_engine.evaluation.columnar.frames import spread
from tariff_engine.settlement.coverage.combinations import Combinations
from tariff_engine.support import limits
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.values import grains

MOST_APART = 10  # if more parties than this lack the same times, they share one gap


@dataclass(frozen=True, eq=False)
class Hole:
    """A gap, in codes."""

    parties: dict[str, Array]  # by column; empty if the table is asked only for times
    times: tuple[int, int] | None  # the first and last
    missing: int
    everyone: bool  # no party that should have a row at those times has one


class Holes:
    """A *run* is what one party lacks without a break."""

    def __init__(self, asked: Combinations, present: Array) -> None:
        self._asked, time = asked, asked.demand.time
        self._starts, self._ends = _runs(asked, present)
        self._first = self._last = np.zeros(len(self._starts), dtype=np.int64)
        self.times = self.missing = np.empty(0, dtype=np.int64)  # each time asked for, and the rows it lacks
        self._blackouts = np.empty((0, 2), dtype=np.int64)
        self._blackout_of = np.full(len(self._starts), -1)
        if time:
            times = list(asked.factors[-1].columns.values())[-1]
            self._first, self._last = (times[at % len(times)] for at in (self._starts, self._ends - 1))
            self.times, places = np.unique(times, return_inverse=True)
            held = np.bincount(places[present % len(times)], minlength=len(self.times))
            self.missing = np.bincount(places) * (asked.size // len(times)) - held
            self._find_blackouts(held == 0, _follows(self.times, time.type.is_a(grains.TIME)))
        self._order, self._edges = self._grouped()

    def __len__(self) -> int:
        return len(self._edges) - 1

    def __iter__(self) -> Iterator[Hole]:
        """The earliest first."""
        timed = self._asked.demand.time is not None
        for number in range(len(self)):
            runs = self._order[self._edges[number] : self._edges[number + 1]]
            first, last = int(self._first[runs[0]]), int(self._last[runs[0]])
            missing, blackout = int((self._ends[runs] - self._starts[runs]).sum()), self._blackout_of[runs[0]]
            parties = self._asked.values(self._starts[runs])
            if timed:
                parties.popitem()
            if blackout >= 0:
                first, last = self._blackouts[blackout].tolist()
                missing = int(self.missing[(first <= self.times) & (self.times <= last)].sum())
                distinct = KeyIndex(list(parties.values()), len(runs)).first
                parties = {name: column[distinct] for name, column in parties.items()}
            yield Hole(parties, (first, last) if timed else None, missing, bool(blackout >= 0))

    def _find_blackouts(self, empty: Array, follows: Array) -> None:
        """Times at which no party has a row. Each stands for the runs within it, if there are several."""
        joined = empty[:-1] & empty[1:] & follows
        firsts, lasts = (
            self.times[empty & np.append(True, ~joined)],
            self.times[empty & np.append(~joined, True)],
        )
        if len(firsts):
            self._blackouts = np.stack([firsts, lasts], axis=1)
            around = firsts.searchsorted(self._first, "right") - 1
            inside = (around >= 0) & (self._last <= lasts[around])
            shared = np.bincount(around[inside], minlength=len(firsts)) > 1
            self._blackout_of = np.where(inside & shared[around], around, -1)

    def _grouped(self) -> tuple[Array, Array]:
        """The runs, gap by gap, and where each gap begins among them."""
        first, last, dark = self._first.copy(), self._last.copy(), self._blackout_of >= 0
        first[dark], last[dark] = self._blackouts[self._blackout_of[dark]].T
        alike = KeyIndex([first, last], len(first))
        order = alike.order
        groups = alike.groups[order]
        shared = dark[order] | (alike.sizes[groups] > MOST_APART)
        begins = np.append(True, (groups[1:] != groups[:-1]) | ~shared[1:])
        return order, np.append(np.flatnonzero(begins), len(order))


def _follows(times: Array, instants: bool) -> Array:
    """Whether each time comes straight after the one before. Among instants, any that is next does."""
    return np.ones(len(times) - 1, dtype=bool) if instants else np.diff(times) == 1


def _runs(asked: Combinations, present: Array) -> tuple[Array, Array]:
    """Ranges of absent numbers, cut wherever the party changes or the times asked for have a break."""
    fenced = np.concatenate([[-1], present, [asked.size]])
    before = np.flatnonzero(np.diff(fenced) > 1)
    starts, ends = fenced[before] + 1, fenced[before + 1]
    factor, time = asked.factors[-1], asked.demand.time
    *parties, times = factor.columns.values()
    joined = _follows(times, time.type.is_a(grains.TIME)) if time else np.zeros(factor.size - 1, dtype=bool)
    for column in parties:
        joined &= column[1:] == column[:-1]
    cuts = np.flatnonzero(np.append(True, ~joined))

    def piece(numbers: Array) -> Array:
        outer, inner = np.divmod(numbers, factor.size)
        return np.asarray(outer * len(cuts) + cuts.searchsorted(inner, "right") - 1)

    def start(pieces: Array) -> Array:
        return np.asarray(pieces // len(cuts) * factor.size + cuts[pieces % len(cuts)])

    counts = piece(ends - 1) - piece(starts) + 1
    if counts.sum() > limits.MOST_ROWS:
        cause = f"rows are missing in more than {limits.MOST_ROWS:,} places"
        raise TariffError(Problem(cause, "Check the period.", asked.demand.part.declaration.span))
    ranges, pieces = map(np.concatenate, zip(*spread(counts, piece(starts)), strict=True))
    return np.maximum(starts[ranges], start(pieces)), np.minimum(ends[ranges], start(pieces + 1))
