"""Guesses that need only the amounts on both sides."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from tariff.audit.reconciliation.causes import POSSIBLY, Cause, shown
from tariff.audit.reconciliation.coincidence import NEARLY, Guess, Lines
from tariff.audit.reconciliation.pairs import DIFFERS, EXTRA, MISSING, Side
from tariff_engine.core.program import Rule
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.rounding import to_whole
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.rounding import HALF_AWAY
from tariff_engine.values.text import decimal_text

_RATIO_STEPS = 10_000  # a factor has up to four places


def rounded(lines: Lines, rows: Array) -> Iterator[tuple[int, Cause]]:
    if len(rows):
        step = Exact.constant(lines.type.unit.scale / 100, len(rows))
        gaps = to_whole(lines.pairs.computed.take(rows) / step, HALF_AWAY) * step - lines.pairs.billed.take(
            rows
        )
        for row in rows[gaps.signs() == 0].tolist():
            yield row, Cause("rounding", f"{POSSIBLY}it is the run's value rounded to two places")


def split(lines: Lines) -> Iterator[tuple[int, Cause]]:
    pairs, groups = lines.pairs, dict[int, list[int]]()
    for row in np.flatnonzero(pairs.twin >= 0).tolist():
        groups.setdefault(int(pairs.twin[row]), [int(pairs.twin[row])]).append(row)
    for first, rows in groups.items():
        gap = sum(map(pairs.billed.item, rows)) - pairs.computed.item(first)
        if pairs.status[first] == DIFFERS and abs(gap) <= lines.tolerance:
            text = f"{POSSIBLY}the {len(rows)} lines with this key add up to the run's value"
            cause = Cause("split", text + NEARLY * bool(gap), lines=len(rows))
            yield from ((row, cause) for row in rows)


def flipped(lines: Lines, rows: Array) -> Iterator[Guess]:
    rows = rows[lines.billed[rows] * lines.computed[rows] < 0]
    yield Guess(Cause("sign", "the sign is flipped"), *lines.fitting(rows, -lines.pairs.computed.take(rows)))


def flat(lines: Lines, rows: Array) -> Iterator[Guess]:
    """The same amount on several lines, such as a fee."""
    rows = rows[np.argsort(lines.gaps[rows], kind="stable")]
    breaks = np.flatnonzero(np.diff(lines.gaps[rows]) > float(lines.tolerance + lines.place / 2)) + 1
    for run in (run for run in np.split(rows, breaks) if len(run) > 1):
        amount = lines.differences.item(run[len(run) // 2])
        text = (
            f"one flat amount, {shown(abs(amount), lines.type)}, is {'added' if amount > 0 else 'taken off'}"
        )
        fits = lines.fitting(run, lines.pairs.computed.take(run) + Exact.constant(amount, len(run)))
        yield Guess(Cause("flat", text), *fits, spacing=0)


def scaled(lines: Lines, rows: Array) -> Iterator[Guess]:
    """The same factor on several lines, such as a tax or another unit."""
    rows = rows[lines.billed[rows] * lines.computed[rows] > 0]
    ratios = np.round(lines.billed[rows] / lines.computed[rows] * _RATIO_STEPS)
    distinct, counts = np.unique(ratios, return_counts=True)
    for at in np.argsort(-counts)[:3].tolist():
        if counts[at] > 2:
            factor = Fraction(int(distinct[at]), _RATIO_STEPS)
            step = Exact.constant(lines.place, len(rows))
            amounts = lines.pairs.computed.take(rows) * Exact.constant(factor, len(rows))
            own, misses = lines.fitting(rows, to_whole(amounts / step, HALF_AWAY) * step, roughly=True)
            marks = np.where(lines.steps[own] > 0, lines.per_size(lines.computed, own), lines.sizes(own))
            cause = Cause("factor", f"the run's value is multiplied by {decimal_text(factor)}")
            yield Guess(cause, own, misses, marks=marks, spacing=0)


def transposed(lines: Lines, rows: Array) -> Iterator[Guess]:
    for row in rows.tolist():
        value, billed = lines.pairs.computed.item(row), lines.pairs.billed.item(row)
        digits = str(round(abs(value) / lines.place))
        for at, (first, second) in enumerate(pairwise(digits)):
            changed = int(digits[:at] + second + first + digits[at + 2 :]) * (1 if value > 0 else -1)
            if abs(changed * float(lines.place) - lines.billed[row]) > float(lines.tolerance + lines.place):
                continue
            if first != second and (miss := abs(changed * lines.place - billed)) <= lines.tolerance:
                # Each place has one such amount, among the hundred differences of that order.
                density = 1 / (float(lines.place) * 10 ** (len(digits) - at))
                cause = Cause("digits", f"the digits {first} and {second} are transposed")
                yield Guess(cause, np.array([row]), np.array([float(miss)]), density=np.array([density]))


def swapped(lines: Lines, rule: Rule, spellings: list[str]) -> Iterator[Guess]:
    """Two lines that differ in one name, and have each other's amounts. Either may be on one side alone."""
    pairs = lines.pairs
    rows = np.flatnonzero(np.isin(pairs.status, (DIFFERS, MISSING, EXTRA)))
    for place, index in enumerate(rule.indices):
        if index.type.kind != "text" or len(rows) < 2:
            continue
        rest = KeyIndex([key[rows] for at, key in enumerate(pairs.keys) if at != place], len(rows))
        # Such lines have the same sum of both sides, so sorting brings them together.
        order = np.lexsort((lines.billed[rows] + lines.computed[rows], rest.groups))
        for apart in (1, 2, 3):
            near = np.flatnonzero(rest.groups[order[:-apart]] == rest.groups[order[apart:]])
            ones, others = rows[order[near]], rows[order[near + apart]]
            close = abs(lines.billed[ones] - lines.computed[others]) <= float(lines.tolerance + lines.place)
            for both in np.column_stack([ones, others])[close]:
                own, misses = lines.fitting(both, pairs.computed.take(both[::-1]))
                if len(own) == 2:
                    names = " and ".join(
                        sorted(f"{index.label}={spellings[c]}" for c in pairs.keys[place][both])
                    )
                    yield Guess(Cause("swap", f"{names} are swapped"), own, misses, len(rows), np.ones(2))


