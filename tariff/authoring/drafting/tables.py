"""The tables in a user's files, each with a guess at its key."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from tariff.authoring.drafting.columns import DraftColumn, draft_column, free_name
from tariff.inputs.file_tables import only_sheet
from tariff.inputs.files.archives import members
from tariff.inputs.files.originals import WORKBOOK_SUFFIXES, InputFile, is_read, suffix
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.read_settings import Reading
from tariff_engine.support.problems import Problem, TariffError, raise_if_any

Row = tuple[str, ...]
_TYPES = ("text", "number", "ratio", "boolean", "time", "hour", "day", "month", "season", "quarter", "row")


@dataclass(frozen=True)
class DraftTable:
    name: str
    files: Sequence[str]
    columns: Sequence[DraftColumn]
    key: Sequence[DraftColumn]


def draft_tables(files: Sequence[InputFile], reading: Reading) -> list[DraftTable]:
    """Files with the same headings, whose names differ only by a number or date, fill one table."""
    groups: dict[tuple[str, Row], dict[str, list[Row]]] = {}
    for title, sheet in _sheets(files, reading):
        headings, rows = _contents(sheet, keep_totals=reading.of(sheet.name).totals == "data")
        stem = re.sub(r"[\d\s().\-_]+$", "", title) or "data"
        groups.setdefault((stem.casefold(), headings), {})[sheet.name] = rows
    if not groups:
        raise TariffError(Problem("these files hold no table", "Give CSV or .xlsx files with headings."))
    tables: list[DraftTable] = []
    drafts = [_columns(headings, parts, reading) for (_, headings), parts in groups.items()]
    taken = {*_TYPES, *(column.name for columns in drafts for column in columns)}
    for ((stem, _), parts), columns in zip(groups.items(), drafts, strict=True):
        title = f"{stem} table" if free_name(stem, (), "table") in taken else stem
        name = free_name(title, [*taken, *(each.name for each in tables)], "table")
        tables.append(DraftTable(name, [*parts], columns, _key(columns, next(iter(parts)))))
    return tables


def _sheets(files: Sequence[InputFile], reading: Reading) -> Iterator[tuple[str, Sheet]]:
    for file in (member for original in files for member in members(original)):
        stem = PurePosixPath(file.name).stem
        if suffix(file.name) in WORKBOOK_SUFFIXES:
            from tariff.inputs.files.workbooks import worksheets

            shown = [sheet for sheet in worksheets(file) if sheet.rows and not sheet.hidden]
            yield from ((stem if len(shown) == 1 else each.name.rpartition("/")[2], each) for each in shown)
        elif is_read(file.name):
            yield stem, only_sheet(file, reading)


def _contents(sheet: Sheet, *, keep_totals: bool) -> tuple[Row, list[Row]]:
    """The headings are the first of the fullest rows. Totals and notes at the foot say nothing of types."""
    heading = max(sheet.headings(), key=lambda row: sum(bool(c.strip()) for c in row.cells), default=None)
    if heading is None or not any(re.search(r"[^\W\d]", cell) for cell in heading.cells):
        raise TariffError(Problem("this has no headings", "Put a name above each column.", file=sheet.name))
    body = sheet.body(heading, pad=True)
    named = {at: cell.strip() for at, cell in enumerate(heading.cells) if cell.strip()}
    raise_if_any(problem for at in named for problem in body.faults.get(at, ()))
    if len({each.casefold() for each in named.values()}) < len(named):
        cause = "two columns have the same heading"
        raise TariffError(Problem(cause, "Give each its own.", file=sheet.name, line=heading.line))
    columns = ([(cell or "").strip() for cell in body.columns[at].to_pylist()] for at in named)
    rows = list(zip(*columns, strict=True))
    while rows and _is_footer(rows[-1], keep_totals):
        rows.pop()
    return tuple(named.values()), rows


def _is_footer(row: Row, keep_totals: bool) -> bool:
    filled = [cell for cell in row if cell]
    is_note = len(filled) == 1 < len(row) and " " in filled[0]
    if not filled or is_note:
        return True
    return not keep_totals and bool(re.fullmatch(r"(?i)(grand |sub)?(totals?|sum):?", filled[0]))


def _columns(headings: Row, parts: Mapping[str, Sequence[Row]], reading: Reading) -> list[DraftColumn]:
    hours = reading.of(next(iter(parts))).hours
    columns: list[DraftColumn] = []
    for at, heading in enumerate(headings):
        cells, others = (
            [row[at] for rows in parts.values() for row in rows],
            headings[:at] + headings[at + 1 :],
        )
        columns.append(draft_column(heading, cells, others, [each.name for each in columns], hours))
    return columns


def _key(columns: Sequence[DraftColumn], file: str) -> list[DraftColumn]:
    """The fewest columns from the left that tell rows apart. Whole numbers are tried last."""
    full = [each for each in columns if all(each.cells)]
    counts = [each for each in full if each.type == "number" and all(map(str.isdecimal, each.cells))]
    candidates = [each for each in full if each.type == "text" or each.is_time] + counts
    prefixes = (candidates[:size] for size in range(1, len(candidates) + 1))
    key = next(filter(_tells_apart, prefixes), None)
    if key is None:
        remedy = "Remove repeated rows, or add a column of ids. The hour that clocks repeat needs its zone."
        raise TariffError(Problem("no columns of names or times tell these rows apart", remedy, file=file))
    for column in key[:0:-1]:
        if not column.is_time and _tells_apart(rest := [each for each in key if each is not column]):
            key = rest
    return key


def _tells_apart(key: Sequence[DraftColumn]) -> bool:
    rows = zip(*(map(str.casefold, each.cells) for each in key), strict=True)
    return len(set(rows)) == len(key[0].cells)
