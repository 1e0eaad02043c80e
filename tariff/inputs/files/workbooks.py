"""Excel workbooks. Each cell becomes the text that a person would type for it, and is then read as in CSV."""

from __future__ import annotations

import io
from collections.abc import Container, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from tariff.inputs.files.archives import DAMAGE, open_workbook
from tariff.inputs.files.originals import InputFile
from tariff.inputs.files.sheets import Body, Heading, headings_among
from tariff.inputs.files.workbook_xml import MOST_CELLS, Marks, Place, WorkbookXml, cell_name
from tariff.storage.formula_guards import unguard_text
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.values.names import plain_text

_SAVE_AGAIN = "Open it in Excel, and save it as .xlsx with no password, or as CSV."


def worksheets(file: InputFile) -> list[Worksheet]:
    with _reading(file.name):
        xml, book = WorkbookXml(open_workbook(file)), CalamineWorkbook.from_filelike(io.BytesIO(file.content))
    return [
        Worksheet(file.name, sheet.name, sheet.visible != SheetVisibleEnum.Visible, book, xml)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (*DAMAGE, CalamineError, SyntaxError, LookupError, StopIteration, OverflowError):
        cause = "this workbook is damaged, has a password, or is not in the .xlsx format"
        raise TariffError(Problem(cause, _SAVE_AGAIN, file=name)) from None


class Worksheet:
    """Named `book.xlsx/title`, as a file in a zip is. A row's line is its number in Excel."""

    def __init__(self, file: str, title: str, hidden: bool, book: CalamineWorkbook, xml: WorkbookXml) -> None:
        self.name, self.title, self.hidden = f"{file}/{title}", title, hidden
        self._book, self._xml = book, xml

    @property
    def rows(self) -> dict[int, list[str]]:
        """The rows that are not blank, by line."""
        return self._contents[0]

    def headings(self) -> Iterator[Heading]:
        return headings_among(self.rows.items())

    def body(self, heading: Heading, pad: bool = False) -> Body:
        top = self.rows[heading.line]  # printed statements repeat it on each page
        rows = {line: cells for line, cells in self.rows.items() if line > heading.line and cells != top}
        columns = [
            arrow_texts([cells[place] for cells in rows.values()]).dictionary_encode()
            for place in range(len(heading.cells))
        ]
        faults: dict[int, list[Problem]] = {}
        for (row, column), (cause, remedy) in sorted(self._contents[1].items()):
            if row + 1 in rows:
                cause = f"cell {cell_name((row, column))} {cause}"
                faults.setdefault(column, []).append(Problem(cause, remedy, file=self.name, line=row + 1))
        notes = list(self._stale_formulas(rows))
        lines = np.array(list(rows), dtype=np.int32)
        return Body(lines, columns, faults, notes=notes, from_1904=self._xml.from_1904)

    def _stale_formulas(self, lines: Container[int]) -> Iterator[str]:
        if not self._xml.is_half_calculated:
            return
        if places := sorted(place for place in self._xml.marks(self.title).formulas if place[0] + 1 in lines):
            yield (
                f"{self.name}: the workbook was saved before it had finished calculating, so "
                f"{counted(len(places), 'formula')}, from cell {cell_name(places[0])} on, may hold "
                "an old value. Open it in Excel, press F9, and save it"
            )

    @cached_property
    def _contents(self) -> tuple[dict[int, list[str]], dict[Place, tuple[str, str]]]:
        with _reading(self.name):
            marks = self._xml.marks(self.title)
            if marks.area > MOST_CELLS:
                cause = f"this sheet spans more than {MOST_CELLS:,} cells"
                raise TariffError(Problem(cause, "Delete stray cells, or save it as CSV.", file=self.name))
            sheet = self._book.get_sheet_by_name(self.title)
            values = sheet.to_python(skip_empty_area=False)
            grid = [[_text(value) for value in row] for row in values]
        for row, column in marks.percentages | marks.clocks:
            value = values[row][column] if row < len(values) and column < len(values[row]) else None
            if type(value) in (float, int) and (row, column) in marks.percentages:
                grid[row][column] = f"{Decimal(grid[row][column]).scaleb(2):f}%"
            elif type(value) is date and (row, column) in marks.clocks:
                grid[row][column] += " 00:00:00"
        faults = _show_faults(grid, marks)
        for (first, column), (last, _) in sheet.merged_cell_ranges or ():
            if first < len(grid) and column < len(grid[first]) and grid[first][column]:
                merged = (f"is merged with {cell_name((first, column))}", "Unmerge them, and fill in each.")
                faults |= {(row, column): merged for row in range(first + 1, min(last + 1, len(grid)))}
        return {line: cells for line, cells in enumerate(grid, 1) if "".join(cells).strip()}, faults


def _show_faults(grid: list[list[str]], marks: Marks) -> dict[Place, tuple[str, str]]:
    """Put text in each faulty cell, so that its row never passes for blank; give each cause and remedy."""
    faults = {
        place: (f"holds the error {error}", "Correct the formula, or type the value.")
        for place, error in marks.errors.items()
    }
    remedy = "Open the workbook in Excel, let it calculate, and save it."
    faults |= dict.fromkeys(marks.uncalculated, ("holds a formula that was never calculated", remedy))
    if faults:
        height, width = (max(places) + 1 for places in zip(*faults, strict=True))
        width = max(width, len(grid[0]) if grid else 0)
        grid += [[] for _ in range(height - len(grid))]
        for cells in grid:
            cells += [""] * (width - len(cells))
    for row, column in faults:
        grid[row][column] = marks.errors.get((row, column), "(formula)")
    return faults


def _text(value: object) -> str:
    if isinstance(value, str):
        text = value if value.isascii() else plain_text(value)
        return unguard_text(text)
    if isinstance(value, float):  # Excel keeps 15 digits; the rest is the binary float's tail
        text = f"{value + 0.0:.15g}"
        return f"{Decimal(text):f}" if "e" in text else text
    if isinstance(value, datetime):  # times that were filled down drift by parts of a second
        return str((value + timedelta(milliseconds=500)).replace(microsecond=0))
    return str(value).lower()
