"""What would account for a difference: a sign, rounding, a split line, or one hour."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tariff.audit.reconciliation.pairs import DIFFERS, Pairs, within
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.hours import Effects, Hours
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.rounding import to_whole
from tariff_engine.values import grains
from tariff_engine.values.rounding import HALF_AWAY

MOST_TERMS = 30_000_000  # hourly amounts, for each of the two searches
_TERMS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Cause:
    kind: str
    text: str
    version: str | None = None
    hour: str | None = None


Found = Iterator[tuple[int, Cause]]  # rows of the pairs


def nearly(gap: Fraction) -> str:
    return " (within the tolerance)" if gap else ""


def flipped(pairs: Pairs, tolerance: Fraction) -> Found:
    gaps = pairs.billed + pairs.computed
    opposite = pairs.billed.signs() * pairs.computed.signs() < 0
    for row in np.flatnonzero((pairs.status == DIFFERS) & opposite & within(gaps, tolerance)).tolist():
        yield row, Cause("sign", f"the sign is flipped{nearly(gaps.item(row))}")


def rounded(pairs: Pairs, rule: Rule) -> Found:
    rows = np.flatnonzero(pairs.status == DIFFERS)
    if len(rows):
        step = Exact.constant(rule.type.unit.scale / 100, len(rows))
        gaps = to_whole(pairs.computed.take(rows) / step, HALF_AWAY) * step - pairs.billed.take(rows)
        for row in rows[gaps.signs() == 0].tolist():
            yield row, Cause("rounding", "it is the run's value rounded to two places")


def split(pairs: Pairs, tolerance: Fraction) -> Found:
    groups: dict[int, list[int]] = {}
    for row in np.flatnonzero(pairs.twin >= 0).tolist():
        groups.setdefault(int(pairs.twin[row]), [int(pairs.twin[row])]).append(row)
    for first, rows in groups.items():
        gap = sum(map(pairs.billed.item, rows)) - pairs.computed.item(first)
        if pairs.status[first] == DIFFERS and abs(gap) <= tolerance:
            text = f"the {len(rows)} lines with this key add up to the run's value{nearly(gap)}"
            yield from ((row, Cause("split", text)) for row in rows)


class HourSearch:
    """Finds the hour whose amount a line leaves out or counts twice. `skipped` counts lines not reached."""

    def __init__(self, context: Context, evaluator: Columnar, rule: Rule, tolerance: Fraction) -> None:
        self._context, self._evaluator, self._rule, self._tolerance = context, evaluator, rule, tolerance
        self._repeats: dict[int, bool] = {}
        self.skipped = 0

    def search(self, pairs: Pairs, rows: Array) -> Found:
        """First whole hours; then, for lines still unexplained, single terms of an hour."""
        differences = pairs.differences
        for whole in (True, False):
            hours = Hours(self._context.program, self._evaluator.formulas, whole)
            if not hours.are_summed_in(self._rule):
                return
            done, size, explained = 0, 1, []
            while done < len(rows) and hours.terms < MOST_TERMS:
                batch = rows[done : done + size]
                effects = hours.effects(self._rule, [key[batch] for key in pairs.keys], len(batch))
                for row, cause in self._matches(effects, differences.take(batch)):
                    explained.append(int(batch[row]))
                    yield explained[-1], cause
                done += len(batch)
                size = max(1, min(4 * size, _TERMS_AT_ONCE * done // (hours.terms + 1)))
            self.skipped += len(rows) - done
            rows = rows[:done][~np.isin(rows[:done], explained)]
            if not hours.merged:
                return

    def _matches(self, effects: list[Effects], differences: Exact) -> Found:
        """Where several hours fit a line, an exact fit comes first, then an hour that clocks repeat."""
        best: dict[int, tuple[tuple[bool, bool, int], Cause]] = {}
        counts = np.zeros(len(differences), dtype=np.int64)
        for each in effects:
            wanted = differences.take(each.rows)
            for verb, change in (("is left out", each.left_out), ("is counted twice", each.twice)):
                gaps = change - wanted
                fits = np.flatnonzero(within(gaps, self._tolerance))
                if not len(fits):
                    continue
                rows, hours = each.rows[fits], each.hours[fits]
                np.add.at(counts, rows, 1)
                distinct, places = np.unique(hours, return_inverse=True)
                once = np.array([not self._is_repeated(hour) for hour in distinct.tolist()])[places]
                inexact = gaps.take(fits).signs() != 0
                order = np.lexsort((hours, once, inexact))
                for at in order[KeyIndex([rows[order]], len(order)).first].tolist():
                    row, rank = int(rows[at]), (bool(inexact[at]), bool(once[at]), int(hours[at]))
                    if row not in best or rank < best[row][0]:
                        best[row] = rank, self._cause(each, int(fits[at]), verb + nearly(gaps.item(fits[at])))
        for row, (_, cause) in best.items():
            others = int(counts[row]) - 1
            more = f"; {others:,} other {'hours fit' if others > 1 else 'hour fits'} too" if others else ""
            yield row, Cause("hour", cause.text + more, hour=cause.hour)

    def _cause(self, effects: Effects, at: int, what: str) -> Cause:
        dataset, hour = self._context.dataset, int(effects.hours[at])
        label = grains.HOUR.label(dataset.calendar, hour)
        where = [f"{i.label}={dataset.show(int(codes[at]), i.type)}" for i, codes in effects.where.items()]
        text = f"the hour {label}" + (f" of {', '.join(where)}" if where else "")
        text += ", which clocks repeat," if self._is_repeated(hour) else ""
        return Cause("hour", f"{text} {what}", hour=label)

    def _is_repeated(self, hour: int) -> bool:
        if hour not in self._repeats:
            calendar = self._context.program.calendar
            self._repeats[hour] = len(calendar.instants(calendar.local(hour * 3600).replace(tzinfo=None))) > 1
        return self._repeats[hour]
