"""Editing workbooks, and recalculating them in LibreOffice."""

import csv
import re
import subprocess
from zipfile import ZipFile

import openpyxl
from python_calamine import CalamineWorkbook

EVERY_SHEET_IN_FULL = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1"


def recalculate(soffice, paths, scratch):
    """Rows by sheet, by file stem. Stored values are cut out first, so none can be kept."""
    (scratch / "bare").mkdir()
    for path in paths:
        with ZipFile(path) as source, ZipFile(scratch / "bare" / path.name, "w") as bare:
            for name in source.namelist():
                bare.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", source.read(name)))
    profile = f"-env:UserInstallation={(scratch / 'profile').as_uri()}"
    command = [
        soffice,
        profile,
        "--headless",
        "--convert-to",
        EVERY_SHEET_IN_FULL,
        "--outdir",
        scratch / "done",
    ]
    subprocess.run([*command, *(scratch / "bare").iterdir()], check=True, capture_output=True)
    books = {path.stem: {} for path in paths}
    for path in (scratch / "done").iterdir():
        stem, _, sheet = path.stem.rpartition("-")
        with path.open(encoding="utf-8", newline="") as file:
            books[stem][sheet] = [list(map(_value, row)) for row in csv.reader(file)]
    return books


def _value(text):
    if re.fullmatch(r"-?\d+(\.\d+)?(E[-+]\d+)?%?", text):
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    return {"TRUE": True, "FALSE": False}.get(text, text)


def stored(path):
    """What a viewer that does not recalculate shows. An error reads as an empty text."""
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def front(sheets):
    """By label, less its unit."""
    return {str(row[0]).partition(" (")[0]: row[1] for row in reversed(sheets["Charge"])}


def stale_cells(path, recalculated):
    """Where the stored values are not what the formulas give."""
    return [
        (name, number, old, new)
        for name, rows in stored(path).items()
        for number, pair in enumerate(zip(rows, recalculated[name], strict=True), 1)
        for old, new in zip(*pair, strict=False)
        if not _alike(old, new)
    ]


def _alike(old, new):
    if isinstance(old, str):
        return _value(old) == new or (old == "" and str(new).startswith("#"))
    return not isinstance(new, str) and abs(old - new) <= 1e-7 + 1e-12 * abs(old)


def edit(path, copy, sheet, column, value, **where):
    """Save a copy with `value` under `column`, in the first row that has the values `where`."""
    book = openpyxl.load_workbook(path)
    rows = list(book[sheet].rows)
    top = next(at for at, row in enumerate(rows) if any(cell.value == "Check" for cell in row))
    places = {str(cell.value).partition("\n")[0]: at for at, cell in enumerate(rows[top])}
    matches = (row for row in rows[top + 1 :] if all(row[places[k]].value == v for k, v in where.items()))
    next(matches)[places[column]].value = value
    book.save(copy)
