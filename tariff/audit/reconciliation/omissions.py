"""Guesses that a line leaves out an hour or a day, or counts it twice."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tariff.audit.reconciliation.causes import Cause
from tariff.audit.reconciliation.coincidence import Guess, Lines
from tariff.audit.reconciliation.pairs import within
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.hours import Effects, Hours
from tariff_engine.evaluation.columnar.slopes import floats
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.exact import Array
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain

MOST_TERMS = 30_000_000  # hourly amounts, for each search
_TERMS_AT_ONCE = 500_000
_NEAR = 0.2  # of a difference, on either side of it
_LEAST_DENSITY = 0.1  # a quiet hour is small on every line, so it fits small differences more often than most


class _Fit(NamedTuple):
    row: int
    miss: float
    tried: int
    density: float


_Fits = dict[tuple[int, str, str], list[_Fit]]  # by time, other indices and verb


class OmissionSearch:
    """`skipped` counts lines not reached."""

    def __init__(self, context: Context, evaluator: Columnar, rule: Rule, lines: Lines) -> None:
        self._context, self._evaluator, self._rule, self._lines = context, evaluator, rule, lines
        self.skipped = 0

    def guesses(self, rows: Array) -> Iterator[Guess]:
        """Whole hours and days; then single terms of an hour, such as one contract's."""
        for grain, whole in ((grains.DAY, True), (grains.HOUR, True), (grains.HOUR, False)):
            hours = Hours(self._context.program, self._evaluator.formulas, whole, grain)
            if not hours.are_summed_in(self._rule):
                return
            done, size, fits = 0, 1, _Fits()
            while done < len(rows) and hours.terms < MOST_TERMS:
                batch = rows[done : done + size]
                keys = [key[batch] for key in self._lines.pairs.keys]
                self._match(hours.effects(self._rule, keys, len(batch)), batch, fits)
                done += len(batch)
                size = max(1, min(16 * size, _TERMS_AT_ONCE * done // (hours.terms + 1)))
            self.skipped = max(self.skipped, len(rows) - done)
            yield from (self._guess(grain, *key, found) for key, found in sorted(fits.items()))
            if grain is grains.HOUR and not hours.merged:
                return

    def _match(self, effects: list[Effects], batch: Array, fits: _Fits) -> None:
        lines, dataset = self._lines, self._context.dataset
        tried, near, found = np.zeros(len(batch)), np.zeros(len(batch)), []
        for each in effects:
            rows = batch[each.rows]
            for verb, change in (("is left out", each.left_out), ("is counted twice", each.twice)):
                gaps = change - lines.differences.take(rows)
                misses = abs(floats(gaps))
                tried += np.bincount(each.rows, minlength=len(batch))
                near += np.bincount(each.rows[misses <= abs(lines.gaps[rows]) * _NEAR], minlength=len(batch))
                for at in np.flatnonzero(within(gaps, lines.tolerance)).tolist():
                    where = (f"{i.label}={dataset.show(int(c[at]), i.type)}" for i, c in each.where.items())
                    found.append(((int(each.hours[at]), ", ".join(where), verb), each.rows[at], misses[at]))
        density = np.maximum(near / np.maximum(tried, 1) / (2 * _NEAR), _LEAST_DENSITY) / abs(
            lines.gaps[batch]
        )
        for key, at, miss in found:
            fits.setdefault(key, []).append(_Fit(batch[at], miss, tried[at], density[at]))

    def _guess(self, grain: Grain, time: int, where: str, verb: str, fits: list[_Fit]) -> Guess:
        rows, misses, tried, density = map(
            np.array, zip(*{fit.row: fit for fit in fits}.values(), strict=True)
        )
        calendar, is_hour = self._context.program.calendar, grain is grains.HOUR
        label, marks = grain.label(calendar, time), self._lines.per_size(self._lines.gaps, rows)
        text = f"the {grain.name} {label}" + f" of {where}" * bool(where)
        if is_hour and len(calendar.instants(calendar.local(time * 3600).replace(tzinfo=None))) > 1:
            # This hour is suspected beforehand, so it is not one among hundreds.
            cause = Cause("hour", f"{text}, which clocks repeat, {verb}", hour=label)
            return Guess(cause, rows, misses, 2, marks, on_steps=True)
        cause = Cause(grain.name, f"{text} {verb}", hour=label if is_hour else None)
        return Guess(cause, rows, misses, float(tried.max()), marks, density, on_steps=True)
