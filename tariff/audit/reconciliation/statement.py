"""A statement: finding its table in a file or frame, and typing its lines as the rule's are."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from tariff.inputs.extraction.footers import says_total
from tariff.inputs.extraction.raw_rows import raw_table
from tariff.inputs.file_tables import only_sheet
from tariff.inputs.files.archives import members
from tariff.inputs.files.originals import WORKBOOK_SUFFIXES, InputFile, gather, is_read, suffix
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import Form, Match, squeezed
from tariff.storage.library import PathLike
from tariff_engine.core.program import Rule
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any, suggest
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.draft import Draft
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted

VALUE = "value"
if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Statement:
    name: str  # of the file, and of the sheet in a workbook
    lines: Array
    keys: Mapping[str, Array]  # by index, for those that have a column; text is a position in `texts`
    texts: Mapping[str, list[str]]
    values: Exact  # in base units
    total: tuple[int, Fraction] | None  # the line and amount of a last row that gives the total
    notes: list[str]  # warnings of what was left out or presumed


def read_statement(
    file: InputFile,
    rule: Rule,
    calendar: Calendar,
    *,
    columns: Mapping[str, str],
    sheet: str | None,
    reading: Reading,
    optional: Collection[str],
    is_name: Callable[[str], bool],
) -> Statement:
    """The indices in `optional` need no column. `is_name` tells a party called Total from a total."""
    headings = _headings(rule, columns)
    types = {index.label: replace(index.type, choices=()) for index in rule.indices} | {VALUE: rule.type}
    wanted = {
        heading: Column(heading, types[name], optional=name in optional and name not in columns)
        for name, heading in headings.items()
    }
    schema = Schema(rule.name, (), wanted, rule.declaration.span)
    found, match = _find_table(file, Form(schema), sheet, reading)
    raise_if_any(
        Problem(*fault, file=found.name, line=match.heading.line)
        for fault in _heading_faults(match, headings)
    )
    notes: list[str] = []
    settings = reading.of(found.name)
    # A statement's own total is kept, to be checked.
    raw = raw_table(found, match, calendar, replace(settings, totals=settings.totals or "data"), notes, [])
    present = {name: heading for name, heading in headings.items() if heading in raw.columns}
    schema = replace(
        schema, columns={each: replace(wanted[each], optional=False) for each in present.values()}
    )
    amount, total = present.pop(VALUE), None
    if _ends_in_total(raw, list(present.values()), is_name):
        last = _draft(
            replace(schema, columns={amount: wanted[amount]}), _part(raw, slice(-1, None)), calendar
        )
        raw, total = _part(raw, slice(-1)), (int(last.line[0]), Fraction(last.columns[amount].item(0)))
    draft = _draft(schema, raw, calendar)
    values = draft.columns[amount]
    assert isinstance(values, Exact)
    keys = {name: draft.codes(heading) for name, heading in present.items()}
    texts = {name: draft.texts[heading] for name, heading in present.items() if heading in draft.texts}
    return Statement(found.name, draft.line, keys, texts, values, total, notes)


def _headings(rule: Rule, columns: Mapping[str, str]) -> dict[str, str]:
    names = [*(index.label for index in rule.indices), VALUE]
    if VALUE in names[:-1]:
        cause = f"`{rule.name}` has an index `{VALUE}`, which statements use for their amounts"
        raise TariffError(Problem(cause, "Give the index another name.", rule.declaration.name.span))
    for name in columns:
        if name not in names:
            remedy = f"{suggest(name, names)} Write --column NAME=HEADING, for {listing(names, 'or')}."
            raise TariffError(Problem(f"`{rule.name}` has no index {quoted(name)}", remedy.strip()))
    headings = {name: str(columns.get(name, name)) for name in names}
    if len(set(map(squeezed, headings.values())) - {""}) < len(names):
        cause = f"each of {listing(names)} needs a column of its own"
        raise TariffError(Problem(cause, "Give each a different heading with --column NAME=HEADING."))
    return headings


def _heading_faults(match: Match, headings: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    there = listing(quoted(cell.strip()) for cell in match.heading.cells if cell.strip())
    for name, heading in headings.items():
        if len(match.places.get(heading, ())) > 1:
            yield f"there is more than one column {quoted(heading)}", "Keep one of them."
        elif any(column.name == heading for column in match.missing):
            remedy = f'Name the right one with --column {name}="{match.misspelt.get(heading, "HEADING")}"'
            remedy += "." if name == VALUE else f"; or, if all lines share one, give --only {name}=VALUE."
            yield f"there is no column {quoted(heading)} among {there}", remedy


def _ends_in_total(raw: RawTable, keys: list[str], is_name: Callable[[str], bool]) -> bool:
    """A last row whose index cells say Total, or else nothing."""
    if not keys or len(raw.lines) < 2:
        return False
    cells = [raw.columns[key][-1:].tolist()[0] for key in keys]
    filled = [cell for cell in cells if cell.strip()]
    if not filled:  # the label may be in a column that is not read; a wrong guess shows as a wrong total
        return True
    return all(map(says_total, filled)) and (len(filled) < len(cells) or not is_name(filled[0]))


def _part(raw: RawTable, rows: slice) -> RawTable:
    columns = {name: arrow_texts(cells[rows].tolist()) for name, cells in raw.columns.items()}
    return replace(raw, lines=raw.lines[rows], columns=columns)


def _draft(schema: Schema, raw: RawTable, calendar: Calendar) -> Draft:
    draft = Draft(schema, [raw], calendar)
    raise_if_any(draft.problems)
    return draft


def open_statement(statement: PathLike | pd.DataFrame) -> InputFile:
    if not isinstance(statement, str | os.PathLike):
        return gather([{"statement": statement}])[0]
    files = (
        [] if Path(statement).is_dir() else [each for file in gather([statement]) for each in members(file)]
    )
    if len(files) != 1 or not is_read(files[0].name):
        remedy = "Give one file, saved as CSV, .xlsx or Parquet."
        raise TariffError(Problem("this is not a statement that can be read", remedy, file=str(statement)))
    return files[0]


def _find_table(file: InputFile, form: Form, title: str | None, reading: Reading) -> tuple[Sheet, Match]:
    """The sheet and the row of headings that suit the form best, which may yet lack a column."""
    found = [
        (sheet, max(matches, key=lambda match: (len(match.places), len(match.heading.cells))))
        for sheet in _sheets(file, title, reading)
        if (matches := [Match(form, heading) for heading in sheet.headings()])
    ]
    if not found:
        remedy = f"Start it with the headings {listing(form.schema.columns)}."
        raise TariffError(Problem("the statement is empty", remedy, file=file.name))
    whole = [(sheet, match) for sheet, match in found if not match.missing]
    if len(whole) > 1:
        titles = listing(quoted(sheet.name.rpartition("/")[2]) for sheet, _ in whole)
        cause = f"the sheets {titles} all have a statement's headings"
        raise TariffError(Problem(cause, "Choose one with --sheet.", file=file.name))
    return whole[0] if whole else max(found, key=lambda pair: len(pair[1].places))


def _sheets(file: InputFile, title: str | None, reading: Reading) -> Sequence[Sheet]:
    if suffix(file.name) not in WORKBOOK_SUFFIXES:
        if title is not None:
            raise TariffError(Problem("this file has no sheets", "Leave out --sheet.", file=file.name))
        return [only_sheet(file, reading)]
    from tariff.inputs.files.workbooks import worksheets

    sheets = worksheets(file)
    if title is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    chosen = [sheet for sheet in sheets if sheet.title == title]
    if chosen := chosen or [sheet for sheet in sheets if squeezed(sheet.title) == squeezed(title)]:
        return chosen
    titles = [sheet.title for sheet in sheets]
    remedy = f"{suggest(title, titles)} Its sheets are {listing(map(quoted, titles))}.".strip()
    raise TariffError(Problem(f"there is no sheet {quoted(title)}", remedy, file=file.name))
