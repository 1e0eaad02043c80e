"""Amounts added up by day and by month, so that a long list of hours can be opened a level at a time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Dataset
from tariff_engine.tables.totals import total_to_show
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain
from tariff_engine.values.types import Type

MOST_PERIODS = 36


def levels(grain: Grain, codes: Array, dataset: Dataset) -> Iterator[tuple[Grain, Array]]:
    """Hours as days, then days as months, until there are few enough to read."""
    while not grain.spans_days and len(np.unique(codes)) > MOST_PERIODS:
        wider = grains.DAY if grain.has_clock else grains.MONTH
        grain, codes = wider, wider.first_of_each(dataset.calendar, grain, codes)
        yield grain, codes


def grouped(pairs: Iterable[tuple[int, Fraction]]) -> dict[int, list[Fraction]]:
    """In order of time."""
    groups = defaultdict(list)
    for code, amount in pairs:
        groups[code].append(amount)
    return dict(sorted(groups.items()))


def subtotals(
    grain: Grain, codes: Array, amounts: list[Fraction], of: Type, dataset: Dataset
) -> list[list[Any]]:
    """[grain, [[label, total, count], ...]] for each level, the widest first."""
    return [
        [
            wider.name,
            [
                [wider.label(dataset.calendar, code), dataset.show(total_to_show(group)[0], of), len(group)]
                for code, group in grouped(zip(periods.tolist(), amounts, strict=True)).items()
            ],
        ]
        for wider, periods in levels(grain, codes, dataset)
    ][::-1]
