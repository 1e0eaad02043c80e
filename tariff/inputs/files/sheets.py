"""What every file format must offer: rows that may be headings, and the cells below one of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Protocol

from tariff.inputs.files.texts import with_rows
from tariff_engine.support.problems import Problem
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import Cells

_TOP_ROWS = 30  # where headings are sought
MOST_NOTES = 30  # rows below a table


@dataclass(frozen=True)
class Heading:
    """A row near the top. `widest_above` counts the filled cells of the fullest row before it."""

    line: int
    cells: tuple[str, ...]
    widest_above: int = 0
    delimiter: str = ""  # none in a workbook or Parquet file


def headings_among(rows: Iterable[tuple[int, Sequence[str]]], delimiter: str = "") -> Iterator[Heading]:
    """`rows` are the lines and cells of those that are not blank."""
    widest = 0
    for line, cells in islice(rows, _TOP_ROWS):
        filled = [place for place, cell in enumerate(cells) if cell.strip()]
        yield Heading(line, tuple(cells[: filled[-1] + 1]), widest, delimiter)
        widest = max(widest, _width_as_data(cells))


def _width_as_data(cells: Sequence[str]) -> int:
    """How many cells are filled, in a row that is not a caption such as `Printed:` and its value."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    return 0 if len(filled) == 2 and filled[0].endswith(":") else len(filled)


@dataclass(frozen=True, eq=False)
class Body:
    """The rows that are not blank, with a dictionary-encoded column for each cell of the heading."""

    lines: Array
    columns: list[Cells]
    faults: Mapping[int, Sequence[Problem]] = field(default_factory=dict)  # by column; errors if it is read
    short_rows: Sequence[Problem] = ()  # last rows that were filled out; errors unless they are footers
    notes: Sequence[str] = ()  # warnings
    from_1904: bool = False  # whence a workbook counts its days, if not from 1900

    def only(self, kept: Array) -> Body:
        """The rows that `kept` marks, and their faults."""
        if kept.all():
            return self
        gone = set(self.lines[~kept].tolist())
        faults = {at: [each for each in found if each.line not in gone] for at, found in self.faults.items()}
        short = [each for each in self.short_rows if each.line not in gone]
        columns = with_rows(self.columns, kept)
        return replace(self, lines=self.lines[kept], columns=columns, faults=faults, short_rows=short)


class Sheet(Protocol):
    name: str

    def headings(self) -> Iterator[Heading]: ...

    def body(self, heading: Heading, pad: bool = False) -> Body:
        """A short row above the last few is refused, or with `pad` is filled out with blank cells."""


def rows_above(sheet: Sheet, heading: Heading) -> list[Heading]:
    """Its titles."""
    top = sheet.headings() if heading.line > 1 else ()
    return [row for row in top if row.delimiter == heading.delimiter and row.line < heading.line]
