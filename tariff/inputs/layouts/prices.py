"""What NYISO's price files need beyond their headings, which they share."""

from __future__ import annotations

import re
from contextlib import suppress
from fractions import Fraction

from tariff.inputs.files.delimited import Delimited
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.layouts.shipped import SHIPPED
from tariff.inputs.recognition.forms import Match
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.distinct import distinct, plain_decimals, spread
from tariff_engine.tables.raw import Cells
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import parse_type

PRICE = parse_type("USD/MWh")
_QUOTED_AS_REAL_TIME = re.compile(rb'"Time Stamp",.*\(\$/MWHr\)"\r?\n"[0-9/]+ [0-9]+:00","[^"]+",[0-9]')


def check_is_day_ahead(sheet: Sheet, match: Match) -> None:
    """Nothing but its quotation marks betrays an hourly real-time file that has lost its name."""
    says_so = re.search(SHIPPED.pattern(["damlbmp", "day-ahead"]), sheet.name, re.IGNORECASE)
    if not says_so and isinstance(sheet, Delimited) and sheet.starts_with(_QUOTED_AS_REAL_TIME):
        cause = "these may be real-time prices: NYISO puts quotation marks like these in its `rtlbmp` files"
        remedy = "Put `damlbmp` in the file's name if they are day-ahead, or `rtlbmp` if they are real-time."
        raise TariffError(Problem(cause, remedy, file=sheet.name, line=match.heading.line))


def negated(prices: Cells, calendar: Calendar) -> Cells:
    texts, codes = distinct(prices)
    plain, _ = plain_decimals(texts, PRICE.unit.scale)
    opposites = []
    for text, is_plain in zip(texts.to_pylist(), plain.tolist(), strict=True):
        opposites.append(text[1:] if text.startswith("-") else f"-{text}")
        if not is_plain:
            with suppress(CellError):  # reported when the column is read, if any row has it
                opposites[-1] = str(-Fraction(parse_value(text, PRICE, calendar)) / PRICE.unit.scale)
    return spread(opposites, codes)
