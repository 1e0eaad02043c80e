"""The cells under a sheet's headings, as the raw rows of a table."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction

import pyarrow.compute as pc

from tariff.inputs.extraction.footers import without_footers
from tariff.inputs.extraction.ignored_columns import IgnoredColumn, ignored_columns
from tariff.inputs.extraction.merged_columns import with_merged_columns
from tariff.inputs.extraction.plain_forms import in_plain_forms
from tariff.inputs.extraction.stamp_doubts import stamp_doubts
from tariff.inputs.extraction.stated_times import with_stated_times
from tariff.inputs.files.sheets import Body, Sheet, rows_above
from tariff.inputs.files.texts import all_bytes, rewritten, texts_matching
from tariff.inputs.read_settings import FileReading
from tariff.inputs.recognition.forms import TITLES, Match, squeezed
from tariff_engine.support.problems import Problem, raise_if_any
from tariff_engine.tables.arrow import arrow_texts, as_numpy
from tariff_engine.tables.raw import Cells, RawTable, capped
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar

_DECIMAL = re.compile(r" *-?[0-9]{1,2000}([.,][0-9]{1,2000})? *")
_FRACTION = re.compile(r" *-?[0-9]{1,4000}(/[1-9][0-9]{0,4000}|\.[0-9]{1,2000})? *")
# Taken for a quantity: 61,757 or 61757.0
_FORMATTED_ID = r"^[\s\pZ]*[0-9]+([,.\s\pZ]?[0-9]{3})*([.,]0{1,2})?[\s\pZ]*$"


def raw_table(
    sheet: Sheet,
    match: Match,
    calendar: Calendar,
    reading: FileReading,
    notes: list[str],
    ignored: list[IgnoredColumn],
) -> RawTable:
    """Adds to `notes` a warning of what was left out or presumed, and to `ignored` the spare columns."""
    form, heading = match.form, match.heading
    last = form.by_heading.get(squeezed(heading.cells[-1]))
    body = sheet.body(heading, pad=bool(form.layout and last and last.name == form.layout.short_rows_lack))
    notes += body.notes
    body = with_merged_columns(sheet.name, body, match)
    read = {match.places[field.name][0]: field for field in form.fields if field.name in match.places}
    body = without_footers(sheet.name, body, read, calendar, reading.totals, notes)
    raise_if_any(capped(body.short_rows))
    raise_if_any(fault for place in read for fault in capped(body.faults.get(place, ())))
    ignored += ignored_columns(sheet.name, match, body)
    columns = {name: _cells(sheet, body, match, place) for name, (place, *_) in match.places.items()}
    raw = RawTable(form.schema.name, sheet.name, body.lines, columns, heading.line, posted=bool(form.layout))
    raw = _in_plain_forms(raw, match, replace(reading, from_1904=body.from_1904), notes)
    notes += stamp_doubts(sheet, match, body, raw, calendar, reading)
    raw = with_stated_times(raw, match, calendar, reading, notes)
    if form.layout is None:
        return raw
    if form.layout.has_titles:
        titles = [" ".join(row.cells) for row in rows_above(sheet, heading)]
        raw = raw.with_columns({TITLES: arrow_texts(titles)})
    raw = form.layout.read(raw, calendar, notes)
    wanted = form.layout.gives.keys() & form.schema.columns.keys()
    return replace(
        raw, posted=True, columns={name: cells for name, cells in raw.columns.items() if name in wanted}
    )


def _in_plain_forms(raw: RawTable, match: Match, reading: FileReading, notes: list[str]) -> RawTable:
    layout, delimiter = match.form.layout, match.heading.delimiter
    stamps, ids = (layout.stamps, layout.ids) if layout else ((), ())
    fields = [field for field in match.form.fields if field.name in raw.columns]
    if layout and delimiter == "," and "decimal" not in reading.own:  # as its publisher wrote it
        reading = replace(reading, decimal="")
    for name in ids:
        if name in raw.columns and not all_bytes(raw.columns[name]).isalnum():
            formatted = texts_matching(raw.columns[name], _FORMATTED_ID)
            raw = rewritten(raw, name, {id_: re.sub(r"[.,]0{1,2}$|\D", "", id_.strip()) for id_ in formatted})
    numbers = [field for field in fields if field.type.kind == "number"]
    kinds = {field.name: grains.TIME.name if field.name in stamps else field.type.kind for field in fields}
    return in_plain_forms(raw, numbers, kinds, reading, delimiter, notes)


def _cells(sheet: Sheet, body: Body, match: Match, place: int) -> Cells:
    """A result's `value` is rounded wherever its `exact` is filled."""
    headings = [squeezed(cell) for cell in match.heading.cells]
    if headings[place] != "value" or "exact" not in headings or "exact" in match.form.by_heading:
        return body.columns[place]
    raise_if_any(capped(body.faults.get(headings.index("exact"), ())))
    value, exact = (body.columns[at].dictionary_decode() for at in (place, headings.index("exact")))
    filled = pc.match_substring_regex(exact, r"\S")
    lines = body.lines[as_numpy(filled)].tolist()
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
