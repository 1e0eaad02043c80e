"""What an xlsx file says of its cells that python-calamine does not pass on.

That library gives an error, or a formula with no stored value, as a blank; and it drops number formats.
"""

from __future__ import annotations

import posixpath
import re
from dataclasses import dataclass, field
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

Place = tuple[int, int]  # row and column, from 0
MOST_CELLS = 50_000_000  # from A1 to the last filled row and column, all of which are held at once

_FALSE = ("0", "false")
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "22": "m/d/yy h:mm"}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')
_SIZE = re.compile(rb'dimension ref="(?:\w+:)?([A-Z]+)([0-9]+)"')
# A cell far enough out to pass the limit, whatever size the sheet states.
_FAR_CELL = re.compile(
    rb"r=.(?:[A-Za-z]{3}[0-9]{4}|[A-Za-z]{2}[0-9]{6}|[A-Za-z]?[0-9]{8}|[A-Za-z]?[2-9][0-9]{6})"
)


@dataclass
class Marks:
    errors: dict[Place, str] = field(default_factory=dict)  # such as #N/A
    uncalculated: set[Place] = field(default_factory=set)
    formulas: set[Place] = field(default_factory=set)  # kept only if the workbook is half calculated
    percentages: set[Place] = field(default_factory=set)
    clocks: set[Place] = field(default_factory=set)  # shown with a time of day, even at midnight
    area: int = 0


class WorkbookXml:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        main = next(path for kind, path in self._links("").values() if kind == "officeDocument")
        book, links = fromstring(archive.read(main)), self._links(main)
        self._paths = {
            sheet.attrib["name"]: links[value][1]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        self.from_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        # A program that cannot calculate stores 0 for each formula, and asks Excel to do so on opening.
        self._never_calculated = any(
            each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
        )
        self.is_half_calculated = any(
            each.get("calcCompleted") in _FALSE
            or (each.get("calcMode") == "manual" and each.get("calcOnSave") in _FALSE)
            for each in book.iterfind("{*}calcPr")
        )
        styles = [fromstring(archive.read(path)) for kind, path in links.values() if kind == "styles"]
        formats = _formats(styles[0]) if styles else {}
        self._percent_styles = {style for style, code in formats.items() if "%" in code}
        self._clock_styles = {style for style, code in formats.items() if "h" in code.lower()}

    def marks(self, sheet: str) -> Marks:
        marks, row, last_row, last_column = Marks(), -1, 0, 0
        if self._is_plain(self._archive.read(self._paths[sheet])):
            return marks
        with self._archive.open(self._paths[sheet]) as xml:
            for _, element in iterparse(xml):
                if element.tag.endswith("}row"):
                    row, column = int(element.get("r") or row + 2) - 1, -1
                    for cell in element:
                        letters = cell.get("r", "").rstrip("0123456789")
                        column = _column_number(letters) if letters else column + 1
                        if len(cell):
                            last_row, last_column = max(last_row, row), max(last_column, column)
                            self._mark(cell, (row, column), marks)
                    element.clear()
        marks.area = (last_row + 1) * (last_column + 1)
        return marks

    def _is_plain(self, xml: bytes) -> bool:
        """Whether a glance shows that there is nothing to mark, which saves reading the sheet twice."""
        size, styles = _SIZE.search(xml), self._percent_styles | self._clock_styles
        if not size or (_column_number(size[1].decode()) + 1) * int(size[2]) > MOST_CELLS or "0" in styles:
            return False
        signs = ['"e"', "'e'", " s='", "<f>", "<f ", "<f/", ":f", *(f' s="{style}"' for style in styles)]
        start = xml.find(b"sheetData")
        return all(xml.find(sign.encode(), start) < 0 for sign in signs) and not _FAR_CELL.search(xml, start)

    def _mark(self, cell: Element, place: Place, marks: Marks) -> None:
        parts = {part.tag.rpartition("}")[2]: part.text for part in cell}
        kind, style, stored = cell.get("t"), cell.get("s", "0"), parts.get("v")
        gave_text = "is" in parts or (kind == "str" and "v" in parts and not self._never_calculated)
        if "f" in parts and self.is_half_calculated:
            marks.formulas.add(place)
        if kind == "e":
            marks.errors[place] = stored or "#VALUE!"
        elif "f" in parts and not gave_text and (not stored or (stored == "0" and self._never_calculated)):
            marks.uncalculated.add(place)
        elif style in self._percent_styles:
            marks.percentages.add(place)
        elif style in self._clock_styles:
            marks.clocks.add(place)

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to, by id."""
        folder, name = posixpath.split(part)
        links = fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in links
        }


def _formats(styles: Element) -> dict[str, str]:
    """Each cell style's number format, less the text that it prints as it stands."""
    codes = _BUILT_IN_FORMATS | {
        each.attrib["numFmtId"]: each.attrib["formatCode"] for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(number): _LITERALS.sub("", codes.get(style.get("numFmtId", ""), ""))
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1


def cell_name(place: Place) -> str:
    letters, rest = "", place[1] + 1
    while rest:
        rest, last = divmod(rest - 1, 26)
        letters = chr(65 + last) + letters
    return f"{letters}{place[0] + 1}"