def shifted(lines: Lines, rule: Rule) -> Iterator[Guess]:
    """Hourly lines that have the next hour's amount, or the last one's."""
    pairs = lines.pairs
    rows, known = np.flatnonzero(np.isin(pairs.status, (DIFFERS, EXTRA))), np.flatnonzero(pairs.in_run)
    for place, index in enumerate(rule.indices):
        if not (index.type.is_a(grains.HOUR) and len(rows) and len(known)):
            continue
        run = Side(pairs.keys, pairs.computed).take(known)
        for step, word in ((-1, "before"), (1, "after")):
            found = run.find(
                [key[rows] + step * (at == place) for at, key in enumerate(pairs.keys)], len(rows)
            )
            own, misses = lines.fitting(rows[found >= 0], run.values.take(found[found >= 0]))
            # Any mistake that leaves nothing to pay would match a quiet hour, so most must be amounts.
            if 2 * np.count_nonzero(paid := lines.billed[own] != 0) <= len(own):
                own, misses = own[paid], misses[paid]
            cause = Cause("shift", f"it is the amount of the hour {word}")
            yield Guess(cause, own, misses, 2, lines.per_size(lines.gaps, own), on_steps=True)


def absent_days(lines: Lines, rule: Rule, calendar: Calendar) -> Iterator[tuple[int, Cause]]:
    """Days of which the statement has no line at all."""
    pairs = lines.pairs
    for key, index in zip(pairs.keys, rule.indices, strict=True):
        if index.type.is_time and grains.DAY.holds(index.type.grain) and (pairs.status == MISSING).any():
            days = grains.DAY.first_of_each(calendar, index.type.grain, key)
            absent = np.flatnonzero((pairs.status == MISSING) & ~np.isin(days, days[pairs.line > 0]))
            for day in np.unique(days[absent]).tolist():
                rows = absent[days[absent] == day].tolist()
                text = f"{POSSIBLY}the day {grains.DAY.label(calendar, day)} is left out"
                yield from ((row, Cause("day", text, lines=len(rows))) for row in rows)
            return
