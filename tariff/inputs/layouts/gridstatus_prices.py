"""Prices as the library gridstatus gives them: `Market` tells their kind, and congestion is sign-flipped."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from tariff.inputs.files.originals import Unused
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.layouts.prices import PRICE
from tariff.inputs.recognition.forms import Match
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.tables.arrow import as_arrow
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.distinct import distinct, plain_decimals
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.raw import RawTable, capped
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted

_MARKET = re.compile(r"(DAY_AHEAD|REAL_TIME)_\w+")
_SLACK = Fraction(1, 200)  # gridstatus rounds `Energy` to the cent


def by_market(sheet: Sheet, matches: Sequence[Match], is_named: bool) -> Match | Unused:
    """Among matches with gridstatus's layouts, the one for the sheet's `Market`."""
    heading = matches[0].heading
    body = sheet.body(heading)
    texts, codes = distinct(body.columns[matches[0].places["market"][0]])
    markets = [text.strip().upper().removeprefix("MARKETS.") for text in texts.to_pylist()]
    found = sorted(set(filter(None, markets)))
    if len(found) > 1 or (found and not _MARKET.fullmatch(found[0])):
        cause = f"the column `Market` holds {listing(map(quoted, found[:4]))}"
        remedy = "Give each market, such as DAY_AHEAD_HOURLY, in a frame or file of its own."
        raise TariffError(Problem(cause, remedy, file=sheet.name, line=heading.line))
    for code, market in enumerate(markets):
        # A row with no location either is a footer, or is refused for that.
        for row in () if market else (codes == code).nonzero()[0].tolist():
            if body.columns[matches[0].places["location"][0]][row].as_py().strip():
                line = int(body.lines[row])
                raise TariffError(Problem("`Market` is blank", "Fill it in.", file=sheet.name, line=line))
    fitting = [each for each in matches if each.form.layout and found in ([], [each.form.layout.kind])]
    if len(fitting) == 1 or (fitting and is_named):
        return fitting[0]
    if not found:
        return Unused(sheet.name, "it has no rows")
    tables = listing((f"`{each.form.schema.name}`" for each in fitting or matches), "or")
    if fitting:
        cause = f"these prices fit {tables} alike"
        raise TariffError(
            Problem(cause, "Name the file after its table.", file=sheet.name, line=heading.line)
        )
    if is_named:
        cause = f"this is given for {tables}, but its `Market` is {found[0]}"
        remedy = "Give that table its own market's prices, and these under another name."
        raise TariffError(Problem(cause, remedy, file=sheet.name, line=heading.line))
    return Unused(sheet.name, f"its `Market` is {found[0]}, which no input table takes")


def check_components(raw: RawTable, calendar: Calendar) -> RawTable:
    """The other components confirm that congestion has gridstatus's sign."""
    lbmp, energy, losses, congestion = (
        _prices(raw, name, heading, calendar)
        for name, heading in (
            ("lbmp", "LMP"),
            ("energy", "Energy"),
            ("losses", "Loss"),
            ("posted_congestion", "Congestion"),
        )
    )
    gaps = abs(lbmp - energy - losses - congestion) - Exact.constant(_SLACK, len(raw.lines))
    if len(rows := np.flatnonzero(gaps.signs() > 0)):
        cause = "`LMP` is not `Energy` + `Loss` + `Congestion`, so the sign of `Congestion` is in doubt"
        remedy = "Undo any change to the signs that gridstatus returned, or use NYISO's own file."
        raise TariffError(*capped([raw.problem(row, cause, remedy) for row in rows[:1]], len(rows)))
    return raw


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
    raw.refuse(codes, errors)
    places: Array = np.argsort(np.concatenate([np.flatnonzero(plain), rest]))
    return Exact.concatenate([quick, Exact.of(values)]).take(places[codes])
