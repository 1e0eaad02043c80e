"""The cells under a sheet's headings, as the raw rows of a table."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction

import pyarrow.compute as pc

from tariff.inputs.recognition import Match, squeezed
from tariff.inputs.regional import check_day_order, with_decimal_points
from tariff.inputs.sheets import Body, Sheet
from tariff_engine.calendars import Calendar
from tariff_engine.problems import Problem, raise_if_any
from tariff_engine.tables.raw import Cells, RawTable, capped

_DECIMAL = re.compile(r" *-?[0-9]{1,2000}([.,][0-9]{1,2000})? *")
_FRACTION = re.compile(r" *-?[0-9]{1,4000}(/[1-9][0-9]{0,4000}|\.[0-9]{1,2000})? *")


def raw_table(sheet: Sheet, match: Match, calendar: Calendar) -> RawTable:
    form, heading = match.form, match.heading
    last = form.by_heading.get(squeezed(heading.cells[-1]))
    body = sheet.body(heading, pad=bool(form.layout and last and last.name == form.layout.short_rows_lack))
    read = [place for (place,) in match.places.values()]
    raise_if_any(fault for place in read for fault in capped(body.faults.get(place, ())))
    columns = {name: _cells(sheet, body, match, place) for name, (place,) in match.places.items()}
    raw = RawTable(form.schema.name, sheet.name, body.lines, columns, heading.line)
    if heading.delimiter != ",":
        raw = with_decimal_points(raw, form.fields, heading.delimiter)
    if heading.delimiter == ";":
        check_day_order(raw, form.fields)
    if form.layout is None:
        return raw
    raw = form.layout.read(raw, calendar)
    wanted = form.layout.gives.keys() & form.schema.columns.keys()
    return replace(raw, columns={name: cells for name, cells in raw.columns.items() if name in wanted})


def _cells(sheet: Sheet, body: Body, match: Match, place: int) -> Cells:
    """A result's `value` is rounded wherever its `exact` is filled."""
    headings = [squeezed(cell) for cell in match.heading.cells]
    if headings[place] != "value" or "exact" not in headings or "exact" in match.form.by_heading:
        return body.columns[place]
    raise_if_any(capped(body.faults.get(headings.index("exact"), ())))
    value, exact = (body.columns[at].dictionary_decode() for at in (place, headings.index("exact")))
    filled = pc.match_substring_regex(exact, r"\S")
    lines = body.lines[filled.to_numpy(zero_copy_only=False)].tolist()
    pairs = zip(lines, value.filter(filled).to_pylist(), exact.filter(filled).to_pylist(), strict=True)
    cause, remedy = "`value` is not the number in `exact`", "If you changed the value, clear `exact`."
    edited = [
        Problem(cause, remedy, file=sheet.name, line=line) for line, *pair in pairs if not _agree(*pair)
    ]
    raise_if_any(capped(edited))
    return pc.if_else(filled, exact, value)


def _agree(value: str, exact: str) -> bool:
    """To the 12 places that a result has, or the 15 digits that a spreadsheet keeps of them."""
    if not (_DECIMAL.fullmatch(value) and _FRACTION.fullmatch(exact)):
        return False
    whole = Fraction(exact)
    return abs(Fraction(value.replace(",", ".")) - whole) <= Fraction(1, 10**12) + abs(whole) / 10**14
