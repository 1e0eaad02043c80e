"""A memo as an Excel workbook: a summary, a sheet for each further section, then tables to filter."""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import cache
from itertools import count
from math import ceil
from typing import Any, assert_never

import xlsxwriter

from tariff.documents.exports import LONGEST_TEXT, TALLEST_ROW, require_room, set_title, write_text
from tariff.documents.memos.model import (
    Block,
    Cell,
    Facts,
    Formula,
    Heading,
    Memo,
    Number,
    Table,
    Text,
    pieces,
    plain,
)
from tariff_engine.values.text import decimal_places

_NAVY = "#1F3552"
_STYLES: dict[str, dict[str, object]] = {
    "": {},
    "title": {"bold": True, "font_size": 16, "font_color": _NAVY},
    "result": {"bold": True, "font_size": 12},
    "caution": {"bg_color": "#FFF6E0"},
    "section": {"bold": True, "font_size": 13, "font_color": _NAVY},
    "heading": {"bold": True, "font_color": _NAVY},
    "formula": {"font_name": "Courier New", "font_size": 10, "bg_color": "#F4F6F8"},
    "label": {"bold": True, "font_color": "#555555"},
    "header": {"bold": True, "bottom": 1, "bg_color": "#E6EBF2"},
    "total": {"bold": True, "top": 1},
    "note": {"font_size": 9, "font_color": "#555555"},
    "ins": {"underline": 2, "font_color": "#0B4FB3"},
    "del": {"font_strikeout": True, "font_color": "#B3261E"},
}
_SHEET_WIDTH, _WIDEST, _LABELS, _ROWS_MEASURED = 110, 60, 24, 1_000  # in letters, but for the rows
_SIZE, _MOST_PLACES = 11, 12


def as_workbook(memo: Memo, stamp: str) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        set_title(book, stamp)

        @cache
        def formats(*names: str, **more: object) -> Any:
            named = {key: value for name in names for key, value in _STYLES[name].items()}
            return book.add_format({"valign": "top", **named, **more})

        for at, section in enumerate(memo.sections):
            sheet = _Sheet(book.add_worksheet(section.title if at else "Summary"), formats, section.blocks)
            if not at:
                sheet.line(memo.title, "title")
                sheet.line(memo.headline, "result")
                for caution in memo.cautions:
                    sheet.line(caution, "caution")
            sheet.heading(section.title, "section")
            for block in section.blocks:
                sheet.add(block)
        for name, table in memo.sheets.items():
            _Sheet(book.add_worksheet(name), formats, [table]).listing(table)
    return content.getvalue()


