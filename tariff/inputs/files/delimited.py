"""Text files whose cells are parted by commas, semicolons, tabs or bars."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from tariff.inputs.files.encodings import as_utf8, guess_notes
from tariff.inputs.files.sheets import MOST_NOTES, Body, Heading, headings_among
from tariff.inputs.files.texts import all_bytes
from tariff.storage.formula_guards import BREAK, INNER_START, START
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.arrow import as_numpy
from tariff_engine.tables.distinct import matching, spread
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import Cells, Record, as_columns, csv_records, misshapen

_DELIMITERS = ",;\t|"
_TOP_BYTES = 65536  # where headings are sought
_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n|$)")
_SAMPLE_ROWS, _SAMPLE_BYTES = 30, 16384
_FEW_TEXTS = 300  # which Python looks through sooner than Arrow compiles a pattern
_AMOUNT = re.compile(rb"-?[0-9]+\.[0-9]+\r?")
_BLANK = r"^[\s\pZ]*$"


class Delimited:
    def __init__(self, name: str, content: bytes, code_page: str = "") -> None:
        self.name = name
        self._text, self._damaged_line = as_utf8(content, code_page)
        self._code_page = code_page
        self._notes = [] if code_page or self._text is content else guess_notes(name, content)

    def headings(self) -> Iterator[Heading]:
        for delimiter in _DELIMITERS:
            if delimiter != "," and self._text.find(delimiter.encode(), 0, _TOP_BYTES) < 0:
                continue
            top = (line[0].decode(errors="ignore") for line in _LINE.finditer(self._text, 0, _TOP_BYTES))
            records = csv_records(top, self.name, delimiter=delimiter)
            with suppress(TariffError):  # with the wrong delimiter, quotation marks seem misplaced
                yield from headings_among((row for row in records if "".join(row[1]).strip()), delimiter)

    def all_rows(self, delimiter: str) -> list[Record]:
        """Those that are not blank, for a file that holds several tables."""
        self._require_text()
        records = csv_records(self._text.decode(), self.name, delimiter=delimiter)
        return [record for record in records if "".join(record[1]).strip()]

    def starts_with(self, pattern: re.Pattern[bytes]) -> bool:
        return bool(pattern.match(self._text, 0, _TOP_BYTES))

    def _require_text(self) -> None:
        if self._damaged_line:
            tried = self._code_page or "Windows-1252"
            cause = f"this line is not text in UTF-8, UTF-16 or {tried}, or the file mixes them"
            remedy = "Save the file as CSV UTF-8, or name its code page, as in --read encoding=cp932."
            raise TariffError(Problem(cause, remedy, file=self.name, line=self._damaged_line))

    def body(self, heading: Heading, pad: bool = False) -> Body:
        self._require_text()
        line = next(islice(_LINE.finditer(self._text), heading.line - 1, None))
        is_one_line = not line[0].count(b'"') % 2 and not re.search("[\r\n]", "".join(heading.cells))
        body = self._regular(line.end(), heading) if is_one_line else None
        body = body or self._irregular(line.start(), heading, pad)
        if not _all_are_data(body.columns[0], heading.cells[0]):
            # Files that were joined end to end repeat the heading.
            repeats = _rows_matching(body, [f"^ *{_literal(cell)}$" for cell in heading.cells])
            body = body.only(~(repeats | _rows_matching(body, [_BLANK] * len(heading.cells))))
        columns = list(map(_unguarded, body.columns)) if b"'" in self._text else body.columns
        return replace(body, columns=columns, notes=self._notes)

    def _regular(self, start: int, heading: Heading) -> Body | None:
        """The fast way, good when each line from `start` is one row and no cell holds a quotation mark."""
        names = [str(place) for place in range(len(heading.cells))]
        has_quotes = b'"' in self._text
        try:
            table = pyarrow.csv.read_csv(
                pa.py_buffer(self._text).slice(start),
                pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**24),
                pyarrow.csv.ParseOptions(
                    delimiter=heading.delimiter,
                    quote_char=has_quotes and '"',
                    ignore_empty_lines=False,
                    newlines_in_values=has_quotes,
                ),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))
                    | {str(place): pa.string() for place in self._varied_amounts(start, heading)},
                    check_utf8=False,
                ),
            )
        except pa.ArrowInvalid:
            return None
        columns = [each.chunk(0) if each.num_chunks == 1 else each.combine_chunks() for each in table.columns]
        rows = _counting(0, len(table))
        columns = [each if pa.types.is_dictionary(each.type) else spread(each, rows) for each in columns]
        if has_quotes and any(_may_hold(column, b'"\r\n') for column in columns):
            return None
        if self._text[max(self._text.rfind(b"\n"), start) :].count(b'"') % 2:  # cut off inside a cell
            return None
        return Body(_counting(heading.line + 1, len(table)), columns)

    def _varied_amounts(self, start: int, heading: Heading) -> list[int]:
        """Columns such as prices, whose texts repeat too seldom in one file to be worth gathering there."""
        lines = self._text[start : start + _SAMPLE_BYTES].split(b"\n", _SAMPLE_ROWS)[:-1]
        columns = zip(*(line.split(heading.delimiter.encode()) for line in lines), strict=False)
        return [
            place
            for place, cells in enumerate(islice(columns, len(heading.cells)))
            if len(set(cells)) > 0.9 * _SAMPLE_ROWS and _AMOUNT.fullmatch(cells[0])
        ]

    def _irregular(self, start: int, heading: Heading, pad: bool) -> Body:
        records = csv_records(self._text[start:].decode(), self.name, heading.line, heading.delimiter)
        rows = [record for record in records if "".join(record[1]).strip()][1:]
        width, last = len(heading.cells), slice(0 if pad else -MOST_NOTES, None)
        short = [] if pad else misshapen([row for row in rows[last] if len(row[1]) < width], width, self.name)
        rows[last] = [(line, cells + [""] * (width - len(cells))) for line, cells in rows[last]]
        lines, columns = as_columns(rows, width, self.name)
        return Body(lines, [column.dictionary_encode() for column in columns], short_rows=short)


@lru_cache(4)  # a year of files has the same lines, and need not hold them for each
def _counting(first: int, size: int) -> Array:
    numbers = np.arange(first, first + size, dtype=np.int32)
    numbers.flags.writeable = False
    return numbers


def _may_hold(column: Cells, marks: bytes) -> bool:
    """Judged by the array's whole buffer, which is many times quicker than a text at a time."""
    content = all_bytes(column)
    return any(mark in content for mark in marks)


def _all_are_data(column: Cells, heading: str) -> bool:
    """A quick sign that no cell is blank or repeats the heading."""
    texts = column.dictionary
    return len(texts) <= _FEW_TEXTS and not {"", heading.strip()} & {
        text.strip() for text in texts.to_pylist()
    }


@lru_cache(256)
def _literal(text: str) -> str:
    return "".join(f"\\x{{{ord(character):x}}}" for character in text)


def _rows_matching(body: Body, patterns: list[str]) -> Array:
    """The rows whose every cell matches its column's pattern."""
    rows = np.ones(len(body.lines), dtype=bool)
    for column, pattern in zip(body.columns, patterns, strict=True):
        rows &= matching(column.dictionary, pattern).take(as_numpy(column.indices))
        if not rows.any():
            break
    return rows


def _unguarded(column: Cells) -> Cells:
    if not _may_hold(column, b"'"):
        return column
    texts = pc.replace_substring_regex(column.dictionary, f"^'({START})", r"\1", max_replacements=1)
    texts = pc.replace_substring_regex(texts, f"({BREAK})'({INNER_START})", r"\1\2")
    return pa.DictionaryArray.from_arrays(column.indices, texts)
