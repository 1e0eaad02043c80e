"""Quoting rows from the originals that a run folder keeps."""

from __future__ import annotations

import csv
import io
from collections.abc import Collection, Iterator, Mapping

from tariff.inputs.files.archives import members
from tariff.inputs.files.encodings import as_utf8
from tariff.inputs.files.originals import PARQUET_SUFFIXES, WORKBOOK_SUFFIXES, InputFile, suffix
from tariff.inputs.read_settings import Reading

_MOST_LINES_OF_A_ROW = 20


def source_lines(
    original: InputFile, wanted: Mapping[str, Collection[int]], reading: Reading
) -> Iterator[tuple[tuple[str, int], str]]:
    """Each file and line in `wanted` that `original` holds, with its text. A stored row is given as CSV."""
    for file in members(original):
        name = file.name
        if suffix(name) in WORKBOOK_SUFFIXES and any(each.startswith(f"{name}/") for each in wanted):
            from tariff.inputs.files.workbooks import worksheets

            for sheet in worksheets(file):
                lines = (line for line in wanted.get(sheet.name, ()) if line in sheet.rows)
                yield from (((sheet.name, line), _as_csv(sheet.rows[line])) for line in lines)
        elif name in wanted and suffix(name) in PARQUET_SUFFIXES:
            from tariff.inputs.files.parquet import Parquet

            rows = Parquet(file).rows(wanted[name])
            yield from (((name, line), _as_csv(row)) for line, row in rows.items())
        elif name in wanted:
            texts = _text_lines(file, wanted[name], reading.of(name).encoding)
            yield from (((name, line), text) for line, text in texts)


def _text_lines(file: InputFile, wanted: Collection[int], code_page: str) -> Iterator[tuple[int, str]]:
    text = io.TextIOWrapper(
        io.BytesIO(as_utf8(file.content, code_page)[0]), encoding="utf-8", errors="replace"
    )
    start, record, last = 0, "", max(wanted)
    for number, line in enumerate(text, 1):
        if number in wanted:
            if record:
                yield start, record.rstrip("\n")
            start, record = number, line
        elif record.count('"') % 2 and number - start < _MOST_LINES_OF_A_ROW:  # a cell holds a line break
            record += line
        elif number > last:
            break
    if record:
        yield start, record.rstrip("\n")


def _as_csv(cells: list[str]) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(cells)
    return text.getvalue().removesuffix("\r\n")
