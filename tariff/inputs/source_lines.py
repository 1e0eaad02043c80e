"""Quoting rows from the originals that a run folder keeps."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from tariff.inputs.archives import members
from tariff.inputs.encodings import as_utf8
from tariff.inputs.originals import PARQUET_SUFFIXES, WORKBOOK_SUFFIXES, InputFile, suffix
from tariff.inputs.read_settings import Reading


def source_lines(
    folder: str | os.PathLike[str], file: str, lines: Iterable[int], reading: Reading | None = None
) -> dict[int, str]:
    """The text of these lines of `file`, a name from `Table.files`. What is not there is left out."""
    root, name = Path(folder).resolve(), PurePosixPath(file)
    for kept in (name, *name.parents):
        path = (root / kept).resolve()
        if path.is_relative_to(root) and path.is_file():
            return lines_in(InputFile(str(kept), path.read_bytes()), file, lines, reading)
    return {}


def lines_in(
    original: InputFile, file: str, lines: Iterable[int], reading: Reading | None = None
) -> dict[int, str]:
    """The same, from the original that is or holds `file`. A stored row is given as a line of CSV."""
    for member in members(original):
        if suffix(member.name) in WORKBOOK_SUFFIXES and file.startswith(f"{member.name}/"):
            from tariff.inputs.workbooks import worksheets

            cells = next((sheet.rows for sheet in worksheets(member) if sheet.name == file), {})
            return {line: _as_csv(cells[line]) for line in lines if line in cells}
        if member.name == file and suffix(file) in PARQUET_SUFFIXES:
            from tariff.inputs.parquet import Parquet

            return {line: _as_csv(row) for line, row in Parquet(member).rows(lines).items()}
        if member.name == file:
            rows = as_utf8(member.content, (reading or Reading()).of(file).encoding)[0].splitlines()
            return {line: rows[line - 1].decode() for line in lines if 1 <= line <= len(rows)}
    return {}


def _as_csv(cells: list[str]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue().removesuffix("\r\n")
