"""Rows as a file gave them, before they are typed and checked."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.exact import Array

Cells = Any  # a pyarrow array of strings, plain or dictionary-encoded, with no nulls
Record = tuple[int, list[str]]  # the line on which a row starts, and its cells
MOST_PROBLEMS = 10  # of one kind, in one column or file


@dataclass(frozen=True, eq=False)
class RawTable:
    """One file's rows for an input table. A time column may come typed, as a numpy array of integers.

    So may a column of numbers: as `Decimals`, or as an `Exact` if the table has no other file.
    """

    table: str
    file: str
    lines: Array
    columns: Mapping[str, Cells | Array]  # by the schema's names; an optional column may be absent
    heading_line: int = 1
    # Where a layout found each column, such as `column "HE 7"`.
    headings: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    # A cause and remedy for each line whose numbers are in doubt, so that no result may use them.
    doubts: Mapping[int, tuple[str, str]] = field(default_factory=dict, kw_only=True)
    posted: bool = field(default=False, kw_only=True)  # by a publisher, so not the user's to correct

    def with_columns(self, columns: Mapping[str, Cells | Array]) -> RawTable:
        return replace(self, columns={**self.columns, **columns})

    def only(self, kept: Array) -> RawTable:
        """The rows that `kept` marks."""
        if kept.all():
            return self
        rows = np.flatnonzero(kept)
        columns = {name: cells.take(rows) for name, cells in self.columns.items()}
        return replace(self, lines=self.lines[rows], columns=columns)

    def problem(self, row: int, cause: str, remedy: str) -> Problem:
        return Problem(cause, remedy, file=self.file, line=int(self.lines[row]))

    def refuse(self, codes: Array, errors: Mapping[int, tuple[str, str]]) -> None:
        """`errors` holds a cause and remedy for each code whose text could not be read."""
        if errors and len(rows := np.flatnonzero(np.isin(codes, list(errors)))):
            shown = [self.problem(row, *errors[codes[row]]) for row in rows[:MOST_PROBLEMS]]
            raise TariffError(*capped(shown, len(rows)))


def raw_from_csv(table: str, text: str, file: str, first_line: int = 1) -> RawTable:
    """Comma-separated text whose headings are column names. It starts at `first_line` of `file`."""
    records = [record for record in csv_records(text, file, first_line) if any(map(str.strip, record[1]))]
    if not records:
        raise TariffError(
            Problem(f"`{table}` has no headings", "Name its columns.", file=file, line=first_line)
        )
    (line, cells), *rows = records
    names = [cell.strip() for cell in cells]
    if len(set(names)) < len(names):
        raise TariffError(Problem("a column is named twice", "Keep one of them.", file=file, line=line))
    lines, columns = as_columns(rows, len(names), file)
    return RawTable(table, file, lines, dict(zip(names, columns, strict=True)), line)


def csv_text(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def csv_records(
    text: Iterable[str], file: str, first_line: int = 1, delimiter: str = ","
) -> Iterator[Record]:
    """`text` is whole, or a line at a time."""
    lines = io.StringIO(text, newline="") if isinstance(text, str) else text
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = first_line
    try:
        for cells in reader:
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error:
        cause = "this row has a quotation mark that does not close its cell, or a cell that is far too long"
        remedy = 'Put quotation marks around the whole cell, and write one inside it as "".'
        raise TariffError(Problem(cause, remedy, file=file, line=line)) from None


def as_columns(rows: Sequence[Record], width: int, file: str) -> tuple[Array, list[Cells]]:
    """Line numbers and `width` columns. A short or long row is refused, as its cells may have shifted."""
    from tariff_engine.tables.arrow import arrow_texts

    if problems := misshapen(rows, width, file):
        raise TariffError(*capped(problems))
    columns = [arrow_texts([cells[place] for _, cells in rows]) for place in range(width)]
    return np.array([line for line, _ in rows], dtype=np.int64), columns


def misshapen(rows: Sequence[Record], width: int, file: str) -> list[Problem]:
    remedy = "Give every row one cell for each heading, and put quotation marks around a cell with a comma."
    return [
        Problem(f"this row has {len(cells)} cells, for {width} headings", remedy, file=file, line=line)
        for line, cells in rows
        if len(cells) < width or (len(cells) > width and any(map(str.strip, cells[width:])))
    ]


def capped(problems: Sequence[Problem], count: int | None = None) -> list[Problem]:
    """The first few of `count` like problems; the last of them says how many more there are."""
    shown = list(problems[:MOST_PROBLEMS])
    if rest := (len(problems) if count is None else count) - len(shown):
        last = shown.pop()
        note = f"and {rest:,} more {'rows' if rest > 1 else 'row'} with such a problem"
        shown.append(replace(last, notes=(*last.notes, note)))
    return shown
