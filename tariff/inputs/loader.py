"""From the data that a user names to a checked dataset."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from tariff.inputs.extraction.ignored_columns import by_column
from tariff.inputs.file_tables import Harvest, harvest_of
from tariff.inputs.files.originals import (
    Data,
    Found,
    Keep,
    Original,
    Unused,
    find,
    in_memory,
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
    files: tuple[Original, ...]
    unused: tuple[Unused, ...]
    reading: Reading = field(default_factory=Reading)
    reading_notes: tuple[str, ...] = ()  # warnings of what was left out or presumed
    ignored: tuple[dict[str, object], ...] = ()  # the columns that no rule reads
    name_notes: tuple[str, ...] = ()  # warnings of names, which also depend on what the rules join

    @property
    def notes(self) -> tuple[str, ...]:
        return self.reading_notes + self.name_notes


def load_inputs(
    program: Program,
    data: Data,
    reading: Reading | None = None,
    found: Sequence[Found] | None = None,
    *,
    lenient: bool = False,
) -> Inputs:
    """Read paths and {table: frame} mappings, or raise all problems at once.

    `found` are the files of `data`, if at hand. `lenient` is for a caller that reads numbers only
    through the evaluators: a bad one in a series is then a warning, until a formula asks for it.
    """
    files = files_for(program, data, found)
    return read_inputs(program, files, reading or Reading(), lenient=lenient)


def files_for(program: Program, data: Data, found: Sequence[Found] | None = None) -> Sequence[Found]:
    """The files of `data`, unless the program could read none."""
    check_readers(program)
    require_tables(data, [form.schema.name for form in forms_of(program.schemas.values()) if not form.layout])
    announce("reading files")
    return found or find(data)


def read_inputs(
    program: Program,
    files: Sequence[Found],
    reading: Reading,
    *,
    lenient: bool = False,
    keep: Keep = in_memory,
) -> Inputs:
    """Read files that are already named, such as those that a run folder kept.

    Each is read once, and is passed to `keep` if it gives any rows.
    """
    forms = forms_of(program.schemas.values())

    def read(found: Found) -> tuple[Harvest, Original | None]:
        file = found.read()
        harvest = harvest_of(file, forms, program.calendar, reading)
        return harvest, keep(file) if harvest.raws else None

    harvests, used = [], []
    with thread_pool() as pool:
        for harvest, original in pool.map(read, files):
            harvests.append(harvest)
            used += [original] if original else []
            announce(f"reading files: {len(harvests)} of {len(files)}")
    announce("checking the data")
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
    return with_name_warnings(Inputs(dataset, tuple(used), unused, reading, tuple(notes), ignored), program)


def with_name_warnings(inputs: Inputs, program: Program) -> Inputs:
    return replace(inputs, name_notes=tuple(name_warnings(program, inputs.dataset)))


def shared_with(inputs: Inputs, program: Program) -> Inputs:
    """For another program that has the same `recipe`."""
    tables = {
        name: replace(table, schema=program.schemas[name]) for name, table in inputs.dataset.tables.items()
    }
    return with_name_warnings(replace(inputs, dataset=replace(inputs.dataset, tables=tables)), program)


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
