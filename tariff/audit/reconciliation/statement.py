"""A statement: finding its table in a file or frame, and typing its lines as the rule's are."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from tariff.audit.reconciliation.audit import Audit
from tariff.audit.reconciliation.grid import AmountColumn, Grid
from tariff.audit.reconciliation.remainder import Remainder, audit_notes
from tariff.inputs.extraction.raw_rows import raw_table
from tariff.inputs.file_tables import only_sheet
from tariff.inputs.files.archives import members
from tariff.inputs.files.originals import WORKBOOK_SUFFIXES, InputFile, gather, is_read, suffix
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import Form, Match, squeezed
from tariff.storage.library import PathLike
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any, suggest
from tariff_engine.tables.draft import Draft
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted

VALUE = "value"
T = TypeVar("T")
if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Statement:
    name: str  # of the file, and of the sheet in a workbook
    lines: Array
    keys: Mapping[str, Array]  # by index, for those that have a column; text is a position in `texts`
    texts: Mapping[str, list[str]]
    values: Exact  # in base units
    figures: Mapping[str, tuple[Exact, Array]] = field(
        default_factory=dict
    )  # other numbers; which are filled
    ranks: Array | None = None  # of each line's settlement version
    sheets: Array | None = None  # each line's, if there are several

    def take(self, rows: Array) -> Statement:
        keys = {name: codes[rows] for name, codes in self.keys.items()}
        figures = {name: (values.take(rows), filled[rows]) for name, (values, filled) in self.figures.items()}
        ranks = None if self.ranks is None else self.ranks[rows]
        sheets = None if self.sheets is None else self.sheets[rows]
        return Statement(
            self.name, self.lines[rows], keys, self.texts, self.values.take(rows), figures, ranks, sheets
        )


@dataclass(frozen=True, eq=False)
class Billed:
    """One rule's lines. `--only` was `applied` under some headings, and left out `others`."""

    lines: Statement
    others: Statement | None  # also None if they cannot be read
    left_out: int
    applied: Sequence[str]


class PlainStatement:
    """A table of one rule's indices and `value`. The indices in `optional` need no column."""

    def __init__(
        self,
        file: InputFile,
        rule: Rule,
        calendar: Calendar,
        *,
        columns: Mapping[str, str],
        sheet: str | None,
        reading: Reading,
        optional: Collection[str],
        is_name: Callable[[str], bool],
        is_charge: bool,
    ) -> None:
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
        self._headings = {name: heading for name, heading in headings.items() if heading in match.places}
        present = {each: replace(wanted[each], optional=False) for each in self._headings.values()}
        self._schema, self._match = replace(schema, columns=present), match
        self._reading = replace(reading.of(found.name), totals="data")  # totals are found here, and checked
        self.grid = Grid(found, match.heading, found.body(match.heading), calendar, self._reading, is_name)
        places = {name: match.places[heading][0] for name, heading in self._headings.items()}
        self._amount = places.pop(VALUE)
        keys = {at: types[name].is_time for name, at in places.items()}
        everything = np.ones(self.grid.size, dtype=bool)
        self._rows = self.grid.lines(
            keys, {self._amount: AmountColumn(rule.type, is_charge=is_charge)}, everything
        )
        self.notes = list(self.grid.body.notes)  # warnings of what was left out or presumed

    def read(self, by_heading: Mapping[str, str]) -> Billed:
        grid, chosen = self.grid, self.grid.choose(by_heading)
        lines, rest = self._typed(self._rows & chosen, self.notes), self._rows & ~chosen
        grid.cover(np.concatenate([lines.lines, grid.body.lines[rest]]), [self._amount])
        others = if_readable(lambda: self._typed(rest, [])) if rest.any() else None
        return Billed(lines, others, int(rest.sum()), [name for name in by_heading if grid.under(name)])

    def audit(self, tolerance: Fraction) -> Audit:
        grid, heading = self.grid, self.grid.heading
        top = (row for row in grid.sheet.headings() if row.delimiter == heading.delimiter)
        titles = [(row.line, row.cells) for row in top if row.line < heading.line]
        rest = Remainder(grid, tolerance)
        self.notes += rest.notes()
        return Audit.joined([audit_notes(grid.sheet.name, titles, grid.calendar), rest.audit()])

    def advice_on_duplicates(self) -> Iterator[str]:
        for at in range(self.grid.width):
            title = self.grid.title(at)
            if at not in self.grid.keys and re.search(r"(?i)version|code", title):
                yield f'lines with one key may differ under `{title}`; give --only "{title}=VALUE", or a map'

    def _typed(self, rows: Array, notes: list[str]) -> Statement:
        sheet, calendar = self.grid.excerpt(rows, [self._amount], notes), self.grid.calendar
        raw = raw_table(sheet, self._match, calendar, self._reading, notes, [])
        return typed(sheet.name, self._schema, [raw], calendar, self._headings)


def typed(
    name: str, schema: Schema, raws: Sequence[RawTable], calendar: Calendar, headings: Mapping[str, str]
) -> Statement:
    """`headings` give the schema's column for each index, and for `value`, where the names differ."""
    draft = Draft(schema, raws, calendar)
    raise_if_any(draft.problems)
    names = {each: each for each in schema.columns} | {heading: name for name, heading in headings.items()}
    numbers = {names[k]: (v, draft.filled[k]) for k, v in draft.columns.items() if isinstance(v, Exact)}
    keys = {names[each]: draft.codes(each) for each in schema.columns if names[each] not in numbers}
    texts = {names[each]: found for each, found in draft.texts.items()}
    return Statement(name, draft.line, keys, texts, numbers.pop(VALUE)[0], numbers, sheets=_sheets(draft))


def _sheets(draft: Draft) -> Array | None:
    titles = [file.rpartition("/")[2] for file in draft.files]
    return np.array(titles, dtype=object)[draft.file] if len(set(titles)) > 1 else None


def if_readable(read: Callable[[], T]) -> T | None:
    """Lines that are left out need not be sound."""
    with suppress(TariffError):
        return read()
    return None


def find_number(context: Context, name: str) -> Rule:
    rule = find_rule(context.program, name)
    if rule.type.kind != "number":
        cause = f"`{name}` is not a number, so no statement can be compared with it"
        raise TariffError(Problem(cause, "Name a rule with a unit; `tariff show` lists them."))
    return rule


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
        for sheet in statement_sheets(file, title, reading)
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


def statement_sheets(file: InputFile, title: str | None, reading: Reading) -> Sequence[Sheet]:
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
