"""Changing one typed table, and checking the result as if it had been read from files."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from tariff_engine.support.problems import raise_if_any
from tariff_engine.tables.draft import Draft
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.row_checks import check_limits, check_reference, index_by_key
from tariff_engine.tables.schema import plain_name
from tariff_engine.tables.table import Dataset, Table, Words
from tariff_engine.tables.text_codes import resolve_aliases
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.names import fold


def without_rows(dataset: Dataset, name: str, dropped: Array, *, given: bool = True) -> Dataset:
    table = _rows(dataset.tables[name], np.flatnonzero(~dropped))
    return _with_table(dataset, name, replace(table, given=given))


def negated(dataset: Dataset, name: str, column: str) -> Dataset:
    table = dataset.tables[name]
    numbers = table.columns[column]
    assert isinstance(numbers, Exact)
    return _with_table(dataset, name, replace(table, columns={**table.columns, column: -numbers}))


def respelled(dataset: Dataset, name: str, column: str, rows: Array, spelling: str) -> Dataset:
    """`spelling` is a new word. Codes are in the order of the words, so all later ones move up."""
    spellings = dataset.words.spellings
    code = bisect_left(spellings, fold(spelling), key=fold)
    tables = {}
    for each, table in dataset.tables.items():
        moved = {text: table.codes(text) + (table.codes(text) >= code) for text in _text_columns(table)}
        if each == name:
            moved[column] = np.where(rows, code, moved[column])
        tables[each] = replace(table, columns={**table.columns, **moved}, _indexes={}) if moved else table
    words = Words([*spellings[:code], spelling, *spellings[code:]])
    return _with_table(replace(dataset, tables=tables, words=words), name, tables[name])


def _with_table(dataset: Dataset, name: str, table: Table) -> Dataset:
    """Raises `TariffError` where a run would refuse the data."""
    tables, words = {**dataset.tables, name: table}, dataset.words
    drafts = {each: _TypedDraft(other, dataset.calendar) for each, other in tables.items()}
    own = drafts[name]
    if any(column.alias for column in table.schema.columns.values()):
        resolve_aliases({name: own}, words)
    for column in table.schema.columns.values():
        check_limits(own, column, words)
    for draft in drafts.values():
        for column in draft.schema.columns.values():
            if column.references and (draft is own or column.references[0] == name):
                check_reference(draft, column, drafts.values(), words)
    order = index_by_key(own, words).first
    raise_if_any(problem for draft in drafts.values() for problem in draft.problems)
    return replace(dataset, tables=tables | {name: _rows(replace(table, columns=own.columns), order)})


class _TypedDraft(Draft):
    """A table whose cells need no parsing, in the form that the checks of rows take."""

    def __init__(self, table: Table, calendar: Calendar) -> None:
        self.schema, self.calendar, self.name = table.schema, calendar, plain_name(table.schema.name)
        self.given, self.files, self.file, self.line = table.given, list(table.files), table.file, table.line
        self.columns, self.problems, self.faulty = dict(table.columns), [], {}
        self.unusable, self.is_refused, self._posted = {}, False, set()
        self.texts = {name: [] for name in _text_columns(table)}
        everywhere = np.ones(len(table), dtype=bool)
        self.filled = dict.fromkeys(table.columns, everywhere) | {
            name: ~blank for name, blank in table.blank.items()
        }


def _text_columns(table: Table) -> list[str]:
    return [name for name, column in table.schema.columns.items() if column.type.kind == "text"]


def _rows(table: Table, rows: Array) -> Table:
    return replace(
        table,
        columns={name: vector.take(rows) for name, vector in table.columns.items()},
        blank={name: blank[rows] for name, blank in table.blank.items()},
        file=table.file[rows],
        line=table.line[rows],
        _indexes={},
    )
