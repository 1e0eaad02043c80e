"""Totals, notes and units among a table's rows. None is left out without a warning."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property

import numpy as np

from tariff.inputs.files.sheets import MOST_NOTES, Body
from tariff.inputs.files.texts import all_bytes
from tariff.inputs.read_settings import flag
from tariff_engine.support.problems import Problem, TariffError, raise_if_any
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.distinct import distinct, matching
from tariff_engine.tables.exact import Array
from tariff_engine.tables.schema import Column
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.units import parse_unit

_TOTAL = re.compile(r"((grand|net|sub)[-\s]*)?(total[se]?|summe|sum( of .+)?)\s*:?", re.IGNORECASE)
# Wider than the above, so a firm's name may match.
_MENTIONS_TOTAL = r"(?i)^\s*(sub-?)?totals?\b|\btotals?\s*:?\s*$|^\s*(totale|summe|sum( of .+)?)\s*:?\s*$"
_AVERAGE = re.compile(r"(average|mean)\s*:?", re.IGNORECASE)
_NOTE = re.compile(
    r"(sources?|notes?|generated|exported|prepared|printed|created|confidential|copyright|end of|page [0-9]+"
    r"|\(?[0-9,]+ (rows?|records?))\b|[*\N{COPYRIGHT SIGN}]|# |```|[^\W\d][\w ]*: |(\S+ ){4,}\S+\.$",
    re.IGNORECASE,
)
_MOST_SHOWN = 5


def says_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell.strip()))


def without_footers(
    file: str, body: Body, fields: Mapping[int, Column], calendar: Calendar, totals: str, notes: list[str]
) -> Body:
    """`fields` are the columns that are read, by place. `totals` is the setting of that name."""
    table = _Table(body, fields, calendar)
    end = table.start_of_notes()
    left_out = dict.fromkeys(range(end, len(body.lines)), "a note")
    if end and table.is_units(table.cells(0)):
        left_out[0] = "a row of units"
    elif end:
        raise_if_any(table.other_units(file))
    if totals != "data":
        left_out |= dict.fromkeys(_totals(file, table, end, totals == "skip", notes), "a total")
    for what in dict.fromkeys(left_out.values()):
        rows = [row for row, kind in left_out.items() if kind == what]
        more = f", and {len(rows) - _MOST_SHOWN:,} more" if len(rows) > _MOST_SHOWN else ""
        shown = ", ".join(
            f"line {body.lines[row]} ({quoted(table.label(row))})" for row in rows[:_MOST_SHOWN]
        )
        notes.append(f"{file}: left out as {what}: {shown}{more}")
    if not left_out:
        return body
    kept = np.ones(len(body.lines), dtype=bool)
    kept[list(left_out)] = False
    return body.only(kept)


def _totals(file: str, table: _Table, end: int, skip: bool, notes: list[str]) -> Iterator[int]:
    found: list[int] = []
    as_data = []
    for row in table.mentioning_totals(end):
        cells, is_last = table.cells(row), row == end - 1
        is_plain = any(map(says_total, cells)) or (is_last and bool(_AVERAGE.fullmatch(cells[0])))
        could_be_data = table.could_be_data(cells)
        if could_be_data and not (is_plain or is_last):
            continue
        summed = table.summed(row, found)
        has_numbers = any(cells[place] for place in table.numbers)
        if could_be_data:
            is_total = is_plain and is_last and summed > 1
            is_open = bool(summed) or (is_plain and is_last)
        else:
            is_total, is_open = bool(summed) or (is_plain and not has_numbers), is_plain
        if is_total or (skip and (is_plain or is_open)):
            found.append(row)
            yield row
        elif is_open:
            why = "it could also be data" if summed else "it is not the sum of the rows above"
            cause = f"this row, {quoted(table.label(row))}, looks like a total, but {why}"
            remedy = f"Add {flag('totals', 'skip')} to leave it out, or {flag('totals', 'data')} to read it."
            raise TariffError(Problem(cause, remedy, file=file, line=int(table.body.lines[row])))
        elif is_plain:
            as_data.append(int(table.body.lines[row]))
    if as_data:
        advice = f"{flag('totals', 'skip')} or data settles it"
        notes.append(f"{file}: rows that say Total, from line {as_data[0]}, were read as data; {advice}")


def _is_unit(text: str) -> bool:
    with suppress(TariffError):
        return bool(parse_unit(text))
    return False


class _Table:
    def __init__(self, body: Body, fields: Mapping[int, Column], calendar: Calendar) -> None:
        self.body, self._fields, self._calendar = body, fields, calendar
        self._rows: dict[int, list[str]] = {}
        self.numbers = [place for place, field in fields.items() if field.type.kind == "number"]

    def cells(self, row: int) -> list[str]:
        if row not in self._rows:
            self._rows[row] = [column[row].as_py().strip() for column in self.body.columns]
        return self._rows[row]

    def label(self, row: int) -> str:
        return next(filter(None, self.cells(row)), "")

    def lacks_a_cell(self, cells: list[str]) -> bool:
        return any(not cells[place] and not field.optional for place, field in self._fields.items())

    def could_be_data(self, cells: list[str]) -> bool:
        typed = (cells[place] for place, field in self._fields.items() if field.type.kind != "text")
        return not (self.lacks_a_cell(cells) or any(re.search(_MENTIONS_TOTAL, cell) for cell in typed))

    def is_units(self, cells: list[str]) -> bool:
        """Only if they are the columns' own: numbers in any other unit must not pass."""
        units = {place: self._fields[place].type.unit.name for place in self.numbers}
        given = {
            place: cells[place].strip("()[]").replace("$", "USD") for place in self._fields if cells[place]
        }
        return bool(given.keys() & units) and all(
            text in ("-", units.get(at), units.get(at, "").partition("/")[0]) for at, text in given.items()
        )

    def other_units(self, file: str) -> Iterator[Problem]:
        """For a first row that gives units alone, each that is not its column's."""
        cells = self.cells(0)
        times = [cells[place] for place, field in self._fields.items() if field.type.is_time]
        if re.search("[0-9]", "".join([*times, *(cells[place] for place in self.numbers)])):
            return
        for place in self.numbers if times or self.lacks_a_cell(cells) else ():
            field, given = self._fields[place], cells[place].strip("()[]").replace("$", "USD")
            own = field.type.unit.name
            if given not in (own, own.partition("/")[0]) and _is_unit(given):
                cause = f"this row of units gives {quoted(cells[place])}, but `{field.name}` is in {own}"
                remedy = (
                    f"Convert the column to {own} and change this row, or give it that unit in the rulebook."
                )
                yield Problem(cause, remedy, file=file, line=int(self.body.lines[0]))

    def start_of_notes(self) -> int:
        """Notes end the table. The first reads as one, or is a lone phrase after a blank row."""
        lines = self.body.lines
        start = len(lines)
        for row in range(len(lines) - 1, max(len(lines) - 1 - MOST_NOTES, 0), -1):
            cells = self.cells(row)
            filled = list(filter(None, cells))
            if not filled or re.search(_MENTIONS_TOTAL, filled[0]):
                break
            is_phrase = len(filled) == 1 and filled[0][0].isalpha()
            has_values = any(cells[at] not in ("", filled[0]) for at in self.numbers) and len(filled) > 2
            if not self.lacks_a_cell(cells) or has_values or not (is_phrase or _NOTE.match(filled[0])):
                break
            if _NOTE.match(filled[0]) or (lines[row] > lines[row - 1] + 1 and " " in filled[0]):
                start = row
        return start

    def mentioning_totals(self, end: int) -> list[int]:
        """Also a last row that gives an average, or numbers alone."""
        rows: set[int] = set()
        for column in self.body.columns:
            content = all_bytes(column)
            if b"t" in content or b"T" in content or b"u" in content or b"U" in content:
                content = content.lower()
                if b"total" in content or b"sum" in content:
                    texts, codes = distinct(column)
                    rows.update(np.flatnonzero(matching(texts, _MENTIONS_TOTAL)[codes[:end]]).tolist())
        if end > 2 and self.lacks_a_cell(cells := self.cells(end - 1)):
            others = (cells[place] for place in self._fields if place not in self.numbers)
            rows |= set() if any(others) else {end - 1}
        if end > 2 and _AVERAGE.fullmatch(self.cells(end - 1)[0]):
            rows.add(end - 1)
        return sorted(rows)

    def summed(self, row: int, totals: list[int]) -> int:
        """How many rows some number in this one adds up: all above, or those since the last total."""
        for start in dict.fromkeys((0, totals[-1] + 1 if totals else 0)):
            inside = [each for each in totals if each >= start]
            count = row - start - len(inside)
            for place, (values, running) in self._amounts.items():
                expected = running[row] - running[start] - values[inside].sum()
                decimals = re.search(r"[.,]([0-9]{1,9})\D*$", self.body.columns[place][row].as_py())
                # Each number that is shown may have been rounded.
                slack = (count + 1) ** 0.5 * 10.0 ** -len(decimals[1]) if decimals else 0
                slack = min(slack, abs(expected) / 1000) + abs(expected) / 1e9
                if values[row] and abs(values[row] - expected) <= slack:
                    return count
        return 0

    @cached_property
    def _amounts(self) -> dict[int, tuple[Array, Array]]:
        """Each column's numbers and running sums. Floats serve, as they only tell which rows are totals."""
        amounts = {}
        for place in self.numbers:
            texts, codes = distinct(self.body.columns[place])
            values = np.array([self._amount(text, self._fields[place]) for text in texts.to_pylist()])[codes]
            amounts[place] = values, np.concatenate([[0], np.cumsum(values)])
        return amounts

    def _amount(self, text: str, field: Column) -> float:
        for written in (text, text.translate(str.maketrans(",.", ".,"))):
            with suppress(CellError, OverflowError):
                return float(parse_value(written, field.type, self._calendar))
        return 0.0
