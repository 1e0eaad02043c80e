"""Tables as CSV files, and what all workbooks share. Text stays text, and numbers are numbers."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from tariff.storage.formula_guards import guard_text
from tariff_engine.support.problems import Problem, TariffError

Cell = str | Decimal | None
Rows = Sequence[Sequence[Cell]]  # the first holds the headings
_MOST_ROWS, _LONGEST_TEXT = 1_048_576, 32_767


def as_csv(rows: Rows) -> bytes:
    """With a byte-order mark, without which Excel misreads accented names."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"{cell:f}" if isinstance(cell, Decimal) else guard_text(cell or "") for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def require_room(rows: int) -> None:
    if rows > _MOST_ROWS:
        raise TariffError(Problem(f"a sheet cannot hold more than {_MOST_ROWS:,} rows", "Write a .csv file."))


def write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text[:_LONGEST_TEXT]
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
