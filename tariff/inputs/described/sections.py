"""The tables in a file that a layout reads: their headings, the titles above them, and their rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from tariff.inputs.described.headings import Fit, Target
from tariff.inputs.described.patterns import parts, rows_fitting
from tariff.inputs.files.delimited import Delimited
from tariff.inputs.files.sheets import Body, Heading, Sheet, rows_above
from tariff.inputs.recognition.forms import squeezed
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any
from tariff_engine.tables.arrow import arrow_texts
from tariff_engine.tables.layouts import BLANK, Records
from tariff_engine.tables.raw import Record, as_columns, capped
from tariff_engine.values.cell_error import quoted


@dataclass(frozen=True, eq=False)
class Section:
    """`rows` is None where the table runs to the end of the file, which the sheet reads more quickly."""

    fit: Fit
    titles: Sequence[Sequence[Record]]  # the runs of other rows above it, the nearest last
    rows: Sequence[Record] | None = None

    def body(self, sheet: Sheet) -> Body:
        """With the row of units, if there is one."""
        heading = self.fit.heading
        if self.rows is None:
            return sheet.body(heading)
        if not isinstance(sheet, Delimited):
            body = sheet.body(heading)
            return body.only(np.isin(body.lines, [line for line, _ in self.rows]))
        lines, columns = as_columns(self.rows, len(heading.cells), sheet.name)
        return Body(lines, [column.dictionary_encode() for column in columns])


def sections_of(sheet: Sheet, target: Target) -> tuple[list[Section], list[Fit]]:
    """The tables that fit, and the rows of headings that nearly do."""
    if not target.allows(sheet):
        return [], []
    layout, top = target.layout, list(sheet.headings())
    if not (layout.records or layout.until):
        return _only_table(sheet, target, top)
    if layout.records and not any(is_among(row.cells, layout.records.headings) for row in top):
        return [], []
    rows, delimiter = every_row(sheet)
    fits = {
        at: Fit(target, _heading(row, delimiter))
        for at, row in enumerate(rows)
        if _may_be_heading(row[1], target)
    }
    whole = {at: fit for at, fit in fits.items() if fit.is_whole}
    near = [fit for fit in fits.values() if fit.is_near]
    if whole and layout.records:
        _check_records(sheet.name, rows, layout.records)
        return list(_by_records(sheet.name, rows, whole, layout.records)), near
    return list(_by_ends(rows, whole, layout.until)), near


def _only_table(sheet: Sheet, target: Target, top: list[Heading]) -> tuple[list[Section], list[Fit]]:
    near = []
    for heading in top:
        if not _may_be_heading(heading.cells, target):
            continue
        if (fit := Fit(target, heading)).is_whole:
            if len(heading.cells) > 2 and heading.widest_above >= len(heading.cells):
                cause = "rows of data seem to stand above these headings"
                remedy = (
                    "Move the headings to the top, or if the file has several tables give the layout `until`."
                )
                raise TariffError(Problem(cause, remedy, file=sheet.name, line=heading.line))
            return [Section(fit, [[(row.line, list(row.cells)) for row in rows_above(sheet, heading)]])], []
        near += [fit] * fit.is_near
    return [], near


def every_row(sheet: Sheet) -> tuple[list[Record], str]:
    """Those that are not blank, and the delimiter that parts them best."""
    if not (top := list(sheet.headings())):
        return [], ""
    if isinstance(sheet, Delimited):
        delimiter = max(top, key=lambda row: len(row.cells)).delimiter
        return sheet.all_rows(delimiter), delimiter
    if isinstance(rows := getattr(sheet, "rows", None), dict):  # a worksheet
        return list(rows.items()), ""
    body = sheet.body(top[0])
    cells = map(list, zip(*(column.to_pylist() for column in body.columns), strict=True))
    return [(top[0].line, list(top[0].cells)), *zip(body.lines.tolist(), cells, strict=True)], ""


def _heading(row: Record, delimiter: str) -> Heading:
    line, cells = row
    width = max(at for at, cell in enumerate(cells, 1) if cell.strip())
    return Heading(line, tuple(cells[:width]), delimiter=delimiter)


def is_among(cells: Sequence[str], kinds: Sequence[str]) -> bool:
    return squeezed(cells[0]) in map(squeezed, kinds)


def _may_be_heading(cells: Sequence[str], target: Target) -> bool:
    if records := target.layout.records:
        return is_among(cells, records.headings)
    needed = {squeezed(each) for spellings in target.needs for each in spellings}
    return not needed or not needed.isdisjoint(map(squeezed, cells))


def _check_records(file: str, rows: list[Record], records: Records) -> None:
    kinds = (*records.headings, *records.data, *records.comments, *records.trailer)
    remedy = f"Start it with {listing(kinds, 'or')}, or add its type to the layout's `records`."
    unknown = [
        Problem(f"the layout knows no row of the type {quoted(cells[0])}", remedy, file=file, line=line)
        for line, cells in rows
        if not is_among(cells, kinds)
    ]
    raise_if_any(capped(unknown))
    again = "Download the file again."
    if records.trailer and not is_among(rows[-1][1], records.trailer):
        cause = f"this file does not end with a {records.trailer[0]} row, so it may have been cut short"
        raise TariffError(Problem(cause, again, file=file, line=rows[-1][0]))
    count = 0
    for line, cells in rows if records.count else ():
        count += is_among(cells, records.data)
        if is_among(cells, records.trailer):
            stated = next(filter(None, parts(records.count, cells[1:])), "no number")
            if stated.replace(",", "").lstrip("0") != str(count).lstrip("0"):
                cause = f"this row counts {quoted(stated)}, but the file has {count:,} rows of data"
                raise TariffError(Problem(cause, again, file=file, line=line))
            count = 0


def _by_records(file: str, rows: list[Record], whole: dict[int, Fit], records: Records) -> Iterator[Section]:
    titles: list[list[Record]] = [[]]
    for at, row in enumerate(rows):
        if is_among(row[1], records.comments):
            titles[-1].append(row)
        elif titles[-1]:
            titles.append([])
        if at not in whole:
            continue
        has_units, below = whole[at].target.layout.units_row, rows[at + 1 :]
        if not has_units and below and is_among(below[0][1], records.headings) and _has_units(below[0][1]):
            cause, remedy = "this seems to be a row of units", "Add `units_row: true` to the layout."
            raise TariffError(Problem(cause, remedy, file=file, line=below[0][0]))
        if has_units and (not below or is_among(below[0][1], records.data)):
            cause, remedy = "no row of units stands under these headings", "Use the file as it was issued."
            raise TariffError(Problem(cause, remedy, file=file, line=row[0]))
        inside = takewhile(lambda each: not is_among(each[1], records.headings), below[has_units:])
        data = [each for each in inside if is_among(each[1], records.data)]
        yield Section(whole[at], titles[:-1], below[:has_units] + data)


def _has_units(cells: Sequence[str]) -> bool:
    return any(squeezed(cell) in ("$", "%", "mw", "mwh", "$/mwh", "string", "number") for cell in cells)


def _by_ends(rows: list[Record], whole: dict[int, Fit], until: str) -> Iterator[Section]:
    if not whole:
        return
    firsts = [next(filter(str.strip, cells)) for _, cells in rows]
    ends = rows_fitting([until], arrow_texts(firsts))
    if until == BLANK:
        ends = np.diff([line for line, _ in rows], prepend=0) > 1
    titles, end = [], 0
    for start, fit in whole.items():
        titles.append(rows[end:start])
        end = next((at for at in range(start + 1, len(rows)) if ends[at] or at in whole), len(rows))
        yield Section(fit, list(titles), rows[start + 1 : end])
