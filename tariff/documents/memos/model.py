"""What a memo says, apart from how any kind of file shows it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from tariff_engine.analysis.comparison.text import word_changes
from tariff_engine.support.phrases import counted
from tariff_engine.values.text import decimal_places, decimal_text

Mark = Literal["", "del", "ins"]
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ROUNDED = (
    "Amounts are shown to the nearest cent. Totals and differences come from the exact amounts, "
    "so the figures shown may not add up to the cent."
)


@dataclass(frozen=True)
class Number:
    """Shown with every digit, and at least `places` of them after the point."""

    value: Fraction | int
    places: int = 0
    signed: bool = False

    @property
    def shown(self) -> Fraction:
        return Fraction(self.value)

    def __str__(self) -> str:
        cut = "..." if decimal_places(self.shown) is None else ""
        return "+" * (self.signed and self.value > 0) + decimal_text(self.shown, self.places, True) + cut


@dataclass(frozen=True)
class Money(Number):
    """Shown in cents, halves away from zero. Less than half a cent is not shown as nothing."""

    places: int = 2

    @property
    def shown(self) -> Fraction:
        size, scale = abs(Fraction(self.value)), 10**self.places
        while size and size * scale < Fraction(1, 2):
            scale *= 10
        return Fraction(int(size * scale + Fraction(1, 2)), scale) * (-1 if self.value < 0 else 1)


class Figure(str):
    """A value that is already worded, with its unit, and is set to the right as numbers are."""


@dataclass(frozen=True)
class Redline:
    """Two wordings. A side that lacks the text has None."""

    old: str | None
    new: str | None


Text = str | Redline
Cell = Text | Number | None


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Formula:
    """Text whose line breaks and indents matter."""

    text: Text


@dataclass(frozen=True)
class Facts:
    rows: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class Table:
    """Put the rows that matter most first: only a workbook holds any number of them."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] | None = None

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it is set to the right."""
        rows = [*self.rows, *filter(None, [self.total])]
        return [any(isinstance(row[at], Number | Figure) for row in rows) for at in range(len(self.headings))]

    def notes(self, most_rows: int | None = None) -> Iterator[str]:
        """What a reader must be told who sees only the first `most_rows`."""
        if most_rows is not None and (more := len(self.rows) - most_rows) > 0:
            counts = ", which the total counts" if self.total else ""
            yield f"This table leaves out {counted(more, 'more row')}{counts}. The workbook has every row."
        cells = (cell for row in (*self.rows[:most_rows], self.total or ()) for cell in row)
        if any(isinstance(cell, Money) and cell.shown != cell.value for cell in cells):
            yield _ROUNDED


Block = str | Heading | Formula | Facts | Table  # text alone is a paragraph


@dataclass(frozen=True)
class Section:
    """The title also names a sheet, so it is never the user's text."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Memo:
    kind: str  # such as Refund
    subject: str
    headline: str  # the result, in one sentence
    cautions: Sequence[str]  # proposals, findings and gaps
    sections: Sequence[Section]  # the first has the amounts by party
    sheets: Mapping[str, Table] = field(default_factory=dict)  # for a workbook alone, to sort and filter

    @property
    def title(self) -> str:
        return f"{self.kind}: {self.subject}"


def amount_in(unit: str | None, value: Fraction, signed: bool = False) -> Number:
    return (Money if unit == "USD" else Number)(value, signed=signed)


def dollars(amount: Fraction) -> str:
    """For a sentence, which says the direction in words."""
    return f"${Money(abs(amount))}"


def direction(net: Fraction) -> str:
    """Of what the parties gain."""
    return "in the parties' favor" if net > 0 else "against the parties"


def quoted(message: str) -> str:
    """A message written for the terminal, with its `names` in quotation marks."""
    return re.sub(r"`([^`]+)`", r"“\1”", message)


def capitalized(text: str) -> str:
    """Never for a user's name, which may be an abbreviation."""
    return text[:1].upper() + text[1:]


def pieces(cell: Cell) -> list[tuple[Mark, str]]:
    """A cell's text, in runs that are kept, deleted or inserted."""
    runs: list[tuple[Mark, str]] = []
    if isinstance(cell, Redline):
        for kept, gone, come in word_changes(cell.old or "", cell.new or ""):
            runs += [("", kept), ("del", gone), ("", " " if gone and come else ""), ("ins", come)]
    elif cell is not None:
        runs = [("", str(cell))]
    return [(mark, writable(text)) for mark, text in runs if text]


def plain(cell: Cell) -> str:
    return "".join(text for _, text in pieces(cell))


def writable(text: str) -> str:
    """XML cannot hold most control characters, so they are spelt out."""
    return _UNWRITABLE.sub(lambda found: ascii(found[0])[1:-1], text)
