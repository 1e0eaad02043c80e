"""The rest of a table, once its lines are read: totals are added up, and other amounts listed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from tariff.audit.reconciliation.amounts import (
    amount_of,
    amounts_in,
    holds_money,
    names_charge,
    names_other_number,
)
from tariff.audit.reconciliation.audit import Audit, Total, Unchecked
from tariff.audit.reconciliation.grid import Grid
from tariff.inputs.described.patterns import fits
from tariff.inputs.extraction.footers import says_total
from tariff_engine.support.problems import Problem, TariffError, raise_if_any
from tariff_engine.tables.exact import Array
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold

_NOTE = re.compile(r"notes?\b|\*", re.IGNORECASE)


def audit_notes(file: str, rows: Iterable[tuple[int, Sequence[str]]], calendar: Calendar) -> Audit:
    """For rows outside any table, such as titles."""
    return Audit((), [each for line, cells in rows for each in _in_words(file, line, cells, calendar, True)])


def _in_words(
    file: str, line: int, cells: Sequence[str], calendar: Calendar, is_note: bool
) -> Iterator[Unchecked]:
    if found := amounts_in(cells, is_note):
        amount = amount_of(found[0], calendar) if len(found) == 1 else None
        yield Unchecked(file, line, quoted(" ".join(filter(str.strip, cells))), amount, len(found))


class Remainder:
    """`ignored` are patterns for the headings of columns that hold nothing billed."""

    def __init__(self, grid: Grid, tolerance: Fraction, ignored: Sequence[str] = ()) -> None:
        self._grid, self._tolerance, self._file = grid, tolerance, grid.sheet.name
        known = {*grid.amounts, *grid.keys, *grid.codes, *grid.others}
        spare = [at for at in range(grid.width) if at not in known and not fits(ignored, grid.title(at))]
        money = [at for at in spare if holds_money(grid.title(at), grid.unit(at), grid.texts(at)[0])]
        self._columns = sorted([*grid.amounts, *money])
        self._wordy = [at for at in spare if not names_other_number(grid.title(at))]
        self._numbers: dict[int, list[Fraction | None]] = {}
        self._rest = np.flatnonzero(~grid.is_line & ~grid.is_units).tolist()
        self._is_total = np.zeros(grid.size, dtype=bool)
        self._is_total[[row for row in self._rest if self._gives_total(row)]] = True
        self._is_term = ~self._is_total & ~grid.is_units
        totals = np.flatnonzero(self._is_total).tolist()
        self._words = {row: self._word(row) for row in totals}
        self._subjects = {row: list(self._subjects_of(row)) for row in totals}
        # In a wide table, a column called Total adds up the others.
        sums = [at for at in money if says_total(grid.title(at))]
        self._sums = sums if len(self._columns) - len(sums) > 1 else []

    def audit(self) -> Audit:
        totals = sorted([*self._down(), *self._across()], key=lambda total: total.line)
        return Audit(totals, [*self._in_columns(), *self._in_text()])

    def notes(self) -> list[str]:
        """A warning for rows of words alone."""
        grid = self._grid
        rows = [
            row for row in self._rest if grid.is_asked[row] and self._is_term[row] and self._lacks_key(row)
        ]
        shown = ", ".join(f"line {grid.body.lines[row]} ({quoted(self._label(row))})" for row in rows[:5])
        return [f"{self._file}: left out as a note: {shown}" + ", and more" * (len(rows) > 5)] * bool(rows)

    def _values(self, at: int) -> list[Fraction | None]:
        if at not in self._numbers:
            self._numbers[at] = self._grid.numbers(at)
        return self._numbers[at]

    def _lacks_key(self, row: int) -> bool:
        return not all(self._grid.cell(row, at) for at in self._grid.keys)

    def _label(self, row: int) -> str:
        cells = enumerate(self._grid.cells(row))
        return " ".join(
            cell for at, cell in cells if cell and (at not in self._columns or self._values(at)[row] is None)
        )

    def _gives_total(self, row: int) -> bool:
        """A row with no key is a total if it has no label, or is the last and names no charge."""
        grid = self._grid
        if grid.mentions_total[row] and grid.says_total(row, grid.keys):
            return True
        if not grid.keys or any(grid.cell(row, at) for at in (*grid.keys, *grid.codes)):
            return False
        label = self._label(row)
        is_last = not grid.is_line[row:].any() and not (names_charge(label) or _NOTE.match(label))
        return (is_last or not label) and any(self._values(at)[row] is not None for at in self._columns)

    def _down(self) -> Iterator[Total]:
        grid = self._grid
        for row in np.flatnonzero(self._is_total).tolist():
            line, scopes = int(grid.body.lines[row]), self._scopes(row)
            for at in self._columns:
                values = self._values(at)
                if (stated := self._displaced(row) or values[row]) is None:
                    self._require_blank(row, at)
                    continue
                sums = [sum((values[each] or Fraction(0) for each in rows), Fraction(0)) for rows in scopes]
                summed = next((each for each in sums if abs(each - stated) <= self._tolerance), sums[0])
                yield self._total(line, self._label(row) or "no label", at, stated, summed)

    def _displaced(self, row: int) -> Fraction | None:
        """A total that stands right after its label, and not under the one column of amounts."""
        label, after, *rest = [*self._grid.cells(row), ""]
        if len(self._columns) > 1 or self._columns == [1] or any(rest) or not says_total(label):
            return None
        return amount_of(after, self._grid.calendar) if amounts_in([after], True) else None

    def _across(self) -> Iterator[Total]:
        terms = [self._values(at) for at in self._columns if at not in self._sums] if self._sums else []
        for at in self._sums:
            for row in np.flatnonzero(self._is_term).tolist():
                if (stated := self._values(at)[row]) is not None:
                    summed = sum((values[row] or Fraction(0) for values in terms), Fraction(0))
                    yield self._total(int(self._grid.body.lines[row]), self._label(row), at, stated, summed)

    def _total(self, line: int, label: str, at: int, stated: Fraction, summed: Fraction) -> Total:
        adds_up = abs(stated - summed) <= self._tolerance
        return Total(self._file, line, label, self._grid.title(at), stated, summed, adds_up)

    def _require_blank(self, row: int, at: int) -> None:
        grid, line = self._grid, int(self._grid.body.lines[row])
        if at in grid.amounts:
            raise_if_any(fault for fault in grid.body.faults.get(at, ()) if fault.line == line)
            if (cell := grid.cell(row, at)) and not says_total(cell):
                cause = f"the total {quoted(cell)} is not a number"
                raise TariffError(Problem(cause, "Correct it, or clear it.", file=self._file, line=line))

    def _scopes(self, row: int) -> list[list[int]]:
        """The rows that a total adds up. There is a second reading only where the bill leaves it open."""
        grid, places = self._grid, np.arange(self._grid.size)
        totals, word = list(self._words), self._words[row]
        above = [each for each in totals if each < row]
        named = self._named(row)
        if not self._is_term[: row + 1].any() or self._totals_lead(word):
            end = next((each for each in totals if each > row and self._words[each] == word), grid.size)
            scopes = [named & (places > row) & (places < end)]
        elif not named[self._is_term].all():
            like = [each for each in above if self._subjects[each] == self._subjects[row]]
            scopes = [named & (places < row) & (places > max(like, default=-1)), named]
        else:
            like = [each for each in above if self._words[each] == word]
            since = places > max(like, default=-1)
            if word.startswith("grand") or not (self._is_term & since)[:row].any():
                scopes = [places < row]
            elif row == totals[-1] and not word.startswith("sub"):
                scopes = [since & (places < row), places < row]
            else:
                scopes = [since & (places < row)]
        return [np.flatnonzero(scope & self._is_term).tolist() for scope in scopes]

    def _totals_lead(self, word: str) -> bool:
        """Whether totals with this label stand above their lines."""
        first = int(self._is_term.argmax())
        leading = any(self._words[row] == word for row in np.flatnonzero(self._is_total[:first]).tolist())
        return leading and not self._is_total[-1]

    def _word(self, row: int) -> str:
        found = re.search(r"((grand|sub)[-\s]*)?total", fold(self._label(row)))
        return re.sub(r"[-\s]", "", found[0]) if found else ""

    def _subjects_of(self, row: int) -> Iterator[tuple[int, str]]:
        """The cells that a total shares with some lines, such as its holder, by column."""
        grid = self._grid
        numeric = {*self._columns, *(how.sign_column for how in grid.amounts.values())}
        for at, cell in enumerate(grid.cells(row)):
            if cell and at not in numeric and not says_total(cell):
                column, value = grid.subject(cell) or (at, cell)
                if (grid.equal(column, value) & self._is_term).any():
                    yield column, fold(value)

    def _named(self, row: int) -> Array:
        """The rows that have a total's subjects. A blank cell repeats the one above, as in a pivot table."""
        grid = self._grid
        rows = np.ones(grid.size, dtype=bool)
        for column, value in self._subjects[row]:
            filled = np.where(grid.fitting(column, r"\S"), np.arange(grid.size), 0)
            rows &= grid.equal(column, value)[np.maximum.accumulate(filled)]
        return rows

    def _in_columns(self) -> Iterator[Unchecked]:
        grid = self._grid
        for at in (at for at in self._columns if at not in self._sums):
            open_ = self._is_term & grid.is_chosen & ~grid.covered.get(at, np.zeros(grid.size, dtype=bool))
            groups: dict[str, list[int]] = {}
            for row in np.flatnonzero(open_ & grid.fitting(at, "[1-9]")).tolist():
                if at in grid.amounts or self._values(at)[row] is not None:
                    groups.setdefault(self._kind(row, at), []).append(row)
            for label, rows in groups.items():
                values = [self._values(at)[row] for row in rows]
                amount = None if None in values else sum(filter(None, values), Fraction(0))
                yield Unchecked(self._file, int(grid.body.lines[rows[0]]), label, amount, len(rows))

    def _kind(self, row: int, at: int) -> str:
        grid = self._grid
        column = f"the column `{grid.title(at)}`"
        if at not in grid.amounts:
            return column
        codes = [f"{grid.title(code)} {grid.cell(row, code)}" for code in grid.codes if grid.cell(row, code)]
        label = ", ".join(sorted(codes)) or quoted(self._label(row))
        return label if len(grid.amounts) == 1 else f"{label} in {column}"

    def _in_text(self) -> Iterator[Unchecked]:
        """Money in a row of words, or in a line's remarks."""
        grid, wordy = self._grid, np.zeros(self._grid.size, dtype=bool)
        for at in self._wordy if grid.is_line.any() else ():
            if at not in self._columns or None in self._values(at):
                wordy |= grid.fitting(at, "[1-9]") & grid.fitting(at, r"[\pL$]")
        for row in sorted({*self._rest, *np.flatnonzero(wordy & grid.is_line).tolist()}):
            cells, line = grid.cells(row), int(grid.body.lines[row])
            if not grid.is_chosen[row] or (self._is_total[row] and self._displaced(row)):
                continue
            is_note = not grid.is_line[row] and all(self._values(at)[row] is None for at in self._columns)
            is_note = is_note and (self._lacks_key(row) or sum(map(bool, cells)) < 3)
            places = [at for at in range(grid.width) if at not in grid.amounts] if is_note else self._wordy
            texts = [cells[at] for at in places if at not in self._columns or self._values(at)[row] is None]
            for part in [texts] if is_note else [[text] for text in texts if text]:
                yield from _in_words(self._file, line, part, grid.calendar, is_note)
