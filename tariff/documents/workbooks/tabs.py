"""A tab of the workbook: one table, or several one below another under a list of them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from tariff.documents.workbooks.headers import declaration_of, purpose
from tariff.documents.workbooks.layout import FRONT
from tariff.documents.workbooks.pen import Pen
from tariff.documents.workbooks.sheets import SheetWriter, prose_columns
from tariff_engine.core.program import Program
from tariff_engine.support.phrases import counted
from tariff_engine.tables.schema import plain_name

_LIST_TOP, _GAP, _NAMES_WIDTH = 3, 2, 34


class Tab:
    """Making one gives its tables their rows, which every formula needs."""

    def __init__(self, title: str, writers: Sequence[SheetWriter], pen: Pen, program: Program) -> None:
        self.title, self._writers, self._pen, self._program = title, writers, pen, program
        self._listed = [each for each in writers if each.sheet.kind in ("rule", "input")]
        top = _LIST_TOP + len(self._listed) + _GAP if len(writers) > 1 else 0
        for writer in writers:
            top = writer.place(top) + _GAP

    def summary(self) -> str:
        if len(self._writers) > 1:
            return ", ".join(dict.fromkeys(plain_name(each.sheet.name) for each in self._writers))
        return self._writers[0].summary()

    def write(self, page: Any, notice: str | None) -> None:
        pen = self._pen
        widths = [max(each) for each in zip_longest(*(w.widths() for w in self._writers), fillvalue=0)]
        if len(self._writers) > 1:
            widths[0] = max([_NAMES_WIDTH, *(len(each.sheet.name) + 2 for each in self._listed), widths[0]])
            self._write_list(page, widths)
        for column, width in enumerate(widths):
            page.set_column(column, column, width)
        page.write_url(1, 0, f"internal:{FRONT}!A1", pen.format("link"), "Front sheet")
        if notice:
            columns, width = prose_columns(widths)
            pen.paragraph(page, 1, columns, notice, "warning", width)
        for writer in self._writers:
            writer.write(page, widths)

    def _write_list(self, page: Any, widths: list[int]) -> None:
        pen, (columns, width) = self._pen, prose_columns(widths)
        page.write_string(0, 0, self.title, pen.format("title"))
        page.set_row(0, 24)
        for at, sheet in enumerate((each.sheet for each in self._listed), _LIST_TOP):
            declared = declaration_of(sheet, self._program)
            about = declared.about if declared else self._program.schemas[sheet.name].about
            page.write_url(at, 0, sheet.link, pen.format("link"), plain_name(sheet.name))
            text = f"{about or purpose(sheet, self._program)} ({counted(len(sheet.rows), 'row')})"
            pen.paragraph(page, at, columns, text, "prose", width)
