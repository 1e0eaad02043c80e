"""One table of a bill, cell by cell: which rows are lines, and which amounts something has read."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from tariff.audit.reconciliation.amounts import CREDIT_AND_DEBIT, MONEY, amount_of, unmarked
from tariff.inputs.extraction.decimals import with_decimal_points
from tariff.inputs.extraction.footers import says_total
from tariff.inputs.files.sheets import Body, Heading, Sheet
from tariff.inputs.read_settings import FileReading
from tariff.inputs.recognition.forms import squeezed
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.distinct import distinct, matching, spread
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold
from tariff_engine.values.types import Type

_TOTAL_WORD = re.compile(
    r"^((grand|net|sub)[-\s]*)?totals?\b[\s:-]*((for|of)\b)?|\b((grand|sub)[-\s]*)?totals?\s*:?$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class AmountColumn:
    """How a column of amounts is written. `sign_column` is a position."""

    type: Type = MONEY
    signs: Mapping[str, int] = field(default_factory=dict)
    sign_column: int | None = None
    is_charge: bool = False  # whether its rule writes a charge, and so a debit, as positive


@dataclass(eq=False)
class Excerpt:
    """A sheet with only some of its rows."""

    sheet: Sheet
    rows: Body
    name: str
    title: str

    def headings(self) -> Iterator[Heading]:
        return self.sheet.headings()

    def body(self, heading: Heading, pad: bool = False) -> Body:
        return self.rows


class Grid:
    """Columns are positions. `is_name` tells a party called Total from a total."""

    def __init__(
        self,
        sheet: Sheet,
        heading: Heading,
        body: Body,
        calendar: Calendar,
        reading: FileReading,
        is_name: Callable[[str], bool],
        has_units: bool = False,
    ) -> None:
        self.sheet, self.heading, self.body, self.calendar = sheet, heading, body, calendar
        self._reading, self._is_name = reading, is_name
        self.size, self.width = len(body.lines), len(body.columns)
        self.is_units = np.arange(self.size) < has_units
        self.amounts: dict[int, AmountColumn] = {}  # those that a rule is compared with
        self.keys: dict[int, bool] = {}  # whether each holds times
        self.codes: set[int] = set()  # those that say which charge a line is for
        self.others: set[int] = set()  # those that are known to hold no amounts
        self.is_line = np.zeros(self.size, dtype=bool)
        self.is_asked = np.zeros(self.size, dtype=bool)  # rows that have some charge's codes
        self.is_chosen = np.ones(self.size, dtype=bool)
        self.covered: dict[int, Array] = {}
        self._distinct: dict[int, tuple[list[str], Array]] = {}

    def title(self, at: int) -> str:
        return self.heading.cells[at].strip()

    def under(self, heading: str) -> list[int]:
        return [at for at in range(self.width) if squeezed(self.title(at)) == squeezed(heading)]

    def unit(self, at: int) -> str:
        return self.cell(0, at) if self.is_units.any() else ""

    def texts(self, at: int) -> tuple[list[str], Array]:
        if at not in self._distinct:
            texts, codes = distinct(self.body.columns[at])
            self._distinct[at] = [text.strip() for text in texts.to_pylist()], codes
        return self._distinct[at]

    def cell(self, row: int, at: int) -> str:
        return str(self.body.columns[at][row].as_py()).strip()

    def cells(self, row: int) -> list[str]:
        return [self.cell(row, at) for at in range(self.width)]

    def fitting(self, at: int, pattern: str) -> Array:
        texts, codes = distinct(self.body.columns[at])
        return matching(texts, pattern).take(codes)

    def equal(self, at: int, wanted: str) -> Array:
        texts, codes = self.texts(at)
        return np.array([fold(text) == fold(wanted) for text in texts], dtype=bool).take(codes)

    @cached_property
    def mentions_total(self) -> Array:
        found = np.zeros(self.size, dtype=bool)
        for at in range(self.width):
            found |= self.fitting(at, "(?i)total|sum")
        return found

    def subject(self, label: str) -> tuple[int, str] | None:
        """The column and value that a label such as `Total for B` names."""
        rest = _TOTAL_WORD.sub("", label).strip(" :-")
        if not rest or rest == label.strip(" :-"):
            return None
        columns = (at for at in range(self.width) if at not in self.amounts)
        return next(
            ((at, rest) for at in columns if (self.equal(at, rest) & ~self.mentions_total).any()), None
        )

    def says_total(self, row: int, keys: Mapping[int, bool]) -> bool:
        """Whether a row is labelled as a total, and could not as well be a line with these keys."""
        cells = self.cells(row)
        labels = [at for at, cell in enumerate(cells) if says_total(cell) or _TOTAL_WORD.search(cell)]
        if labels and any(not cells[at] or (is_time and at in labels) for at, is_time in keys.items()):
            return True
        has_names = not all(keys.values())
        return any(
            (says_total(cells[at]) or self.subject(cells[at])) and not self._is_name(cells[at])
            for at in labels
            if at in keys or at in self.codes or (not has_names and self.size > 1)
        )

    def lines(self, keys: Mapping[int, bool], amounts: Mapping[int, AmountColumn], among: Array) -> Array:
        """Which rows are one charge's lines. One that names a party and lacks a key stays, to be refused."""
        self.keys |= keys
        self.amounts |= amounts
        self.is_asked |= among
        found, lacking = among & ~self.is_units, np.zeros(self.size, dtype=bool)
        for at in keys:
            lacking |= ~self.fitting(at, r"\S")
        for row in np.flatnonzero(found & (lacking | self.mentions_total)).tolist():
            if self.says_total(row, keys):
                found[row] = False
            elif lacking[row]:
                named = any(self._is_name(self.cell(row, at)) for at in keys if self.cell(row, at))
                may_be_units = row == 0 and any(re.fullmatch(r"\D+", self.cell(0, at)) for at in amounts)
                found[row] = named or may_be_units
        return found

    def choose(self, only: Mapping[str, str]) -> Array:
        """The rows that have each value under its heading."""
        chosen = np.ones(self.size, dtype=bool)
        for heading, value in only.items():
            for at in self.under(heading):
                chosen &= self.equal(at, value)
                self.is_chosen &= self.equal(at, value) | ~self.fitting(at, r"\S")
        return chosen

    def cover(self, lines: Array, columns: Iterable[int]) -> None:
        rows = np.isin(self.body.lines, lines)
        self.is_line |= rows
        for at in columns:
            self.covered[at] = rows | self.covered.get(at, False)

    def excerpt(self, rows: Array, amounts: Collection[int], notes: list[str]) -> Excerpt:
        """Where nothing else gives an amount its sign, `CR` and `DR` do."""
        body = self.body.only(rows | self.is_units)
        columns = [
            _signed(self.sheet.name, body.lines, cells, self.amounts[at].is_charge, notes)
            if at in amounts and not self.amounts[at].signs
            else cells
            for at, cells in enumerate(body.columns)
        ]
        title = getattr(self.sheet, "title", "")
        return Excerpt(self.sheet, replace(body, columns=columns), self.sheet.name, title)

    def numbers(self, at: int) -> list[Fraction | None]:
        """Each row's amount, with the bill's own sign."""
        how, (texts, codes) = self.amounts.get(at, AmountColumn()), self.texts(at)
        signs = how.signs or CREDIT_AND_DEBIT
        values = [amount_of(text, self.calendar, how.type, signs) for text in self._with_points(texts)]
        found = [values[code] for code in codes.tolist()]
        if how.sign_column is None:
            return found
        sides, codes = self.texts(how.sign_column)
        factors = [signs.get(fold(side), 1) for side in sides]
        return [value and value * factors[code] for value, code in zip(found, codes.tolist(), strict=True)]

    def _with_points(self, texts: list[str]) -> list[str]:
        places = np.arange(len(texts))
        numbers = [text if len(re.findall(r"[^\W\d]", text)) < 7 else "" for text in texts]
        raw = RawTable("", self.sheet.name, places, {"": spread(numbers, places)})
        with suppress(TariffError):  # where the marks are in doubt, reading the lines refuses the file
            raw = with_decimal_points(raw, [""], self._reading, self.heading.delimiter, [])
        cells: Cells = raw.columns[""]
        return [new or old for new, old in zip(cells.to_pylist(), texts, strict=True)]


def _signed(file: str, lines: Array, cells: Cells, is_charge: bool, notes: list[str]) -> Cells:
    texts, codes = distinct(cells)
    if not matching(texts, r"(?i)[0-9)]\s*[CD]R\s*$|^\s*[CD]R\W*[0-9]").take(codes).any():
        return cells
    written, causes = [], {}
    for code, text in enumerate(texts.to_pylist()):
        digits, sign = unmarked(text.strip(), CREDIT_AND_DEBIT)
        if sign and re.search("[-(\N{MINUS SIGN}]", digits):
            causes[code] = f"{quoted(text)} has both a sign and a mark, so its sign is in doubt"
        elif not sign and re.search("[1-9]", digits):
            causes[code] = f"{quoted(text)} is marked neither CR nor DR, though other amounts are"
        written.append("-" * (sign == (1 if is_charge else -1)) + digits)
    remedy = "Mark each amount in one way, or say in a map which words are `positive` and `negative`."
    RawTable("", file, lines, {}).refuse(codes, {code: (cause, remedy) for code, cause in causes.items()})
    notes.append(f"{file}: CR is read as paid to the party, and DR as owed by it")
    return spread(written, codes)
