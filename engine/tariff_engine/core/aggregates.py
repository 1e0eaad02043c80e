"""What can stand before `(... for ...)`, one entry each.

The evaluators, provers and workbook have quick ways with sums, extremes and counts. For any other entry
they use `exact` and `excel`, and the provers claim nothing of its value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from statistics import median
from typing import Any, Literal

from tariff_engine.values.types import PLAIN_NUMBER, Type


@dataclass(frozen=True)
class Aggregator:
    takes: Literal["numbers", "numbers or times", "conditions"]
    exact: Callable[[Sequence[Any]], Any]
    excel: str  # over the range `{0}`, in which a condition is 1 or 0 and a term left out is text
    needs_rows: bool = False
    gives: Type | None = None  # if not the type of its terms
    multiplies: bool = False  # so its terms can have no unit, and their digits are limited


AGGREGATES = {
    "sum": Aggregator("numbers", lambda terms: sum(terms, Fraction(0)), "SUM({0})"),
    "mean": Aggregator("numbers", lambda terms: sum(terms, Fraction(0)) / len(terms), "AVERAGE({0})", True),
    "median": Aggregator("numbers", median, "MEDIAN({0})", True),
    "product": Aggregator(
        "numbers",
        lambda terms: prod(terms, start=Fraction(1)),
        "PRODUCT({0})",
        gives=PLAIN_NUMBER,
        multiplies=True,
    ),
    "min": Aggregator("numbers or times", min, "MIN({0})", True),
    "max": Aggregator("numbers or times", max, "MAX({0})", True),
    "count": Aggregator("conditions", lambda terms: Fraction(sum(terms)), "SUM({0})", gives=PLAIN_NUMBER),
    "any": Aggregator("conditions", any, "SUM({0})>0"),
    "all": Aggregator("conditions", all, "SUM({0})=COUNT({0})"),
}
