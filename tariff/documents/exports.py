"""Numbers for JSON and frames, and what all workbooks share. Text stays text, and numbers are numbers."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values.text import decimal_places, decimal_text

LONGEST_TEXT, TALLEST_ROW = 32_767, 409  # in Excel
_MOST_ROWS, _MOST_DIGITS = 1_048_576, 15


def as_fields(places: int, **values: Fraction | str | None) -> dict[str, str | None]:
    """Numbers as decimals. One that never ends is also given as a fraction, under `NAME_exact`."""
    fields: dict[str, str | None] = {}
    for name, value in values.items():
        fields[name] = decimal_text(value, places) if isinstance(value, Fraction) else value
        if isinstance(value, Fraction) and decimal_places(value) is None:
            fields[f"{name}_exact"] = str(value)
    return fields


def frame_number(number: Fraction | None, places: int) -> Decimal | Fraction | None:
    """A decimal, unless it never ends."""
    if number is None or decimal_places(number) is None:
        return number
    return Decimal(decimal_text(number, places))


def beyond_excel(decimal: str) -> bool:
    """Whether it has more digits than a cell keeps."""
    return len(decimal.replace(".", "").strip("-0")) > _MOST_DIGITS


def require_room(rows: int) -> None:
    if rows > _MOST_ROWS:
        raise TariffError(Problem(f"a sheet cannot hold more than {_MOST_ROWS:,} rows", "Write a .csv file."))


def write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text[:LONGEST_TEXT]
    if text.startswith("<r>") and text.endswith("</r>"):  # the library would take this for its own markup
        page.write_rich_string(row, column, text[0], text[1], text[2:], *([style] if style else []))
    else:
        page.write_string(row, column, text, style)


def set_title(book: Any, title: str) -> None:
    book.set_properties({"title": title, "created": datetime(2000, 1, 1)})  # the same bytes every time


def xlsx_title(path: Path) -> str | None:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with CalamineWorkbook.from_path(path) as book:
            return book.workbook_properties.title
    except (CalamineError, OSError):
        return None
