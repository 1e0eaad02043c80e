"""The cells that each place in a layout names, with their dates and decimal marks in plain forms."""

from __future__ import annotations

from dataclasses import replace

from tariff.inputs.described.headings import names_of
from tariff.inputs.described.patterns import parts
from tariff.inputs.described.sections import Section
from tariff.inputs.extraction.plain_forms import in_plain_forms
from tariff.inputs.files.sheets import Body, Sheet
from tariff.inputs.read_settings import FileReading
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.tables.distinct import distinct, repeated, spread
from tariff_engine.tables.layout_text import place_text
from tariff_engine.tables.layouts import BLANK, CLOCKS, Place
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold


class Found:
    """One table's cells. `across` is the position of a column that runs across, if the layout has any."""

    def __init__(
        self, sheet: Sheet, section: Section, body: Body, reading: FileReading, notes: list[str]
    ) -> None:
        self._sheet, self._section, self._fit = sheet, section, section.fit
        target, columns = self._fit.target, {}
        numbers: dict[str, Column] = {}
        times: dict[str, str] = {}
        for column, part, place in target.places():
            for across in self._fit.across if place.across else (0,):
                name = self.name(place, across)
                columns[name] = self._cells(place, across, body)
                if part == "" and column.type.kind == "number" and place.value is None:
                    numbers[name] = replace(column, name=name)
                if kind := self._time_kind(column, part):
                    times[name] = kind
        self.raw = RawTable(target.table, sheet.name, body.lines, columns, self._fit.heading.line)
        if len(body.lines):
            reading, delimiter = self._reading(reading), self._fit.heading.delimiter
            reading = replace(reading, from_1904=body.from_1904)
            self.raw = in_plain_forms(self.raw, list(numbers.values()), times, reading, delimiter, notes)

    def name(self, place: Place, across: int) -> str:
        """The place as the file has it: its heading, if it is a column."""
        if place.across:
            return ("the heading " if place.across == "heading" else "") + self._fit.title(across)
        at = self._fit.under(place.heading)
        return self._fit.title(at[0]) if at else place_text(place).replace("`", '"')

    def where(self, place: Place, across: int) -> str:
        if place.across:
            return f'{"column" if place.across == "cell" else "heading"} "{self._fit.title(across)}"'
        if place.heading:
            return f'column "{self.name(place, across)}"' if self._fit.under(place.heading) else ""
        if place.title is not None:
            return f"the title on line {self._title(place.title)[1]}"
        return "the layout" if place.value is not None else f"the {'sheet' if place.sheet else 'file'}'s name"

    def of(self, place: Place, across: int) -> Cells:
        cells = self.raw.columns[self.name(place, across)]
        if not place.replace:
            return cells
        changes = {"" if old == BLANK else fold(old): new for old, new in place.replace.items()}
        texts, codes = distinct(cells)
        changed = (changes.get(fold(text), text) for text in texts.to_pylist())
        return spread(["" if text == BLANK else text for text in changed], codes)

    def _time_kind(self, column: Column, part: str) -> str:
        if part == "date":
            return grains.DAY.name
        is_whole = part in ("", *CLOCKS) and not self._fit.target.fillings[column.name].date
        return column.type.kind if is_whole and column.type.is_time else ""

    def _cells(self, place: Place, across: int, body: Body) -> Cells:
        if at := [across] if place.across == "cell" else self._fit.under(place.heading):
            return body.columns[at[0]]
        return repeated(self._constant(place, across), len(body.lines))

    def _constant(self, place: Place, across: int) -> str:
        if place.across:
            return self._fit.across[across]
        if place.heading or place.value is not None:
            return place.value or ""
        file, tab = names_of(self._sheet)
        if place.title is not None:
            found = self._title(place.title)[0]
        else:
            found = parts(place.file_name or place.sheet or "", [file if place.file_name else tab])[0] or ""
        if not (found or place.optional):
            cause = f"the layout takes a value from {place_text(place)}, which does not fit this file"
            remedy = "Use the file as it was issued, under its own name, or correct the layout's pattern."
            raise TariffError(Problem(cause, remedy, file=self._sheet.name, line=self._fit.heading.line))
        return found

    def _title(self, pattern: str) -> tuple[str, int]:
        """From the nearest run of titles that has one, with its line. A row's cells may be taken together."""
        for rows in reversed(self._section.titles):
            found: dict[str, int] = {}
            for line, cells in rows:
                filled = [
                    cell.strip() for cell in cells[bool(self._fit.target.layout.records) :] if cell.strip()
                ]
                alone = [each for each in parts(pattern, filled) if each]
                for each in alone or filter(None, parts(pattern, [" ".join(filled)])):
                    found.setdefault(each, line)
            if len(found) > 1:
                cause = f"the title `{pattern}` could be {listing(map(quoted, list(found)[:3]), 'or')}"
                remedy = "Put more of the title's words into the layout's pattern."
                raise TariffError(Problem(cause, remedy, file=self._sheet.name, line=max(found.values())))
            if found:
                return next(iter(found.items()))
        return "", self._fit.heading.line

    def _reading(self, reading: FileReading) -> FileReading:
        """What the layout states holds, unless `--read` names the file."""
        layout = self._fit.target.layout
        if layout.dates and "dates" not in reading.own:
            reading = replace(reading, dates=layout.dates, own=reading.own | {"dates"})
        if layout.decimal and "decimal" not in reading.own:
            reading = replace(reading, decimal=layout.decimal, own=reading.own | {"decimal"})
        return reading
