"""A cause of a difference, and the only kind that is a fact: the bill's own quantity or price differs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tariff.audit.reconciliation.figures import Figure
from tariff.audit.reconciliation.pairs import DIFFERS, Pairs, within
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.rounding import is_whole
from tariff_engine.values.text import decimal_text, least_places
from tariff_engine.values.types import Type

POSSIBLY = "possible cause: "
_MOST_PLACES = 6


@dataclass(frozen=True)
class Cause:
    kind: str
    text: str
    version: str | None = None
    hour: str | None = None
    is_fact: bool = False
    lines: int = 1  # that it accounts for
    chance: float | None = None  # that so good a fit is a coincidence


def shown(amount: Fraction, of: Type) -> str:
    return f"{decimal_text(amount / of.unit.scale, least_places(of), grouped=True)} {of.unit.name}".strip()


def last_place(values: Exact, of: Type, least: int = 0) -> Fraction:
    """What a 1 is worth in the last decimal place that the values use."""
    for places in range(least, _MOST_PLACES + 1):
        step = of.unit.scale / Fraction(10) ** places
        if not len(values) or is_whole(values / Exact.constant(step, len(values))).all():
            break
    return step


def stated(pairs: Pairs, figures: Sequence[Figure]) -> Iterator[tuple[int, Cause]]:
    """A figure that is only the run's, printed to fewer places, does not differ."""
    for figure in figures:
        if not len(rows := np.flatnonzero((pairs.status == DIFFERS) & figure.known)):
            continue
        step = last_place(figure.billed.take(np.flatnonzero(figure.known)), figure.type, least=2)
        rows = rows[~within(figure.billed.take(rows) - figure.computed.take(rows), step / 2)]
        for row in rows.tolist():
            billed, computed = (
                shown(side.item(row), figure.type) for side in (figure.billed, figure.computed)
            )
            text = f"the {figure.kind} differs: `{figure.heading}` is {billed}, and the run has {computed}"
            yield row, Cause(figure.kind, text, is_fact=True)
