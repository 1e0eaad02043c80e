"""Tables as CSV or xlsx files, in which text stays text and numbers are numbers."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from tariff.runs.result_csv import guard_text
from tariff_engine.support.problems import Problem, TariffError

Cell = str | Decimal | None
Rows = Sequence[Sequence[Cell]]  # the first holds the headings
_MOST_ROWS, _WIDEST, _ROWS_MEASURED = 1_048_576, 90, 1_000
_LONGEST_TEXT = 32_767


def as_csv(rows: Rows) -> bytes:
    """With a byte-order mark, without which Excel misreads accented names."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"{cell:f}" if isinstance(cell, Decimal) else guard_text(cell or "") for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(title: str, sheets: Mapping[str, Rows]) -> bytes:
    import xlsxwriter

    require_room(max(map(len, sheets.values())))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        set_title(book, title)
        bold = book.add_format({"bold": True, "bottom": 1})
        by_places = [book.add_format({"num_format": f"#,##0.{'0' * n}".rstrip(".")}) for n in range(16)]
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for column, cells in enumerate(zip(*rows[:_ROWS_MEASURED], strict=True)):
                width = max(len(f"{c:,f}" if isinstance(c, Decimal) else c or "") for c in cells)
                sheet.set_column(column, column, min(width + 3, _WIDEST))
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(0)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
            for row, cells_of_row in enumerate(rows):
                for column, cell in enumerate(cells_of_row):
                    if isinstance(cell, Decimal):
                        places = min(max(-int(cell.as_tuple().exponent), 0), len(by_places) - 1)
                        sheet.write_number(row, column, cell, by_places[places])
                    elif cell:
                        write_text(sheet, row, column, cell, None if row else bold)
    return content.getvalue()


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
