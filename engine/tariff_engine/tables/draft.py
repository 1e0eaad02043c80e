"""A table while it is being built: its cells parsed, its problems collected."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from tariff_engine.support.problems import Problem
from tariff_engine.support.threads import side_by_side
from tariff_engine.tables.arrow import as_arrow
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.decimal_cells import Decimals, joined
from tariff_engine.tables.distinct import Merged, plain_decimals, repeated
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.narrow import narrowed, widened
from tariff_engine.tables.raw import MOST_PROBLEMS, Cells, RawTable, capped
from tariff_engine.tables.schema import Column, Schema, plain_name
from tariff_engine.tables.table import Vector
from tariff_engine.values.calendars import Calendar

_Errors = dict[int, tuple[str, str]]  # the cause and remedy, by the position of a distinct text
MOST_UNUSABLE = 1000  # cells of one column; more are no oddity, but the wrong data
_IF_POSTED = (
    "Give the publisher's corrected file, if there is one, or keep to other days with --from and --to."
)


class Draft:
    """All files' rows for one table. Until `Words` exist, a text column holds positions in its `texts`.

    A column whose raw rows were `compacted` may be narrow, and so may text once it has its codes.
    """

    def __init__(self, schema: Schema, raws: Sequence[RawTable], calendar: Calendar) -> None:
        raws = sorted(raws, key=lambda raw: raw.file)
        self.schema, self.calendar = schema, calendar
        self.name = plain_name(schema.name)
        self.given = bool(raws) or schema.rows is not None
        origins = [(raw.file, tuple(raw.headings.items())) for raw in raws]
        places = {origin: place for place, origin in enumerate(dict.fromkeys(origins))}
        self.files = [file for file, _ in places]
        self.headings = [dict(each) for _, each in places] if any(raw.headings for raw in raws) else []
        sizes = np.array([len(raw.lines) for raw in raws], dtype=np.int64)
        self.file: Array = narrowed(np.array([places[each] for each in origins], dtype=int)).repeat(sizes)
        self.line: Array = np.concatenate([np.zeros(0, dtype=np.int32), *(raw.lines for raw in raws)])
        self.problems: list[Problem] = []
        self.unusable: dict[str, dict[int, Problem]] = {}  # those that spoil one number, by column and row
        self.is_refused = False  # whether there are others
        self._posted = {raw.file for raw in raws if raw.posted}
        self.columns: dict[str, Vector] = {}
        self.texts: dict[str, list[str]] = {}  # "" stands for a blank or unreadable cell
        self.filled: dict[str, Array] = {}  # which cells hold a value
        self._all_rows = np.ones(len(self), dtype=bool)  # shared by the columns that have no blank
        self._all_rows.flags.writeable = False
        self.faulty: dict[str, Array] = {}  # for a column that has any, the cells that could not be read
        read = side_by_side(
            lambda column: self._read(column, raws, sizes), schema.columns.values(), len(self)
        )
        for name, (values, filled, errors, codes) in zip(schema.columns, read, strict=True):
            self.columns[name], self.filled[name] = values, filled
            if codes is not None:
                self._refuse_cells(name, codes, errors)
        self.texts = {name: self.texts[name] for name in schema.columns if name in self.texts}
        self._refuse_doubts(raws, sizes)

    def __len__(self) -> int:
        return len(self.line)

    def codes(self, column: str) -> Array:
        vector = self.columns[column]
        assert not isinstance(vector, Exact)
        return vector

    def place(self, row: int) -> str:
        return f"{self.files[self.file[row]]}:{self.line[row]}"

    def refuse(self, wrong: Array, describe: Callable[[int], tuple[str, str]], *spoilt: str) -> None:
        """Report the rows marked `wrong`. `describe` gives a row's cause and remedy.

        `spoilt` are the columns at fault, if the rest of the row is sound.
        """
        rows = np.flatnonzero(wrong)
        if not len(rows):
            return
        can_wait = (
            bool(spoilt) and set(spoilt) <= set(self.schema.series_columns) and len(rows) <= MOST_UNUSABLE
        )
        found = {
            row: Problem(*describe(row), file=self.files[self.file[row]], line=int(self.line[row]))
            for row in rows[: None if can_wait else MOST_PROBLEMS].tolist()
        }
        self.problems += capped(list(found.values()), len(rows))
        self.is_refused |= not can_wait
        for name in spoilt if can_wait else ():
            self.unusable[name] = found | self.unusable.get(name, {})

    def refuse_values(self, name: str, wrong: Array, describe: Callable[[int], tuple[str, str]]) -> None:
        """As `refuse`, for cells of one column."""

        def fitting(row: int) -> tuple[str, str]:
            cause, remedy = describe(row)
            is_posted = self.files[self.file[row]] in self._posted and name in self.schema.series_columns
            return cause, _IF_POSTED if is_posted else remedy

        self.refuse(wrong, fitting, name)

    def _refuse_doubts(self, raws: Sequence[RawTable], sizes: Array) -> None:
        doubts = {
            int(start + row): raw.doubts[int(raw.lines[row])]
            for raw, start in zip(raws, np.cumsum(sizes) - sizes, strict=True)
            if raw.doubts
            for row in np.flatnonzero(np.isin(raw.lines, list(raw.doubts)))
        }
        numbers = [name for name, column in self.schema.columns.items() if column.type.kind == "number"]
        if doubts and numbers:  # only numbers are in doubt, and a table may take none
            self.refuse(np.isin(np.arange(len(self)), list(doubts)), doubts.__getitem__, *numbers)

    def _refuse_cells(self, name: str, codes: Array, errors: _Errors) -> None:
        if (wrong := np.isin(codes, list(errors))).any():
            self.faulty[name] = wrong
            self.refuse_values(name, wrong, lambda row: self._with_heading(name, row, *errors[codes[row]]))

    def _with_heading(self, name: str, row: int, cause: str, remedy: str) -> tuple[str, str]:
        where = self.headings[self.file[row]].get(name) if self.headings else None
        return f"{cause} (from {where})" if where else cause, remedy

    def _read(
        self, column: Column, raws: Sequence[RawTable], sizes: Array
    ) -> tuple[Vector, Array, _Errors, Array | None]:
        """Each row's value and whether it has one; and if there are errors, which text each row has."""
        name = column.name
        parts = [raw.columns[name] if name in raw.columns else repeated("", len(raw.lines)) for raw in raws]
        if len(parts) == 1 and isinstance(parts[0], Exact):
            return parts[0], self._all_rows, {}, None
        typed = np.array([isinstance(part, np.ndarray | Decimals) for part in parts], dtype=bool)
        ready = [part for part, done in zip(parts, typed, strict=True) if done]
        known = _together(ready, column) if ready else None
        if known is not None and typed.all():
            return known, self._all_rows, {}, None
        cells = Merged([part for part, done in zip(parts, typed, strict=True) if not done])
        parsed, has_value, errors = self._parse(column, cells.texts)
        values = (
            parsed.arranged(cells.by_row, cells.size) if isinstance(parsed, Exact) else cells.by_row(parsed)
        )
        filled = self._all_rows[: cells.size] if has_value.all() else cells.by_row(has_value)
        codes = cells.by_row(np.arange(len(parsed), dtype=np.int32)) if errors else None
        if known is not None:
            written = ~np.repeat(typed, sizes)
            values = _woven_values(written, values, widened(known))
            filled = _woven(written, filled, True, np.bool_)
            codes = None if codes is None else _woven(written, codes, -1, np.int32)
        return values, filled, errors, codes

    def _parse(self, column: Column, texts: Cells) -> tuple[Vector, Array, _Errors]:
        """For each distinct text: its value, whether it has one, and what is wrong with it."""
        kind = column.type.kind
        filled = np.zeros(len(texts), dtype=bool)
        if kind == "number":
            filled, quick = plain_decimals(texts, column.type.unit.scale)
        rest, errors = np.flatnonzero(~filled), {}
        order = np.concatenate([np.flatnonzero(filled), rest])
        values = []
        for place, text in zip(rest.tolist(), texts.take(as_arrow(rest)).to_pylist(), strict=True):
            value: Fraction | int | str = "" if kind == "text" else 0
            if text.strip():
                try:
                    value, filled[place] = parse_value(text, column.type, self.calendar), True
                except CellError as error:
                    errors[place] = f"in the column `{column.name}`, {error.cause}", error.remedy
            elif not column.optional:
                errors[place] = f"`{column.name}` is blank", "Fill in the cell, or remove the row."
            values.append(value)
        if kind == "number":
            numbers = Exact.concatenate([quick, Exact.of([Fraction(value) for value in values])])
            return numbers.take(np.argsort(order)), filled, errors
        if kind == "text":
            self.texts[column.name] = [str(value) for value in values]
            return narrowed(np.arange(len(values))), filled, errors
        return np.array(values, dtype=bool if kind == "boolean" else np.int64), filled, errors


def _together(typed: Sequence[Any], column: Column) -> Vector:
    if isinstance(typed[0], Decimals):
        return joined(typed, column.type.unit.scale)
    return np.concatenate(typed)


def _woven_values(marked: Array, inside: Vector, outside: Vector) -> Vector:
    if isinstance(inside, Exact) and isinstance(outside, Exact):
        places = _woven(marked, np.arange(len(inside)), np.arange(len(inside), len(marked)), np.int64)
        return Exact.concatenate([inside, outside]).take(places)
    assert not isinstance(inside, Exact) and not isinstance(outside, Exact)
    return _woven(marked, inside, outside, np.int64)


def _woven(marked: Array, inside: Array, outside: Array | int, dtype: type[np.generic]) -> Array:
    woven: Array = np.empty(len(marked), dtype=dtype)
    woven[marked], woven[~marked] = inside, outside
    return woven
