"""From the data that a user names to a checked dataset."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace

from tariff.inputs.archives import members
from tariff.inputs.delimited import Delimited
from tariff.inputs.extraction import raw_table
from tariff.inputs.originals import (
    PARQUET_SUFFIXES,
    WORKBOOK_SUFFIXES,
    Data,
    InputFile,
    Unused,
    gather,
    is_read,
    require_tables,
    suffix,
)
from tariff.inputs.reading import Reading, reading_in
from tariff.inputs.recognition import Form, forms_of, recognise
from tariff.inputs.sheets import Sheet
from tariff.nyiso import check_readers
from tariff.nyiso.together import differing_copies, located
from tariff.unused import telling_of
from tariff_engine.calendars import Calendar
from tariff_engine.problems import Problem, TariffError, raise_if_any
from tariff_engine.program import Program
from tariff_engine.progress import announce
from tariff_engine.tables.building import build_dataset
from tariff_engine.tables.raw import RawTable, capped
from tariff_engine.tables.table import Dataset
from tariff_engine.threads import thread_pool

_UNREAD_TABLES = (".xlsb", ".xls", ".ods")


@dataclass(frozen=True, eq=False)
class Inputs:
    """`files` are the originals that the dataset was read from; a zip is among them whole."""

    dataset: Dataset
    files: tuple[InputFile, ...]
    unused: tuple[Unused, ...]
    reading: Reading = field(default_factory=Reading)
    notes: tuple[str, ...] = ()  # warnings of what was left out or presumed


@dataclass
class _Harvest:
    """What one file or zip gave."""

    reading: Reading
    notes: list[str] = field(default_factory=list)
    raws: list[RawTable] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    incomplete: set[str] = field(default_factory=set)  # tables that lack the rows of a refused file


def load_inputs(program: Program, data: Data, gathering: Future[list[InputFile]] | None = None) -> Inputs:
    """Read paths and {table: frame} mappings, or raise all problems at once.

    `gathering` is `gather(data)`, if that has been begun.
    """
    check_readers(program)
    require_tables(data, [form.schema.name for form in forms_of(program.schemas.values()) if not form.layout])
    announce("reading files")
    return read_inputs(program, gathering.result() if gathering else gather(data), reading_in(data))


def read_inputs(program: Program, files: Sequence[InputFile], reading: Reading) -> Inputs:
    """Read files that are already named, such as those that a run folder kept."""
    forms = forms_of(program.schemas.values())
    harvests = []
    with thread_pool() as pool:
        for harvest in pool.map(lambda file: _harvest(file, forms, program.calendar, reading), files):
            harvests.append(harvest)
            announce(f"reading files: {len(harvests)} of {len(files)}")
    announce("checking the data")
    used = tuple(file for file, harvest in zip(files, harvests, strict=True) if harvest.raws)
    problems = [problem for harvest in harvests for problem in harvest.problems]
    incomplete = {table for harvest in harvests for table in harvest.incomplete}
    unused = tuple(sorted(each for harvest in harvests for each in harvest.unused))
    if copies := _taken_together(harvests, program):  # their rows would only clash again
        raise TariffError(*problems, *copies)
    try:
        dataset = build_dataset(_without_references_to(incomplete, program), _drained(harvests))
    except TariffError as error:
        problems += error.problems
    with telling_of(unused):
        raise_if_any(problems)
    return Inputs(dataset, used, unused, reading, tuple(note for each in harvests for note in each.notes))


def _taken_together(harvests: Sequence[_Harvest], program: Program) -> list[Problem]:
    """Settles what one file cannot say alone, and gives the copies that differ."""
    raws = [raw for harvest in harvests for raw in harvest.raws]
    for harvest in harvests:
        harvest.raws = [located(raw, raws, program) for raw in harvest.raws]
    return differing_copies(raws, program)


def _drained(harvests: Sequence[_Harvest]) -> Iterator[RawTable]:
    """Each is let go of, so that its memory is free once it has been typed."""
    for harvest in harvests:
        yield from harvest.raws
        harvest.raws = []


def _without_references_to(tables: set[str], program: Program) -> Program:
    """So that one refused file does not make every row that refers to it an error too."""
    schemas = dict(program.schemas)
    for name, schema in schemas.items():
        cut = {
            column.name: replace(column, references=None)
            for column in schema.columns.values()
            if column.references and column.references[0] in tables
        }
        if cut:
            schemas[name] = replace(schema, columns={**schema.columns, **cut})
    return replace(program, schemas=schemas)


def _harvest(original: InputFile, forms: Sequence[Form], calendar: Calendar, reading: Reading) -> _Harvest:
    harvest = _Harvest(reading)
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
        from tariff.inputs.parquet import Parquet

        return Parquet(file)
    return Delimited(file.name, file.content, reading.of(file.name).encoding)


def _add_sheet(
    harvest: _Harvest,
    sheet: Sheet,
    forms: Sequence[Form],
    calendar: Calendar,
    by_name_only: bool = False,
    name: str = "",
) -> None:
    tables = {form.schema.name for form in forms}
    try:
        match = recognise(sheet, forms, by_name_only, name)
        if isinstance(match, Unused):
            harvest.unused.append(match)
        else:
            tables = {match.form.schema.name}
            harvest.raws.append(
                raw_table(sheet, match, calendar, harvest.reading.of(sheet.name), harvest.notes)
            )
    except TariffError as error:
        harvest.problems += error.problems
        harvest.incomplete |= tables


def _add_workbook(harvest: _Harvest, file: InputFile, forms: Sequence[Form], calendar: Calendar) -> None:
    """A sheet goes by its own name, or if it is the only one by the workbook's."""
    from tariff.inputs.workbooks import worksheets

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
