"""From the data that a user names to a checked dataset."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import pyarrow.compute as pc

from tariff.inputs.archives import members
from tariff.inputs.delimited import Delimited
from tariff.inputs.originals import Data, InputFile, Unused, gather, is_read, suffix
from tariff.inputs.recognition import Form, Match, forms_of, recognise, squeezed
from tariff.inputs.regional import check_day_order, with_decimal_points
from tariff.inputs.sheets import Body, Sheet
from tariff.nyiso import check_readers
from tariff_engine.calendars import Calendar
from tariff_engine.problems import Problem, TariffError, raise_if_any
from tariff_engine.program import Program
from tariff_engine.tables.building import build_dataset
from tariff_engine.tables.raw import Cells, RawTable, capped
from tariff_engine.tables.table import Dataset

_THREADS = 2
_UNREAD_TABLES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")


@dataclass(frozen=True, eq=False)
class Inputs:
    """`files` are the originals that the dataset was read from; a zip is among them whole."""

    dataset: Dataset
    files: tuple[InputFile, ...]
    unused: tuple[Unused, ...]


@dataclass
class _Harvest:
    """What one file or zip gave."""

    raws: list[RawTable] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    incomplete: set[str] = field(default_factory=set)  # tables that lack the rows of a refused file


def load_inputs(program: Program, data: Data, *, progress: Callable[[str], None] | None = None) -> Inputs:
    """Read paths and {table: frame} mappings, or raise all problems at once. `progress` hears each step."""
    check_readers(program)
    report = progress or (lambda step: None)
    forms = forms_of(program.schemas.values())
    files = gather(data, [form.schema.name for form in forms if not form.layout])
    harvests = []
    with ThreadPoolExecutor(_THREADS) as pool:
        for harvest in pool.map(lambda file: _harvest(file, forms, program.calendar), files):
            harvests.append(harvest)
            report(f"reading files: {len(harvests)} of {len(files)}")
    report("checking the data")
    problems = [problem for harvest in harvests for problem in harvest.problems]
    incomplete = {table for harvest in harvests for table in harvest.incomplete}
    try:
        dataset = build_dataset(
            _without_references_to(incomplete, program), (raw for harvest in harvests for raw in harvest.raws)
        )
    except TariffError as error:
        problems += error.problems
    raise_if_any(problems)
    used = tuple(file for file, harvest in zip(files, harvests, strict=True) if harvest.raws)
    return Inputs(dataset, used, tuple(sorted(unused for harvest in harvests for unused in harvest.unused)))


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


def _harvest(original: InputFile, forms: Sequence[Form], calendar: Calendar) -> _Harvest:
    harvest = _Harvest()
    everything = {form.schema.name for form in forms}
    try:
        for file in members(original):
            tables = everything
            try:
                if not is_read(file.name):
                    harvest.unused.append(_other_kind(file.name, forms))
                    continue
                sheet = Delimited(file.name, file.content)
                match = recognise(sheet, forms, by_name_only=file.is_result)
                if isinstance(match, Unused):
                    harvest.unused.append(match)
                else:
                    tables = {match.form.schema.name}
                    harvest.raws.append(_raw_table(sheet, match, calendar))
            except TariffError as error:
                harvest.problems += error.problems
                harvest.incomplete |= tables
    except TariffError as error:
        harvest.problems += error.problems
        harvest.incomplete = everything
    if not (harvest.raws or harvest.problems) and suffix(original.name) == ".zip":
        reasons = {unused.reason for unused in harvest.unused}
        reason = reasons.pop() if len(reasons) == 1 else "no file in it is for an input table"
        harvest.unused = [Unused(original.name, reason)]
    harvest.problems = capped(harvest.problems)
    return harvest


def _other_kind(name: str, forms: Sequence[Form]) -> Unused:
    cause = f"{suffix(name)} files are not read"
    if suffix(name) in _UNREAD_TABLES and any(form.is_named(name) for form in forms):
        raise TariffError(Problem(cause, "Save the table as CSV, and give that in its place.", file=name))
    return Unused(name, cause)


def _raw_table(sheet: Sheet, match: Match, calendar: Calendar) -> RawTable:
    form, heading = match.form, match.heading
    last = form.by_heading.get(squeezed(heading.cells[-1]))
    body = sheet.body(heading, pad=bool(form.layout and last and last.name == form.layout.short_rows_lack))
    columns = {name: _cells(body, match, place) for name, (place,) in match.places.items()}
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


def _cells(body: Body, match: Match, place: int) -> Cells:
    """A result's `value` is rounded wherever its `exact` is filled."""
    headings = [squeezed(cell) for cell in match.heading.cells]
    if headings[place] != "value" or "exact" not in headings or "exact" in match.form.by_heading:
        return body.columns[place]
    value, exact = (body.columns[at].dictionary_decode() for at in (place, headings.index("exact")))
    return pc.if_else(pc.match_substring_regex(exact, r"\S"), exact, value)
