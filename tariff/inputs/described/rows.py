"""The rows of a table that a layout keeps: without its units, totals and notes, and through its filters."""

from __future__ import annotations

import numpy as np

from tariff.inputs.described.headings import Fit
from tariff.inputs.described.patterns import rows_fitting
from tariff.inputs.described.sections import Section
from tariff.inputs.extraction.footers import without_footers
from tariff.inputs.files.sheets import Body, Sheet
from tariff.inputs.recognition.forms import squeezed
from tariff_engine.support.problems import Problem, TariffError, raise_if_any
from tariff_engine.tables.raw import capped
from tariff_engine.tables.schema import Column
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.types import TEXT, parse_type

_NO_UNIT = ("", "-", "number")


def wanted_rows(sheet: Sheet, section: Section, calendar: Calendar, totals: str, notes: list[str]) -> Body:
    fit, layout = section.fit, section.fit.target.layout
    fields = _fields(sheet.name, fit)
    body = section.body(sheet)
    notes += body.notes
    if layout.units_row and len(body.lines):
        _check_units(sheet.name, body, fields)
        body = body.only(np.arange(len(body.lines)) > 0)
    had_rows = len(body.lines) > 0
    for heading, patterns in layout.skip.items():
        body = body.only(~rows_fitting(patterns, body.columns[fit.under([heading])[0]]))
    if not layout.records:
        body = without_footers(sheet.name, body, fields, calendar, totals, notes)
    raise_if_any(capped(body.short_rows))
    for heading, patterns in layout.only.items():
        at = fit.under([heading])[0]
        raise_if_any(capped(body.faults.get(at, ())))
        body = body.only(rows_fitting(patterns, body.columns[at]))
    raise_if_any(fault for at in fields for fault in capped(body.faults.get(at, ())))
    if had_rows and not len(body.lines):
        notes.append(
            f"{sheet.name}:{fit.heading.line}: the layout keeps no row here for `{fit.target.table}`"
        )
    return body


def _fields(file: str, fit: Fit) -> dict[int, Column]:
    """The columns that are read, by position, in the file's own headings and units."""
    for spellings in (*fit.target.needs, *(place.heading for _, _, place in fit.target.places())):
        if len(fit.under(spellings)) > 1:
            cause = f"there is more than one column for `{spellings[0]}`"
            raise TariffError(Problem(cause, "Keep one of them.", file=file, line=fit.heading.line))
    fields = {}
    for column, part, place in fit.target.places():
        unit = fit.target.fillings[column.name].unit
        of = TEXT if part else parse_type(unit) if unit else column.type
        may_be_blank = column.optional or bool(place.across or place.replace) or part == "repeated"
        for at in fit.across if place.across == "cell" else fit.under(place.heading):
            fields[at] = Column(fit.title(at), of, optional=may_be_blank)
    return fields


def _check_units(file: str, body: Body, fields: dict[int, Column]) -> None:
    problems = []
    for at, field in fields.items():
        given, unit = body.columns[at][0].as_py().strip().strip("()[]"), field.type.unit.name
        plain = squeezed(given.replace("$", "USD"))
        if field.type.kind != "number" or plain in _NO_UNIT:
            continue
        if plain != squeezed(unit) and not (plain == "usd" and unit.startswith("USD/")):
            cause = f"the row of units gives {quoted(given)} for `{field.name}`, which is read in {unit}"
            remedy = "State the file's unit in the layout, as in `unit: kWh`, or correct `units_row`."
            problems.append(Problem(cause, remedy, file=file, line=int(body.lines[0])))
    raise_if_any(problems)