class _Sheet:
    """Written from the top down. Prose spans the columns that the tables need."""

    def __init__(self, page: Any, formats: Any, blocks: Sequence[Block]) -> None:
        self._page, self._formats, self._row, self._widths = page, formats, 0, _widths(blocks)
        for column, width in enumerate(self._widths):
            page.set_column(column, column, width)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.set_footer("&L&A&RPage &P of &N")

    def add(self, block: Block) -> None:
        self._page.hide_gridlines(2)
        match block:
            case str():
                self.line(block, "")
            case Heading():
                self.heading(block.text, "heading")
            case Formula():
                self.line(block.text, "formula")
            case Facts():
                for label, cell in block.rows:
                    self.line(cell, "", label)
            case Table():
                self._table(block)
                for note in block.notes():
                    self.line(note, "note")
                self._row += 1
            case _:
                assert_never(block)

    def listing(self, table: Table) -> None:
        self._table(table)
        self._page.repeat_rows(0)
        self._page.freeze_panes(1, 0)
        self._page.autofilter(0, 0, len(table.rows), len(table.headings) - 1)

    def heading(self, text: str, style: str) -> None:
        self._row += bool(self._row)
        self.line(text, style)

    def line(self, cell: Cell, style: str, label: str | None = None) -> None:
        first = int(label is not None)
        size = float(str(_STYLES[style].get("font_size", _SIZE)))
        room = sum(self._widths[first:]) * (0.85 if style == "formula" else _SIZE / size)
        lines = max(_lines(plain(cell), room), _lines(label or "", self._widths[0] - 2))
        self._fit(lines, size)
        if label is not None:
            self._cell(0, label, "label", "left")
        self._span(first, style)
        self._cell(first, cell, style, "left")
        self._row += 1

    def _fit(self, lines: int, size: float = _SIZE) -> None:
        """Excel does not fit a row to merged cells, so its height is estimated."""
        self._page.set_row(self._row, min(lines * size * 1.33 + 3, TALLEST_ROW))

    def _span(self, first: int, style: str) -> None:
        if first < (last := len(self._widths) - 1):
            self._page.merge_range(self._row, first, self._row, last, "", self._formats(style))

    def _table(self, table: Table) -> None:
        require_room(self._row + len(table.rows) + 2)
        sides = ["right" if is_number else "left" for is_number in table.numeric]
        parts = [("header", [table.headings]), ("", table.rows), ("total", [table.total] * bool(table.total))]
        last, spans = len(sides) - 1, _ends_in_prose(table)
        rooms = [*self._widths[:last], sum(self._widths[last:]) if spans else self._widths[last]]
        for style, rows in parts:
            for cells in rows:
                texts = zip(cells or (), rooms, strict=True)
                self._fit(max((_lines(plain(c), n - 4) for c, n in texts if isinstance(c, Text)), default=1))
                if spans:
                    self._span(last, style)
                for column, cell, side in zip(count(), cells or (), sides):
                    self._cell(column, cell, style, side)
                self._row += 1

    def _cell(self, column: int, cell: Cell, style: str, side: str) -> None:
        page, place = self._page, (self._row, column)
        if isinstance(cell, Number):
            places = decimal_places(cell.shown)
            places = min(_MOST_PLACES if places is None else max(places, cell.places), _MOST_PLACES)
            digits = f"#,##0.{'0' * places}".rstrip(".")
            pattern = f"+{digits};-{digits};{digits}" if cell.signed else digits
            page.write_number(*place, float(cell.value), self._formats(style, align=side, num_format=pattern))
            return
        runs, text = pieces(cell), plain(cell)
        layout = {"align": side, "text_wrap": True, "indent": int(side == "left" and column > 0)}
        if len(runs) > 1 and len(text) <= LONGEST_TEXT:
            rich = [part for mark, words in runs for part in (self._formats(style, mark), words)]
            page.write_rich_string(*place, *rich, self._formats(style, **layout))
        elif runs:
            write_text(page, *place, text, self._formats(style, runs[0][0], **layout))
        elif style:
            page.write_blank(*place, None, self._formats(style))


def _lines(text: str, room: float) -> int:
    return sum(max(ceil(len(line) / room), 1) for line in text.split("\n"))


def _ends_in_prose(table: Table) -> bool:
    """Such a column spans the rest of the sheet, and so widens no column of another table."""
    return any(len(plain(row[-1])) > _WIDEST for row in table.rows[:_ROWS_MEASURED])


def _widths(blocks: Sequence[Block]) -> list[int]:
    """A last column takes up what prose needs beyond the tables."""
    widths = {0: _LABELS} if any(isinstance(block, Facts) for block in blocks) else {}
    for table in (block for block in blocks if isinstance(block, Table)):
        measured = len(table.headings) - _ends_in_prose(table)
        for row in (table.headings, *table.rows[:_ROWS_MEASURED], table.total or ()):
            for column, cell in enumerate(row[:measured]):
                widths[column] = max(widths.get(column, 0), min(len(plain(cell)) + 5, _WIDEST))
    spare = _SHEET_WIDTH - sum(widths.values())
    if any(isinstance(b, Table) and len(b.headings) > len(widths) for b in blocks):
        spare = max(spare, _WIDEST)
    return [*widths.values(), *[spare] * (spare > 0)]
