"""Totals of money by party and by period. They are exact; only the lengths of their bars are rounded."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from tariff.documents.pages.page import bar_scale
from tariff_engine.settlement.outputs import Result
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Dataset
from tariff_engine.tables.totals import total_to_show
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain
from tariff_engine.values.types import Type

_MOST_PARTIES = 12  # on the summary; the list of an output's values has the rest
_MOST_PERIODS = 36
_MOST_GROUPS = 20_000
_WIDTH = 1000


@dataclass
class Bar:
    """`label` is None for all the smaller groups together. `left` and `width` are in thousandths."""

    label: str | None
    total: Fraction
    rows: int
    shown: str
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
    paid_and_charged: tuple[str, str] | None = None  # if there are groups of both signs


def breakdowns(result: Result, dataset: Dataset) -> Iterator[Breakdown]:
    """One for each index of a result that adds up; parties first."""
    pairs = sorted(zip(result.rule.indices, result.keys, strict=True), key=lambda pair: pair[0].type.is_time)
    for index, codes in pairs if len(result.values) else ():
        of = index.type
        if of.is_time:
            grain, codes = _coarsened(of.grain, codes, dataset)
            of = Type(grain.name)
        groups = _groups(result, codes, of, dataset)
        by = index.label if of.kind == index.type.kind else of.kind
        yield _charted(
            Breakdown(index.label, by, groups[:_MOST_GROUPS], len(groups)), groups, result, dataset, of
        )


def _coarsened(grain: Grain, codes: Array, dataset: Dataset) -> tuple[Grain, Array]:
    """Hours as days, and days as months, until there are few enough to chart."""
    if grain.spans_days or len(np.unique(codes)) <= _MOST_PERIODS:
        return grain, codes
    wider = grains.DAY if grain.has_clock else grains.MONTH
    return _coarsened(wider, wider.first_of_each(dataset.calendar, grain, codes), dataset)


def _groups(result: Result, codes: Array, of: Type, dataset: Dataset) -> list[Bar]:
    assert isinstance(result.values, Exact)
    order = np.argsort(codes, kind="stable")
    distinct, starts, counts = np.unique(codes[order], return_index=True, return_counts=True)
    if result.values.denominator.shared:
        totals = result.values.take(order).sums(starts).tolist()
    else:
        totals = [result.values.take(rows).total_to_show()[0] for rows in np.split(order, starts[1:])]
    groups = [
        Bar(dataset.show(code, of), total, rows, dataset.show(total, result.rule.type))
        for code, total, rows in zip(distinct.tolist(), totals, counts.tolist(), strict=True)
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
    paid, charged = ([each.total for each in groups if each.total * sign > 0] for sign in (1, -1))
    if paid and charged and not of.is_time:
        up, down = (dataset.show(abs(total_to_show(each)[0]), result.rule.type) for each in (paid, charged))
        breakdown.paid_and_charged = up, down
    return breakdown
