"""Writing single cells. Text is always written as text, and each formula with its value."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from tariff.documents.exports import TALLEST_ROW, write_text
from tariff.documents.workbooks.cells import cell_scale
from tariff_engine.tables.table import Dataset
from tariff_engine.values.types import Type

_MONEY = "#,##0.00######"
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "top": {"valign": "top"},
    "title": {"bold": True, "font_size": 16, "font_color": "#17365D"},
    "section": {"bold": True, "font_size": 12, "font_color": "#17365D", "bottom": 1},
    "label": {"font_color": "#595959", "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top"},
    "code": {"text_wrap": True, "valign": "top", "font_name": "Consolas", "font_size": 10},
    "warning": {"text_wrap": True, "valign": "top", "bold": True, "bg_color": "#FCE4D6"},
    "heading": {
        "bold": True,
        "text_wrap": True,
        "font_color": "white",
        "bg_color": "#17365D",
        "align": "center",
    },
    "input": {"font_color": "#0000FF", "bg_color": "#FFF9E5"},
    "fixed": {"bg_color": "#EDEDED"},
    "result": {"bold": True, "bg_color": "#E8F0FA"},
    "quiet": {"font_color": "#595959"},
    "note": {"font_color": "#595959", "indent": 1},
    "link": {"font_color": "#0563C1", "underline": 1, "valign": "top"},
}


class Pen:
    def __init__(self, book: Any, dataset: Dataset) -> None:
        self.book, self.dataset = book, dataset
        self._formats: dict[tuple[str, str, bool], Any] = {}
        self._alarm = book.add_format({"font_color": "#9C0006", "bg_color": "#FFC7CE"})

    def format(self, style: str, of: Type | None = None, left: bool = False) -> Any:
        key = style, _number_format(of), left
        if key not in self._formats:
            settings = {**_STYLES[style], "num_format": key[1], **({"align": "left"} if left else {})}
            self._formats[key] = self.book.add_format(settings)
        return self._formats[key]

    def stored(self, exact: Any, of: Type) -> float | bool | str:
        """As a cell holds it."""
        if exact is None:
            return "#N/A"
        if of.kind in ("number", "whole"):
            return float(Fraction(exact) / cell_scale(of))
        return bool(exact) if of.kind == "boolean" else self.dataset.show(exact, of)

    def money_width(self, exact: Any, of: Type) -> int:
        """With room for bold type, and for a changed input. 0 if it is not money."""
        if exact is None or _number_format(of) != _MONEY:
            return 0
        return len(f"{self.stored(exact, of):,.8f}".rstrip("0")) + 5

    def constant(self, page: Any, row: int, column: int, exact: Any, of: Type, style: Any) -> None:
        if exact is None:
            page.write_blank(row, column, None, style)
        elif isinstance(value := self.stored(exact, of), str):
            write_text(page, row, column, value, style)
        elif isinstance(value, bool):
            page.write_boolean(row, column, value, style)
        else:
            page.write_number(row, column, value, style)

    def paragraph(self, page: Any, row: int, columns: range, text: str, style: str, width: float) -> None:
        """Across `columns`, which are `width` wide. Excel does not fit the height of merged cells."""
        if len(columns) > 1:
            page.merge_range(row, columns[0], row, columns[-1], "", self.format(style))
        write_text(page, row, columns[0], text, self.format(style))
        page.set_row(row, height(text, width))

    def alarm_on(self, page: Any, cells: tuple[int, int, int, int], *words: str) -> None:
        for word in words:
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": self._alarm}
            page.conditional_format(*cells, rule)


def height(text: str, width: float) -> float:
    lines = sum(max(1, math.ceil(len(line) * 1.08 / width)) for line in text.split("\n"))
    return min(15 * lines + 2, TALLEST_ROW)


def _number_format(of: Type | None) -> str:
    if of is None or of.kind != "number":
        return "General"
    if of.unit.name.startswith("USD"):
        return _MONEY
    return "0.00######%" if of.unit.name == "%" else "General"
