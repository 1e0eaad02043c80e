"""What each party is paid or owes under a billed output, and when that arose."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tariff.documents.pages.run.outputs import Output
from tariff.documents.pages.run.periods import MOST_PERIODS, grouped, levels
from tariff.documents.pages.run.totals import Breakdown, sums_by
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.symbolic.working import Key
from tariff_engine.settlement.outputs import Result
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Dataset
from tariff_engine.tables.totals import exact_sum, total_to_show
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain

Series = list[tuple[str, str]]  # a period, and its amount or "" if it has none
DaysOf = Callable[[Rule, Key], list[tuple[int, Fraction]] | None]


@dataclass
class Statement:
    """The series are empty where there is only one period."""

    output: Output
    parties: Breakdown | None
    by: str
    series: Series
    of_party: dict[str, Series]


def statement(output: Output, result: Result, dataset: Dataset, days_of: DaysOf) -> Statement:
    """`days_of` gives the dated terms of a value that is only their sum, or None if it is not known to be."""
    parties = next((each for each in output.breakdowns if each.index == output.party), None)
    made = Statement(output, parties, "", [], {})
    if (dated := _dated(result, dataset, days_of)) is None:
        return made
    grain, totals = dated
    whole = totals(np.arange(len(result.values)))
    if len(whole) < 2:
        return made

    def series(amounts: dict[int, Fraction]) -> Series:
        shown = {code: dataset.show(amount, result.rule.type) for code, amount in amounts.items()}
        return [(grain.label(dataset.calendar, code), shown.get(code, "")) for code in whole]

    made.by, made.series = grain.name, series(whole)
    if parties:
        codes = result.keys[[index.label for index in result.rule.indices].index(parties.index)]
        for bar in parties.bars:
            if bar.label is not None:
                made.of_party[bar.label] = series(totals(np.flatnonzero(codes == bar.code)))
    return made


def _dated(
    result: Result, dataset: Dataset, days_of: DaysOf
) -> tuple[Grain, Callable[[Array], dict[int, Fraction]]] | None:
    """The grain to chart, and the totals of any rows by it. A month or two are charted by their days."""
    times = [
        (index.type.grain, keys)
        for index, keys in zip(result.rule.indices, result.keys, strict=True)
        if index.type.is_time
    ]
    values = result.values
    if len(times) != 1 or not isinstance(values, Exact):
        return None
    grain, codes = [times[0], *levels(*times[0], dataset)][-1]
    if grain.spans_days and (days := _days(result, days_of)):
        return grains.DAY, lambda rows: {
            day: total_to_show(amounts)[0]
            for day, amounts in grouped(term for row in rows.tolist() for term in days[row]).items()
        }
    return grain, lambda rows: {code: total for code, total, _ in sums_by(values.take(rows), codes[rows])}


def _days(result: Result, days_of: DaysOf) -> list[list[tuple[int, Fraction]]] | None:
    found, days = [], set[int]()
    for row, key in enumerate(zip(*result.keys, strict=True)):
        terms = days_of(result.rule, tuple(map(int, key)))
        if terms is None or exact_sum([amount for _, amount in terms]) != result.values.item(row):
            return None
        found.append(terms)
        days.update(day for day, _ in terms)
    return found if len(days) <= 2 * MOST_PERIODS else None
