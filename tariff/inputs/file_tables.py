"""From one file or zip to raw tables, with all that is wrong in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tariff.inputs.described.choice import described
from tariff.inputs.described.headings import Fit
from tariff.inputs.described.reading import lacking, read_section
from tariff.inputs.extraction.ignored_columns import IgnoredColumn
from tariff.inputs.extraction.raw_rows import raw_table
from tariff.inputs.files.archives import members
from tariff.inputs.files.delimited import Delimited
from tariff.inputs.files.originals import (
    PARQUET_SUFFIXES,
    WORKBOOK_SUFFIXES,
    InputFile,
    Unused,
    is_read,
    suffix,
)
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.choice import Stated, recognise
from tariff.inputs.recognition.forms import Form, Match
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.tables.decimal_cells import compacted
from tariff_engine.tables.raw import RawTable, capped
from tariff_engine.values.calendars import Calendar

_UNREAD_TABLES = (".xlsb", ".xls", ".ods")


@dataclass
class Harvest:
    """What one file or zip gave."""

    reading: Reading
    notes: list[str] = field(default_factory=list)
    ignored: list[IgnoredColumn] = field(default_factory=list)
    raws: list[RawTable] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    matched: set[tuple[str, str]] = field(default_factory=set)  # stated headings that were found
    incomplete: set[str] = field(default_factory=set)  # tables that lack the rows of a refused file


def harvest_of(original: InputFile, forms: Sequence[Form], calendar: Calendar, reading: Reading) -> Harvest:
    harvest = Harvest(reading)
    everything = {form.schema.name for form in forms}
    try:
        for file in members(original):
            try:
                if suffix(file.name) in WORKBOOK_SUFFIXES:
                    _add_workbook(harvest, file, forms, calendar)
                elif is_read(file.name):
                    _add_sheet(harvest, only_sheet(file, reading), forms, calendar, file.is_result)
                else:
                    harvest.unused.append(_other_kind(file.name, forms))
            except TariffError as error:
                harvest.problems += error.problems
                harvest.incomplete |= everything
    except TariffError as error:
        harvest.problems += error.problems
        harvest.incomplete = everything
    if not (harvest.raws or harvest.problems) and suffix(original.name) == ".zip":
        reasons = {unused.reason for unused in harvest.unused}
        reason = reasons.pop() if len(reasons) == 1 else "no file in it is for an input table"
        harvest.unused = [Unused(original.name, reason)]
    harvest.problems = capped(harvest.problems)
    return harvest


def only_sheet(file: InputFile, reading: Reading) -> Sheet:
    """The table in a text or Parquet file."""
    if suffix(file.name) in PARQUET_SUFFIXES:
        from tariff.inputs.files.parquet import Parquet

        return Parquet(file)
    return Delimited(file.name, file.content, reading.of(file.name).encoding)


def _add_sheet(
    harvest: Harvest,
    sheet: Sheet,
    forms: Sequence[Form],
    calendar: Calendar,
    by_name_only: bool = False,
    name: str = "",
) -> None:
    tables = {form.schema.name for form in forms}
    reading = harvest.reading.of(sheet.name)
    if by_name_only:  # a run's result states its times in full
        reading = replace(reading, zone="", hours=reading.hours if "hours" in reading.own else "")
    try:
        if reading.table:
            if reading.table not in tables:
                remedy = suggest(reading.table, tables, f"The inputs are {listing(sorted(tables))}.")
                raise TariffError(
                    Problem(f"there is no input table `{reading.table}`", remedy, file=sheet.name)
                )
            forms = [form for form in forms if form.schema.name == reading.table]
            name = f"{reading.table}.csv"
        sections, near = ([], []) if by_name_only else described(sheet, forms, name or sheet.name)
        if sections and near:
            raise lacking(sheet, near)
        for section in sections:
            harvest.raws += read_section(sheet, section, calendar, reading, harvest.notes, harvest.ignored)
        if sections:
            return
        match = _recognised(sheet, forms, by_name_only, name, near, reading.headings)
        if isinstance(match, Unused):
            harvest.unused.append(match)
        else:
            tables = {match.form.schema.name}
            harvest.matched |= match.followed
            raw = raw_table(sheet, match, calendar, reading, harvest.notes, harvest.ignored)
            is_compared = match.form.layout and match.form.layout.differences  # with other files, as text
            harvest.raws.append(raw if is_compared else compacted(raw, match.form.schema))
    except TariffError as error:
        harvest.problems += error.problems
        harvest.incomplete |= tables


def _recognised(
    sheet: Sheet, forms: Sequence[Form], by_name_only: bool, name: str, near: Sequence[Fit], stated: Stated
) -> Match | Unused:
    """A sheet that nearly fits a layout is refused for that, unless it gives a table in another form."""
    try:
        match = recognise(sheet, forms, by_name_only, name, stated)
    except TariffError:
        if any(fit.has_foreign_headings for fit in near):
            raise lacking(sheet, near) from None
        raise
    if near and isinstance(match, Unused):
        raise lacking(sheet, near)
    return match


def _add_workbook(harvest: Harvest, file: InputFile, forms: Sequence[Form], calendar: Calendar) -> None:
    """A sheet goes by its own name, or if it is the only one by the workbook's."""
    from tariff.inputs.files.workbooks import worksheets

    def is_named(name: str) -> bool:
        return any(form.is_named(name) for form in forms)

    sheets, before = [], len(harvest.raws) + len(harvest.problems)
    for sheet in worksheets(file):
        if sheet.hidden and not is_named(sheet.name):
            harvest.unused.append(Unused(sheet.name, "it is hidden, and no input table has its name"))
        elif is_named(sheet.name) or sheet.rows:
            sheets.append(sheet)
    for sheet in sheets:
        name = file.name if len(sheets) == 1 and not is_named(sheet.name) else sheet.name
        _add_sheet(harvest, sheet, forms, calendar, name=name)
    if is_named(file.name) and len(harvest.raws) + len(harvest.problems) == before:
        cause = "this workbook is named for an input table, but no sheet has that table's headings"
        raise TariffError(Problem(cause, "Give the sheet the table's name.", file=file.name))
    if not sheets:
        harvest.unused.append(Unused(file.name, "it shows no cells"))


def _other_kind(name: str, forms: Sequence[Form]) -> Unused:
    cause = f"{suffix(name)} files are not read"
    if suffix(name) in _UNREAD_TABLES and any(form.is_named(name) for form in forms):
        raise TariffError(
            Problem(cause, "Save the table as CSV or .xlsx, and give that in its place.", file=name)
        )
    return Unused(name, cause)
