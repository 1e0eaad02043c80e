"""From raw rows to a checked dataset."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, Protocol

import numpy as np

from tariff_engine.support.problems import Problem, listing, raise_if_any, suggest
from tariff_engine.support.threads import MANY_ROWS, side_by_side
from tariff_engine.tables.arrow import release_arrow_memory
from tariff_engine.tables.draft import Draft
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import NarrowColumns
from tariff_engine.tables.raw import RawTable, as_columns
from tariff_engine.tables.row_checks import check_limits, check_reference, index_by_key
from tariff_engine.tables.row_order import mover
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.table import Dataset, Table
from tariff_engine.tables.text_codes import encode_text, resolve_aliases
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted


class Plan(Protocol):
    """What a program says of its data."""

    @property
    def schemas(self) -> Mapping[str, Schema]: ...
    @property
    def calendar(self) -> Calendar: ...
    @property
    def words(self) -> tuple[str, ...]: ...


def build_dataset(program: Plan, raws: Iterable[RawTable], lenient: bool = False) -> Dataset:
    """A table for every schema of the program. Raises all problems at once.

    If `lenient`, and bad numbers in series are all that is wrong, the tables keep those as `unusable`.
    """
    inputs = {name: schema for name, schema in program.schemas.items() if schema.rows is None}
    given = {name: _written_rows(schema) for name, schema in program.schemas.items()}
    problems: list[Problem] = []
    for raw in raws:
        misfits = list(_misfits(raw, inputs))
        problems += (Problem(*misfit, file=raw.file, line=raw.heading_line) for misfit in misfits)
        if not misfits:
            given[raw.table].append(raw)
    drafts = {
        name: Draft(schema, given.pop(name), program.calendar) for name, schema in program.schemas.items()
    }
    if sum(map(len, drafts.values())) >= MANY_ROWS:
        release_arrow_memory()
    words = encode_text(drafts, program.words)
    resolve_aliases(drafts, words)
    indexes, is_refused = {}, bool(problems) or not lenient
    for name, draft in drafts.items():
        for column in draft.schema.columns.values():
            check_limits(draft, column, words)
            check_reference(draft, column, drafts.values(), words)
        indexes[name] = index_by_key(draft, words)
        problems += draft.problems
    if is_refused or any(draft.is_refused for draft in drafts.values()):
        raise_if_any(problems)
    return Dataset(
        {name: _table(draft, indexes.pop(name)) for name, draft in drafts.items()}, words, program.calendar
    )


def _misfits(raw: RawTable, inputs: Mapping[str, Schema]) -> Iterator[tuple[str, str]]:
    if raw.table not in inputs:
        remedy = suggest(raw.table, inputs, f"The inputs are {listing(inputs)}.")
        yield f"there is no input table {quoted(raw.table)}", remedy
        return
    columns = inputs[raw.table].columns
    for name in raw.columns:
        if name not in columns:
            remedy = suggest(name, columns, f"Its columns are {listing(columns)}.")
            yield f"`{raw.table}` has no column {quoted(name)}", remedy
    for name, column in columns.items():
        if name not in raw.columns and not column.optional:
            yield f"the column `{name}` of `{raw.table}` is missing", "Add it."


def _written_rows(schema: Schema) -> list[RawTable]:
    """A reference table's rows, which amendments may have drawn from several rule files."""
    raws = []
    for file, rows in groupby(schema.rows or (), key=lambda row: row[0].source.name):
        records = [(row[0].line, [cell.text for cell in row]) for row in rows]
        lines, columns = as_columns(records, len(schema.columns), file)
        raws.append(RawTable(schema.name, file, lines, dict(zip(schema.columns, columns, strict=True))))
    return raws


def _table(draft: Draft, index: KeyIndex) -> Table:
    """One row for each key, in the keys' order. Empties the draft, so that no table is held twice."""
    schema, size = draft.schema, index.count
    move = mover(index)
    indexes = {schema.key: index.of_first_rows()}
    # By group, so that a sound copy of a row does not hide a bad one.
    unusable = {
        name: {int(index.groups[row]): problem for row, problem in sorted(found.items())}
        for name, found in draft.unusable.items()
    }
    del index

    def in_order(vector: Any) -> Any:
        return vector.arranged(move, size) if isinstance(vector, Exact) else move(vector)

    draft.columns |= {":file": draft.file, ":line": draft.line}
    names = [*schema.columns, ":file", ":line"]
    *vectors, file, line = side_by_side(lambda name: in_order(draft.columns.pop(name)), names, size)
    blank = {
        name: np.zeros(size, dtype=bool) if draft.filled[name].all() else ~in_order(draft.filled[name])
        for name, column in schema.columns.items()
        if column.optional
    }
    for name in blank.keys() & unusable.keys():  # or `if_missing` would stand in for it
        blank[name][list(unusable[name])] = False
    columns = NarrowColumns(dict(zip(schema.columns, vectors, strict=True)))
    return Table(
        schema, columns, blank, draft.files, file, line, draft.given, indexes, draft.headings, unusable
    )
