"""Times and signed numbers, from the cells that give them. Each distinct set of cells is read once."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TypeVar

import numpy as np

from tariff.inputs.extraction.clocks import Clock
from tariff.inputs.files.texts import distinct_rows
from tariff_engine.support.problems import listing
from tariff_engine.tables.cells import parse_value
from tariff_engine.tables.distinct import spread
from tariff_engine.tables.exact import Array
from tariff_engine.tables.layouts import Filling
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.names import fold
from tariff_engine.values.types import parse_type

T = TypeVar("T")
_ARGUMENTS = {"date": "date", "interval": "interval", "repeated": "repeated", "zone_column": "zone"}


def times(raw: RawTable, column: Column, cells: Mapping[str, Cells], clock: Clock) -> Cells | Array:
    """`cells` are by the layout's name for each part. The times come typed, unless some are blank."""
    names = [_ARGUMENTS.get(part, "time") for part in cells]

    def read(*texts: str) -> int | None:
        given = dict(zip(names, texts, strict=True))
        if column.optional and not given["time"]:
            return None
        for name in ("time", "date", "interval"):
            if given.get(name) == "":
                raise CellError(f"the {name} is blank", "Fill in the cell, or remove the row.")
        return clock.value(**given)

    values, codes = _each_distinct(raw, column, list(cells.values()), read)
    if None not in values:
        return np.array(values, dtype=np.int64).take(codes)
    return spread(["" if each is None else clock.grain.iso(clock.calendar, each) for each in values], codes)


def numbers(
    raw: RawTable, column: Column, cells: Mapping[str, Cells], filling: Filling, calendar: Calendar
) -> Cells:
    """With their signs, in the column's own unit."""
    signs = dict.fromkeys(map(fold, filling.positive), 1) | dict.fromkeys(map(fold, filling.negative), -1)
    words = listing((f"`{word}`" for word in (*filling.positive, *filling.negative)), "or") if signs else ""
    of = parse_type(filling.unit) if filling.unit else column.type

    def read(text: str, side: str | None = None) -> str:
        if not text:
            return ""
        digits, word = _parted(text, signs) if side is None else (text, fold(side))
        number = Fraction(parse_value(digits, of, calendar))
        if word in signs and number < 0:
            cause = f"{quoted(text)} is negative and is also marked {quoted(side or word.upper())}"
            raise CellError(f"{cause}, so its sign is in doubt", "Give the sign in one way only.")
        if word not in signs and (word or (number and filling.positive and filling.negative)):
            marked = f"is marked {quoted(side)}, not" if side else "is not marked"
            raise CellError(f"{quoted(text)} {marked} {words}", "Mark it so, or add its word to the layout.")
        number *= signs.get(word, 1) * (-1 if filling.reverse_sign else 1)
        return str(number / column.type.unit.scale)

    return spread(*_each_distinct(raw, column, list(cells.values()), read))


def _parted(text: str, signs: Mapping[str, int]) -> tuple[str, str]:
    """A number, and the word before or after it."""
    for word in sorted(signs, key=len, reverse=True):
        if fold(text[-len(word) :]) == word:
            return text[: -len(word)], word
        if fold(text[: len(word)]) == word:
            return text[len(word) :], word
    return text, ""


def _each_distinct(
    raw: RawTable, column: Column, cells: list[Cells], read: Callable[..., T]
) -> tuple[list[T], Array]:
    """What `read` gives for each distinct row of `cells`, and each row's position among those."""
    rows, codes = distinct_rows(cells)
    values, errors = [], {}
    for code, row in enumerate(rows):
        try:
            values.append(read(*map(str.strip, row)))
        except CellError as error:
            where = raw.headings.get(column.name, f"`{column.name}`")
            errors[code] = f"in {where}, {error.cause}", error.remedy
    raw.refuse(codes, errors)
    return values, codes
