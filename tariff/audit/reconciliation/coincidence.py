"""Weighing guesses at a cause against the chance of a coincidence. docs/reconcile.md gives the method."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tariff.audit.reconciliation.causes import POSSIBLY, Cause, last_place
from tariff.audit.reconciliation.pairs import Pairs, within
from tariff_engine.evaluation.columnar.slopes import floats
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.values.types import Type

MOST_CHANCE = 0.02
NEARLY = " (within the tolerance)"
_ALIKE = 1.05  # lines whose marks are within this ratio are one piece of evidence
_MOST_NAMED = 3
_LEAST_CHANCE = 1e-9  # the estimate means nothing below this


class Lines:
    """The pairs, as floats too. Floats weigh and suggest; whether a guess fits is decided exactly."""

    def __init__(self, pairs: Pairs, of: Type, tolerance: Fraction) -> None:
        self.pairs, self.type, self.tolerance, self.differences = pairs, of, tolerance, pairs.differences
        self.billed, self.computed = floats(pairs.billed), floats(pairs.computed)
        self.gaps = floats(self.differences)
        self.place = last_place(pairs.billed, of, least=2 * of.unit.is_money)
        # What the last digit of an hourly input is worth to each line, where that is known. The amounts
        # of a 100 MW contract are whole dollars, so they meet far more often than amounts in cents would.
        self.steps = np.zeros(len(self.gaps))

    def sizes(self, rows: Array) -> Array:
        return np.where(self.steps[rows] > 0, self.steps[rows], abs(self.computed[rows]))

    def per_size(self, amounts: Array, rows: Array) -> Array:
        """The same for contracts that differ only in their MW."""
        return np.asarray(abs(amounts[rows]) / np.maximum(self.sizes(rows), float(self.place)))

    def fitting(self, rows: Array, amounts: Exact, roughly: bool = False) -> tuple[Array, Array]:
        """Those of `rows` whose billed amounts these are, within the tolerance; and how far each is off.

        `roughly` allows for amounts that may have been rounded the other way.
        """
        misses = self.pairs.billed.take(rows) - amounts
        fits = np.flatnonzero(within(misses, max(self.tolerance, self.place * roughly)))
        return rows[fits], abs(floats(misses)[fits])


@dataclass(frozen=True, eq=False)
class Guess:
    """One cause, and the lines that it fits."""

    cause: Cause
    rows: Array
    misses: Array
    tried: float = 1  # guesses like this one
    marks: Array | None = None  # alike for lines that would fit or fail together; by default, their sizes
    density: Array | None = None  # of a guess's amounts near each difference; by default 1 / difference
    on_steps: bool = False  # its amounts are multiples of the lines' steps
    spacing: float | None = None  # if a number was chosen to fit: what its last digit is worth; 0 for any


class _Weighed(NamedTuple):
    guess: Guess
    kept: Array  # places in the guess's rows
    chance: float


def choose(lines: Lines, guesses: Iterable[Guess], rows: Array) -> Iterator[tuple[int, Cause]]:
    """At most one cause for each of `rows`. Those that account for most lines go first."""
    is_open = np.zeros(len(lines.gaps), dtype=bool)
    is_open[rows] = True
    left, by_row = list(guesses), dict[int, list[Guess]]()
    for guess in (guess for guess in left if guess.spacing is None):
        for row in guess.rows.tolist():
            by_row.setdefault(row, []).append(guess)
    while left := [guess for guess in left if is_open[guess.rows].any()]:
        count = int(is_open.sum())
        strong = _strong([_weigh(lines, guess, is_open, count) for guess in left])
        if not strong:
            return
        strong.sort(key=lambda w: (-len(w[0].kept), w[0].guess.spacing is not None, w[0].chance))
        for (guess, kept, chance), others in strong:
            if is_open[own := guess.rows[kept]].all():
                is_open[own] = False
                cause = replace(
                    guess.cause, lines=len(own), chance=float(f"{max(chance, _LEAST_CHANCE):.1g}")
                )
                more = f"; {others:,} more of its kind would fit too" if others else ""
                more += _alternatives(guess, own, by_row.get(own[0], []))
                for row, miss in zip(own.tolist(), guess.misses[kept].tolist(), strict=True):
                    nearly = NEARLY if miss and lines.tolerance else ""
                    yield row, replace(cause, text=f"{POSSIBLY}{cause.text}{nearly}{more}")


def _alternatives(chosen: Guess, rows: Array, guesses: list[Guess]) -> str:
    """Leaving out an hour in which one place was congested gives the same bill as a wrong price there."""
    if chosen.spacing is None or len(rows) < 2:
        return ""
    texts = [each.cause.text for each in guesses if np.isin(rows, each.rows).all()]
    more = f"; or one of {len(texts) - _MOST_NAMED:,} more" * (len(texts) > _MOST_NAMED)
    return "".join(f"; or else {text}" for text in texts[:_MOST_NAMED]) + more


def _weigh(lines: Lines, guess: Guess, is_open: Array, count: int) -> _Weighed:
    """The chance that some guess of those tried fits so many of `count` lines so closely."""
    kept = np.flatnonzero(is_open[guess.rows])
    rows = guess.rows[kept]
    window = np.full(len(rows), max(float(lines.place), 2 * guess.misses[kept].max()))
    if guess.on_steps:
        window = np.maximum(window, lines.steps[rows])
    if guess.density is None:
        each = np.minimum(window / np.maximum(abs(lines.gaps[rows]), float(lines.place)), 0.5)
    else:
        each = np.minimum(window * guess.density[kept], 1)
    if len(rows) > 1:
        marks = lines.sizes(rows) if guess.marks is None else guess.marks[kept]
        each = np.sort(each[_unlike(marks)])
    if guess.spacing is not None:
        each[0] = min(1, window[0] / guess.spacing) if guess.spacing else 1
    before = np.arange(len(each))
    logs = np.cumsum(np.log(np.maximum(each, _LEAST_CHANCE) * (count - before) / (len(rows) - before)))
    return _Weighed(guess, kept, guess.tried * float(np.exp(logs.min())))


def _unlike(marks: Array) -> list[int]:
    chosen, last = [], -1.0
    for at in np.argsort(marks).tolist():
        if marks[at] > last * _ALIKE:
            chosen.append(at)
            last = marks[at]
    return chosen


def _strong(weighed: list[_Weighed]) -> list[tuple[_Weighed, int]]:
    """Benjamini and Hochberg's rule within each kind; and how many others of it fit the same lines."""
    kinds: dict[str, dict[bytes, list[_Weighed]]] = {}
    for each in sorted(weighed, key=lambda each: each.chance):
        rows = np.sort(each.guess.rows[each.kept]).tobytes()
        kinds.setdefault(each.guess.cause.kind, {}).setdefault(rows, []).append(each)
    strong = []
    for rivals in kinds.values():
        ranked, seen, last = [], set[int](), 0
        for best, *others in rivals.values():
            own = best.guess.rows[best.kept].tolist()
            if not seen.issuperset(own) or best.chance <= MOST_CHANCE:
                seen.update(own)
                ranked.append((best, len(others)))
                last = len(ranked) if best.chance <= min(MOST_CHANCE * len(ranked), 0.5) else last
        strong += ranked[:last]
    return strong
