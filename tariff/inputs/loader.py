"""From the data that a user names to a checked dataset."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace

from tariff.inputs.extraction.ignored_columns import by_column
from tariff.inputs.file_tables import Harvest, harvest_of
from tariff.inputs.files.originals import (
    Data,
    InputFile,
    Unused,
    gather,
    require_tables,
)
from tariff.inputs.layouts.catalog import LAYOUTS, forms_of
from tariff.inputs.layouts.negative_values import negative_value_warnings
from tariff.inputs.layouts.readers import check_readers
from tariff.inputs.read_settings import HEADING, Reading, flag
from tariff.inputs.table_doubts import table_warnings
from tariff.inputs.unused_files import telling_of
from tariff_engine.core.program import Program
from tariff_engine.settlement.name_doubts import name_warnings
from tariff_engine.support.problems import Problem, TariffError, raise_if_any
from tariff_engine.support.progress import announce
from tariff_engine.support.threads import thread_pool
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import RawTable, capped
from tariff_engine.tables.table import Dataset


@dataclass(frozen=True, eq=False)
class Inputs:
    """`files` are the originals that the dataset was read from; a zip is among them whole."""

    dataset: Dataset
    files: tuple[InputFile, ...]
    unused: tuple[Unused, ...]
    reading: Reading = field(default_factory=Reading)
    notes: tuple[str, ...] = ()  # warnings of what was left out or presumed
    ignored: tuple[dict[str, object], ...] = ()  # the columns that no rule reads


def load_inputs(
    program: Program,
    data: Data,
    reading: Reading | None = None,
    gathering: Future[list[InputFile]] | list[InputFile] | None = None,
    *,
    lenient: bool = False,
) -> Inputs:
    """Read paths and {table: frame} mappings, or raise all problems at once.

    `gathering` is `gather(data)`, begun or done. `lenient` is for a caller that reads numbers only
    through the evaluators: a bad one in a series is then a warning, until a formula asks for it.
    """
    check_readers(program)
    require_tables(data, [form.schema.name for form in forms_of(program.schemas.values()) if not form.layout])
    announce("reading files")
    files = gathering.result() if isinstance(gathering, Future) else gathering or gather(data)
    return read_inputs(program, files, reading or Reading(), lenient=lenient)


def read_inputs(
    program: Program, files: Sequence[InputFile], reading: Reading, *, lenient: bool = False
) -> Inputs:
    """Read files that are already named, such as those that a run folder kept."""
    forms = forms_of(program.schemas.values())
    harvests = []
    with thread_pool() as pool:
        for harvest in pool.map(lambda file: harvest_of(file, forms, program.calendar, reading), files):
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
        dataset = build_dataset(
            _without_references_to(incomplete, program), _drained(harvests), lenient and not problems
        )
    except TariffError as error:
        problems += error.problems
    with telling_of(unused):
        raise_if_any(problems)
    spare = by_column(column for each in harvests for column in each.ignored)
    notes = list(dict.fromkeys(note for each in harvests for note in each.notes))
    notes += filter(
        None, (next((each.warning for each in found if each.warning), "") for found in spare.values())
    )
    notes += _headings_in_vain(harvests, reading)
    notes += negative_value_warnings(dataset)
    notes += table_warnings(dataset, reading)
    ignored = tuple(
        {"table": table, "column": column, "files": len(found), "file": found[0].file}
        for (table, column), found in spare.items()
    )
    return Inputs(dataset, used, unused, reading, (*notes, *name_warnings(program, dataset)), ignored)


def _headings_in_vain(harvests: Sequence[Harvest], reading: Reading) -> Iterator[str]:
    """Otherwise an optional column would be left blank without a word."""
    matched = {(HEADING + column, heading) for each in harvests for column, heading in each.matched}
    for key, heading in reading.settings.items():
        file, _, name = key.rpartition(":")
        if name.startswith(HEADING) and (name, heading) not in matched:
            yield f"{flag(name, heading, file)} was not applied: no file has that heading and that column"


def _taken_together(harvests: Sequence[Harvest], program: Program) -> list[Problem]:
    """Settles what one file cannot say alone, and gives the copies that differ."""
    raws = [raw for harvest in harvests for raw in harvest.raws]
    problems: list[Problem] = []
    for reader, layout in LAYOUTS.items():
        tables = {name for name, schema in program.schemas.items() if schema.reader == reader}
        if layout.differences:
            problems += layout.differences([raw for raw in raws if raw.table in tables], program.calendar)
        if complete := layout.complete:
            for harvest in harvests:
                harvest.raws = [
                    complete(raw, raws, program) if raw.table in tables else raw for raw in harvest.raws
                ]
    return capped(problems)


def _drained(harvests: Sequence[Harvest]) -> Iterator[RawTable]:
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
