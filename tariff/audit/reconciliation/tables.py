"""The tables in a bill, found without a map: for the audit, and to show someone who is making a map."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, takewhile
from typing import Any

import numpy as np

from tariff.audit.reconciliation.statement import open_statement, statement_sheets
from tariff.inputs.described.sections import every_row, is_among
from tariff.inputs.files.sheets import Body, Heading
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import squeezed
from tariff.storage.library import PathLike
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.layouts import Records
from tariff_engine.tables.raw import Record

_USUAL_RECORDS = Records(headings=("H",), data=("D",), comments=("C",), trailer=("T",))
_UNITS = {"$", "%", "$/mwh", "string", "number", "hourend"}
_Table = tuple[Heading, Body, bool]  # the last says whether the body starts with a row of units


def preview_bill(
    bill: PathLike, *, sheet: str | None = None, read: Mapping[str, str] | None = None, rows: int = 5
) -> list[dict[str, Any]]:
    """Each table of a bill, with its headings, its first rows, and the `layout` that it seems to need."""
    found = []
    for each in statement_sheets(open_statement(bill), sheet, Reading.checked(read)):
        everything = every_row(each)[0]
        kinds = {squeezed(cells[0]) for _, cells in everything}
        records = _USUAL_RECORDS if {"h", "d"} <= kinds <= set("hdct") else None
        for heading, body, has_units in tables_in(everything, records):
            cells = [column[: rows + has_units].to_pylist() for column in body.columns[bool(records) :]]
            first = [list(row) for row in zip(*cells, strict=True)]
            layout = {"records": records.model_dump(mode="json", exclude_defaults=True)} if records else {}
            found.append(
                {
                    "sheet": getattr(each, "title", None),
                    "line": heading.line,
                    "headings": [cell.strip() for cell in heading.cells[bool(records) :]],
                    "units": first[0] if has_units else None,
                    "rows": first[has_units:],
                    "row_count": len(body.lines) - has_units,
                    "layout": layout | ({"units_row": True} if has_units else {}),
                }
            )
    return found


def tables_in(rows: Sequence[Record], records: Records | None) -> Iterator[_Table]:
    """Without `records`, a table starts at a row of words that is as wide as any in its run of lines."""
    if records:
        yield from _by_records(rows, records)
        return
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda each: each[1][0] - each[0])]
    for run in runs:
        widest = max(_filled(cells) for _, cells in run)
        for at, (_, cells) in enumerate(run[:-1]):
            if _filled(cells) == widest > 1:
                if _are_headings(cells):
                    yield _table(run[at], run[at + 1 :], False)
                break


def _are_headings(cells: Sequence[str]) -> bool:
    return not any(re.search(r"[0-9][.,][0-9]|\$\s*[0-9]", cell) for cell in cells) and not (
        _filled(cells) == 2 and any(cell.strip().lstrip("-").isdigit() for cell in cells)
    )


def _filled(cells: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _by_records(rows: Sequence[Record], records: Records) -> Iterator[_Table]:
    def is_units(row: Record) -> bool:
        return is_among(row[1], records.headings) and not _UNITS.isdisjoint(map(squeezed, row[1]))

    for at, row in enumerate(rows):
        if not is_among(row[1], records.headings) or (
            at and is_units(row) and is_among(rows[at - 1][1], records.headings)
        ):
            continue
        units = list(filter(is_units, rows[at + 1 : at + 2]))
        below = takewhile(lambda row: not is_among(row[1], records.headings), rows[at + 1 + len(units) :])
        yield _table(rows[at], units + [row for row in below if is_among(row[1], records.data)], bool(units))


def _table(top: Record, rows: Sequence[Record], has_units: bool) -> _Table:
    width = max(at for _, cells in (top, *rows) for at, cell in enumerate(cells, 1) if cell.strip())
    heading, *padded = ([*cells, *[""] * width][:width] for _, cells in (top, *rows))
    columns = [arrow_texts([cells[at] for cells in padded]).dictionary_encode() for at in range(width)]
    body = Body(np.array([line for line, _ in rows], dtype=np.int64), columns)
    return Heading(top[0], tuple(heading)), body, has_units
