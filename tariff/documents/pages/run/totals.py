"""Totals of money by party and by period. They are exact; only the lengths of their bars are rounded."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from tariff.documents.pages.page import bar_scale
from tariff.documents.pages.run.periods import levels
from tariff_engine.settlement.outputs import Result
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Dataset
from tariff_engine.tables.totals import total_to_show
from tariff_engine.values.types import Type

_MOST_PARTIES = 12  # on the summary; the list of an output's values has the rest
_MOST_GROUPS = 20_000
_WIDTH = 1000


@dataclass
class Bar:
    """`label` is None for all the smaller groups together. `left` and `width` are in thousandths."""

    label: str | None
    total: Fraction
    rows: int
    shown: str
    code: int | None = None
    left: int = 0
    width: int = 0


@dataclass
class Breakdown:
    index: str
    by: str
    groups: list[Bar]  # the largest, or all periods in order
    count: int
    bars: list[Bar] = field(default_factory=list)
    zero: int = 0
    above_and_below_zero: tuple[str, str] | None = None  # if there are groups of both signs


def breakdowns(result: Result, dataset: Dataset) -> Iterator[Breakdown]:
    """One for each index of a result that adds up; parties first."""
    pairs = sorted(zip(result.rule.indices, result.keys, strict=True), key=lambda pair: pair[0].type.is_time)
    for index, codes in pairs if len(result.values) else ():
        of = index.type
        if of.is_time:
            grain, codes = [(of.grain, codes), *levels(of.grain, codes, dataset)][-1]
            of = Type(grain.name)
        groups = _groups(result, codes, of, dataset)
        by = index.label if of.kind == index.type.kind else of.kind
        yield _charted(
            Breakdown(index.label, by, groups[:_MOST_GROUPS], len(groups)), groups, result, dataset, of
        )


def period_totals(result: Result, dataset: Dataset) -> dict[str, Any] | None:
    """As a sum's `periods` in workings.py, for a result with too many times to read."""
    for index, codes in zip(result.rule.indices, result.keys, strict=True):
        if index.type.is_time and (found := list(levels(index.type.grain, codes, dataset))):
            bars = [(grain.name, _groups(result, wider, Type(grain.name), dataset)) for grain, wider in found]
            rows = [[by, [[bar.label, bar.shown, bar.rows] for bar in each]] for by, each in reversed(bars)]
            return {"index": index.label, "levels": rows}
    return None


def sums_by(values: Exact, codes: Array) -> Iterator[tuple[int, Fraction, int]]:
    """Each code in order, with its total and its number of rows."""
    order = np.argsort(codes, kind="stable")
    distinct, starts, counts = np.unique(codes[order], return_index=True, return_counts=True)
    if values.denominator.shared:
        totals = values.take(order).sums(starts).tolist()
    else:
        totals = [values.take(rows).total_to_show()[0] for rows in np.split(order, starts[1:])]
    return zip(distinct.tolist(), totals, counts.tolist(), strict=True)


def _groups(result: Result, codes: Array, of: Type, dataset: Dataset) -> list[Bar]:
    assert isinstance(result.values, Exact)
    groups = [
        Bar(dataset.show(code, of), total, rows, dataset.show(total, result.rule.type), code)
        for code, total, rows in sums_by(result.values, codes)
    ]
    return groups if of.is_time else sorted(groups, key=lambda group: -abs(group.total))


def _charted(
    breakdown: Breakdown, groups: list[Bar], result: Result, dataset: Dataset, of: Type
) -> Breakdown:
    most = len(groups) if of.is_time or len(groups) <= _MOST_PARTIES + 1 else _MOST_PARTIES
    bars, rest = groups[:most], groups[most:]
    zero, scale = bar_scale([bar.total for bar in bars], _WIDTH)
    breakdown.zero = round(zero)
    for bar in bars:
        bar.width = max(round(abs(bar.total) * scale), 4 * bool(bar.total))
        bar.left = breakdown.zero - bar.width * (bar.total < 0)
    if rest:
        total = total_to_show([group.total for group in rest])[0]
        bars.append(
            Bar(None, total, sum(group.rows for group in rest), dataset.show(total, result.rule.type))
        )
    breakdown.bars = bars
    above, below = ([each.total for each in groups if each.total * sign > 0] for sign in (1, -1))
    if above and below and not of.is_time:
        up, down = (dataset.show(abs(total_to_show(each)[0]), result.rule.type) for each in (above, below))
        breakdown.above_and_below_zero = up, down
    return breakdown
