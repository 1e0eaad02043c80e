"""Which kind of prices a file holds, where its cells can tell. The kinds share their headings."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tariff.inputs.delimited import Delimited
from tariff.inputs.forms import Match
from tariff.inputs.layouts.day_ahead_prices import DAY_AHEAD_PRICES
from tariff.inputs.layouts.layout import DAY_AHEAD_NAMES
from tariff.inputs.originals import Unused
from tariff.inputs.sheets import Sheet
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.tables.distinct import distinct
from tariff_engine.values.cell_error import quoted

_MARKET = re.compile(r"(DAY_AHEAD|REAL_TIME)_\w+")
_QUOTED_AS_REAL_TIME = re.compile(rb'"Time Stamp",.*\(\$/MWHr\)"\r?\n"[0-9/]+ [0-9]+:00","[^"]+",[0-9]')


def with_markets(matches: Sequence[Match]) -> list[Match]:
    """The whole matches with gridstatus's layouts, unless some table's own columns fit as well."""
    whole = [each for each in matches if not each.missing]
    own = max((len(each.places) for each in whole if not each.form.layout), default=0)
    return [each for each in whole if each.form.layout and each.form.layout.market and len(each.places) > own]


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
    fitting = [each for each in matches if each.form.layout and found in ([], [each.form.layout.market])]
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


def check_is_day_ahead(sheet: Sheet, match: Match) -> None:
    """Nothing but its quotation marks betrays an hourly real-time file that has lost its name."""
    layout = match.form.layout
    if not (layout and layout.own_names == DAY_AHEAD_PRICES.own_names and isinstance(sheet, Delimited)):
        return
    says_so = re.search(f"{layout.own_names}|{DAY_AHEAD_NAMES}", sheet.name, re.IGNORECASE)
    if not says_so and sheet.starts_with(_QUOTED_AS_REAL_TIME):
        cause = "these may be real-time prices: NYISO puts quotation marks like these in its `rtlbmp` files"
        remedy = "Put `damlbmp` in the file's name if they are day-ahead, or `rtlbmp` if they are real-time."
        raise TariffError(Problem(cause, remedy, file=sheet.name, line=match.heading.line))
