"""Typed tables, and the dataset that rules are evaluated against."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

import numpy as np

from tariff_engine.support.problems import Problem
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import NarrowColumns, widened
from tariff_engine.tables.schema import Schema
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, Period
from tariff_engine.values.names import fold
from tariff_engine.values.text import show_value
from tariff_engine.values.types import Type, Value, Written

Vector = Exact | Array  # numbers; or bool for booleans, int64 for text and times


@dataclass(frozen=True, eq=False)
class Words:
    """All text in a run. A text value is a position in `spellings`, which is sorted by `fold`."""

    spellings: Sequence[str]

    @cached_property
    def _codes(self) -> dict[str, int]:
        return {fold(spelling): code for code, spelling in enumerate(self.spellings)}

    def code(self, text: str) -> int | None:
        return self._codes.get(fold(text))


@dataclass(frozen=True, eq=False)
class Table:
    """Rows with distinct keys. Row `r` came from line `line[r]` of `files[file[r]]`."""

    schema: Schema
    columns: Mapping[str, Vector]  # every column of the schema; a blank cell holds zero
    blank: Mapping[str, Array]  # for each optional column, which cells are blank
    files: Sequence[str]
    file: Array
    line: Array
    given: bool = True
    _indexes: dict[tuple[str, ...], KeyIndex] = field(default_factory=dict, repr=False)
    # For each of `files`, where a layout found each column. A file is listed once for each such reading.
    headings: Sequence[Mapping[str, str]] = ()
    # By column and row, the numbers that were bad. What the column holds there means nothing.
    unusable: Mapping[str, Mapping[int, Problem]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def dates(self) -> tuple[int, int] | None:
        """The first and last time in the column that dates it, if it has that and any rows."""
        if not (self.schema.dated_by and len(self)):
            return None
        times = self.held_codes(self.schema.dated_by)
        return int(times.min()), int(times.max())

    def codes(self, column: str) -> Array:
        """A column that is not a number."""
        vector = self.columns[column]
        assert not isinstance(vector, Exact)
        return vector

    def held(self, column: str) -> Vector:
        """The column as it is held, perhaps in integers too narrow for arithmetic."""
        return self.columns.held[column] if isinstance(self.columns, NarrowColumns) else self.columns[column]

    def held_codes(self, column: str) -> Array:
        vector = self.held(column)
        assert not isinstance(vector, Exact)
        return vector

    def cells(self, column: str, rows: slice | Array) -> Vector:
        """Some rows of a column, without widening the rest."""
        vector = self.held(column)
        if isinstance(rows, slice):
            return widened(vector.rows(rows) if isinstance(vector, Exact) else vector[rows])
        return widened(vector.take(rows))

    def cell(self, column: str, row: int) -> Value:
        return cast(Value, self.cells(column, slice(row, row + 1)).item(0))

    def index(self, columns: tuple[str, ...]) -> KeyIndex:
        if columns not in self._indexes:
            index = KeyIndex([self.held_codes(name) for name in columns], len(self))
            self._indexes[columns] = index.of_first_rows() if index.is_in_order else index
        return self._indexes[columns]

    def is_blank(self, column: str, row: int) -> bool:
        return column in self.blank and bool(self.blank[column][row])

    def is_unusable(self, column: str, row: int) -> bool:
        return row in self.unusable.get(column, ())

    def origin(self, row: int) -> tuple[str, int]:
        return self.files[self.file[row]], int(self.line[row])

    def found_in(self, column: str, row: int) -> str | None:
        """Where in its file a layout found the cell, such as `column "HE 7"`."""
        return self.headings[self.file[row]].get(column) if self.headings else None


@dataclass(frozen=True, eq=False)
class Dataset:
    """A table for every schema of a program; one that was not given is empty."""

    tables: Mapping[str, Table]
    words: Words
    calendar: Calendar

    def encode(self, value: Written) -> Value:
        """A value written in a rule, whose text is always among the words."""
        code = self.words.code(value) if isinstance(value, str) else value
        assert code is not None
        return code

    def show(self, value: Written, of: Type) -> str:
        return show_value(value, of, self.calendar, self.words.spellings)

    def name_for_alias(self, text: str) -> str | None:
        """The one name that `text` is an alias of, if there is one and `text` is not such a name itself."""
        code = self.words.code(text)
        names: set[int] = set()
        for table in self.tables.values():
            for column in table.schema.columns.values():
                if code is not None and column.alias and column.type.kind == "text":
                    if (table.codes(column.name) == code).any():
                        return None
                    rows = table.codes(column.alias) == code
                    for blank in (
                        table.blank[name] for name in (column.name, column.alias) if name in table.blank
                    ):
                        rows &= ~blank
                    names.update(np.unique(table.codes(column.name)[rows]).tolist())
        return self.words.spellings[names.pop()] if len(names) == 1 else None

    def span(self) -> Period | None:
        """The days that the dated rows cover."""
        days: list[int] = []
        for table in self.tables.values():
            if table.schema.dated_by and table.dates:
                grain = table.schema.columns[table.schema.dated_by].type.grain
                days.append(grains.DAY.first(self.calendar, grain, table.dates[0]))
                days.append(grains.DAY.last(self.calendar, grain, table.dates[1]))
        return Period(min(days), max(days)) if days else None
