"""From congestion that adds to the price, as gridstatus has it, back to the sign that NYISO posts."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from tariff.inputs.layouts.readers import PRICE
from tariff.inputs.layouts.stamps import problem_at
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.arrow import as_arrow
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.distinct import distinct, plain_decimals, spread
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.raw import MOST_PROBLEMS, Cells, RawTable, capped
from tariff_engine.values.calendars import Calendar

_SLACK = Fraction(1, 200)  # gridstatus rounds `Energy` to the cent


def with_posted_sign(raw: RawTable, calendar: Calendar) -> RawTable:
    """Add the column `posted_congestion`, once the other components have confirmed the sign."""
    lbmp, energy, losses, congestion = (
        _prices(raw, name, heading, calendar)
        for name, heading in (
            ("lbmp", "LMP"),
            ("energy", "Energy"),
            ("losses", "Loss"),
            ("congestion", "Congestion"),
        )
    )
    gaps = abs(lbmp - energy - losses - congestion) - Exact.constant(_SLACK, len(raw.lines))
    if len(rows := np.flatnonzero(gaps.signs() > 0)):
        cause = "`LMP` is not `Energy` + `Loss` + `Congestion`, so the sign of `Congestion` is in doubt"
        remedy = "Give the frame as gridstatus returns it, with no sign changed, or give NYISO's own file."
        raise TariffError(*capped([problem_at(raw, row, cause, remedy) for row in rows[:1]], len(rows)))
    texts, codes = distinct(raw.columns["congestion"])
    return replace(
        raw, columns={**raw.columns, "posted_congestion": spread(_negated(texts, calendar), codes)}
    )


def _prices(raw: RawTable, name: str, heading: str, calendar: Calendar) -> Exact:
    texts, codes = distinct(raw.columns[name])
    plain, quick = plain_decimals(texts, PRICE.unit.scale)
    rest, values, errors = np.flatnonzero(~plain), [], {}
    for code, text in zip(rest.tolist(), texts.take(as_arrow(rest)).to_pylist(), strict=True):
        try:
            values.append(Fraction(parse_value(text, PRICE, calendar)))
        except CellError as error:
            values.append(Fraction(0))
            errors[code] = f"in the column `{heading}`, {error.cause}", error.remedy
    if errors and len(rows := np.flatnonzero(np.isin(codes, list(errors)))):
        shown = [problem_at(raw, row, *errors[codes[row]]) for row in rows[:MOST_PROBLEMS]]
        raise TariffError(*capped(shown, len(rows)))
    places: Array = np.argsort(np.concatenate([np.flatnonzero(plain), rest]))
    return Exact.concatenate([quick, Exact.of(values)]).take(places[codes])


def _negated(texts: Cells, calendar: Calendar) -> list[str]:
    plain, _ = plain_decimals(texts, PRICE.unit.scale)
    negated = []
    for text, is_plain in zip(texts.to_pylist(), plain.tolist(), strict=True):
        negated.append(text[1:] if text.startswith("-") else f"-{text}")
        if not is_plain:
            with suppress(CellError):  # a text that no row has
                negated[-1] = str(-Fraction(parse_value(text, PRICE, calendar)) / PRICE.unit.scale)
    return negated
