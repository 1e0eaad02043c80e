"""One set of made-up inputs, held as the text of its cells."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import lru_cache

import numpy as np

from tariff_engine.core.program import Program
from tariff_engine.tables.cells import parse_value
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.raw import Cells, RawTable, csv_text
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.tables.table import Dataset, Table
from tariff_engine.values.calendars import Calendar, Period, day_number
from tariff_engine.values.names import fold
from tariff_engine.values.text import decimal_places, decimal_text
from tariff_engine.values.types import Type, Value, Written

Row = Mapping[str, str]  # every column; a blank cell is ""
ANY_YEAR = day_number(date(2024, 1, 1))  # for rules that apply on any day
FIRST_LINE = 2  # of the rows, under the headings


@dataclass(frozen=True)
class Case:
    """An input that is not among `tables` is not given."""

    period: Period
    tables: Mapping[str, tuple[Row, ...]]

    @staticmethod
    def of(dataset: Dataset, period: Period) -> Case:
        def text(table: Table, column: str, row: int) -> str:
            of, value = table.schema.columns[column].type, table.columns[column].item(row)
            return "" if table.is_blank(column, row) else shown(value, of, dataset)

        tables = {
            name: tuple({c: text(table, c, row) for c in table.columns} for row in range(len(table)))
            for name, table in dataset.tables.items()
            if table.given and table.schema.rows is None
        }
        return Case(period, tables)

    def having(self, table: str, rows: Iterable[Row]) -> Case:
        return replace(self, tables={**self.tables, table: tuple(rows)})

    def raws(self, program: Program) -> list[RawTable]:
        import pyarrow as pa

        def cells(column: Column, rows: Iterable[Row]) -> Cells:
            texts = [row[column.name] for row in rows]
            if column.type.is_time and not column.optional:  # the same times come again and again
                return np.array([cell_value(text, column.type, program.calendar) for text in texts], np.int64)
            if column.type.kind == "number" and texts and all(texts):  # as do the same few numbers
                places = {text: at for at, text in enumerate(dict.fromkeys(texts))}
                numbers = [Fraction(cell_value(text, column.type, program.calendar)) for text in places]
                return Exact.of(numbers).take(np.array([places[text] for text in texts]))
            return pa.array(texts, pa.string())

        return [
            RawTable(
                name,
                f"{name}.csv",
                np.arange(len(rows)) + FIRST_LINE,
                {column.name: cells(column, rows) for column in program.schemas[name].columns.values()},
            )
            for name, rows in self.tables.items()
        ]

    def csv_texts(self, program: Program) -> dict[str, str]:
        texts = {}
        for name, rows in self.tables.items():
            columns = program.schemas[name].columns
            texts[name] = csv_text([columns, *([row[column] for column in columns] for row in rows)])
        return texts


cell_value = lru_cache(2**14)(parse_value)


@lru_cache(2**14)
def cell_text(value: Written, of: Type, calendar: Calendar) -> str:
    if isinstance(value, str):
        return value
    if of.kind == "number":
        number = Fraction(value) / of.unit.scale
        return str(number) if decimal_places(number) is None else decimal_text(number)
    if of.kind == "whole":
        return str(value)
    if of.kind == "boolean":
        return "true" if value else "false"
    return of.grain.iso(calendar, int(value))


def shown(value: Value, of: Type, dataset: Dataset) -> str:
    return (
        dataset.words.spellings[int(value)] if of.kind == "text" else cell_text(value, of, dataset.calendar)
    )


def any_day(program: Program) -> Period:
    """A day on which the last version is in force, for data that has no dates."""
    stretch = program.timeline[-1]
    day = next(day for day in (stretch.first, stretch.last, ANY_YEAR) if day is not None)
    return Period(day, day)


def key_of(schema: Schema, row: Row) -> tuple[str, ...]:
    return tuple(row[name] for name in schema.key)


def dangling(case: Case, table: str, column: Column) -> list[str]:
    """The column's values that the given table which it refers to does not hold."""
    if not column.references or column.references[0] not in case.tables:
        return []
    target, name = column.references
    known = {fold(text) for text in {row[name] for row in case.tables[target]}}
    values = dict.fromkeys(row[column.name] for row in case.tables[table])
    return [text for text in values if text and fold(text) not in known]


def without_orphans(case: Case, program: Program) -> Case:
    """Drop the rows that refer to a dropped row."""
    for table in case.tables:
        for column in program.schemas[table].columns.values():
            if lost := dangling(case, table, column):
                kept = (row for row in case.tables[table] if row[column.name] not in lost)
                return without_orphans(case.having(table, kept), program)
    return case
