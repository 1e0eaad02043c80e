"""Parquet files. Each distinct value becomes the text that a frame's would, and is then read as in CSV."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tariff.inputs.files.archives import most_unpacked
from tariff.inputs.files.originals import InputFile
from tariff.inputs.files.sheets import Body, Heading
from tariff.inputs.files.texts import all_bytes
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.arrow import arrow_texts, as_arrow, as_numpy
from tariff_engine.tables.distinct import distinct, matching, repeated, spread
from tariff_engine.tables.raw import Cells
from tariff_engine.values.names import plain_text

MOST_CELLS = 250_000_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICKS = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}  # in a second
_TEXT = (pa.types.is_string, pa.types.is_large_string, pa.types.is_string_view)
_BYTES = (pa.types.is_binary, pa.types.is_large_binary)  # older writers do not mark text as such
_OTHERS = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_boolean)
_READ = (*_TEXT, *_BYTES, *_OTHERS, pa.types.is_date, pa.types.is_timestamp, pa.types.is_null)


class Parquet:
    """The names of the columns are line 1, so that the first row is line 2, as in a frame."""

    def __init__(self, file: InputFile) -> None:
        self.name = file.name
        with self._reading():
            content = pa.py_buffer(file.content)
            about = pq.read_metadata(pa.BufferReader(content))
            groups = [about.row_group(number) for number in range(about.num_row_groups)]
            cells = sum(abs(group.num_rows) for group in groups) * about.num_columns
            if cells > MOST_CELLS or sum(group.total_byte_size for group in groups) > most_unpacked(file):
                cause = f"this file has more than {MOST_CELLS:,} cells, or unpacks to far more than it should"
                raise TariffError(Problem(cause, "Split it, or leave out columns.", file=self.name))
            self._fields = list(about.schema.to_arrow_schema())
            self._titles = [field.name for field in self._fields]
            texts = [field.name for field in self._fields if any(test(field.type) for test in _TEXT + _BYTES)]
            self._file = pq.ParquetFile(
                pa.BufferReader(content), read_dictionary=texts, page_checksum_verification=True
            )

    def headings(self) -> Iterator[Heading]:
        if self._titles:
            yield Heading(1, tuple(map(plain_text, self._titles)))

    def body(self, heading: Heading, pad: bool = False) -> Body:
        columns, faults = [], {}
        with self._reading():
            size = self._file.metadata.num_rows
            for place, field in enumerate(self._fields):
                if _is_read(field) and self._titles.count(field.name) == 1:
                    columns.append(_cells(self._file.read([field.name], use_threads=False).column(0)))
                else:
                    cause = f"the column `{field.name}` holds neither numbers, text, dates nor booleans"
                    faults[place] = [Problem(cause, "Convert it to one of these.", file=self.name, line=1)]
                    columns.append(None)
            if (
                size < 0
                or size > MOST_CELLS
                or any(len(each) != size for each in columns if each is not None)
            ):
                raise ValueError("the columns are not as long as the file says")
        filled = np.zeros(size, dtype=bool)
        for texts, codes in (distinct(each) for each in columns if each is not None):
            filled |= matching(texts, r"[^\s\pZ]")[codes]
            if filled.all():
                break
        columns = [repeated("", size) if each is None else each for each in columns]
        return Body(np.arange(2, size + 2, dtype=np.int32), columns, faults).only(filled)

    def rows(self, lines: Iterable[int]) -> dict[int, list[str]]:
        """The cells of those lines that there are."""
        body, wanted = self.body(Heading(1, ())), list(lines)
        rows = np.flatnonzero(np.isin(body.lines, wanted)).tolist()
        found = {int(body.lines[row]): [column[row].as_py() for column in body.columns] for row in rows}
        return found | ({1: self._titles} if 1 in wanted else {})

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (pa.ArrowException, OSError, ValueError, LookupError, OverflowError):
            cause = "this file is damaged, is encrypted, or is not in the Parquet format"
            raise TariffError(Problem(cause, "Write it again, or save it as CSV.", file=self.name)) from None


def _is_read(field: Any) -> bool:
    """An extension, such as pandas' periods, is stored as numbers that mean something else."""
    kind = field.type.value_type if pa.types.is_dictionary(field.type) else field.type
    return any(test(kind) for test in _READ) and b"ARROW:extension:name" not in (field.metadata or {})


def _cells(column: Any) -> Cells:
    if pa.types.is_null(column.type) or not len(column):
        return repeated("", len(column))
    column.validate(full=True)
    if pa.types.is_decimal(column.type) and column.type.bit_width < 128:
        column = column.cast(pa.decimal128(column.type.precision, column.type.scale))
    encoded = column.dictionary_encode().combine_chunks()
    texts = pa.concat_arrays([_texts(encoded.dictionary), arrow_texts([""])])
    codes = as_numpy(encoded.indices)
    if encoded.null_count:
        codes = np.where(as_numpy(encoded.is_valid()), codes, len(texts) - 1)
    # A stored dictionary may hold values that no row has, and they are no evidence of anything.
    used = np.zeros(len(texts), dtype=bool)
    used[codes] = True
    if not used[:-1].all():
        codes = (np.cumsum(used, dtype=np.int32) - 1)[codes]
    return spread(texts.filter(as_arrow(used)), codes)


def _texts(values: Any) -> Cells:
    if pa.types.is_timestamp(values.type) and values.type.tz:
        return _zoned(values)
    texts = values.cast(pa.string())  # of a float, its shortest decimal
    if pa.types.is_floating(values.type):
        if values.type == pa.float16() or matching(texts, "[a-z]").any():
            floats = np.frombuffer(values.buffers()[1], f"f{values.type.byte_width}", len(values))
            return arrow_texts(["" if np.isnan(each) else str(each).removesuffix(".0") for each in floats])
    elif pa.types.is_timestamp(values.type):
        return pc.replace_substring_regex(texts, r"\.0+$", "")
    elif not all_bytes(texts).isascii():
        return arrow_texts([plain_text(text) for text in texts.to_pylist()])
    return texts


def _zoned(values: Any) -> Cells:
    """Local times with their offsets. Arrow would look the zone up in a database that may be absent."""
    zone, ticks, unit = _zone(values.type.tz), as_numpy(values.view(pa.int64())), values.type.unit
    moments = [
        (_EPOCH + timedelta(seconds=each)).astimezone(zone) for each in (ticks // _TICKS[unit]).tolist()
    ]
    offsets = np.array(
        [(each.utcoffset() or timedelta()).total_seconds() for each in moments], dtype=np.int64
    )
    clocks = _texts(as_arrow(ticks + offsets * _TICKS[unit]).view(pa.timestamp(unit))).to_pylist()
    marks = ("Z" if zone is UTC else f"{each:%z}" for each in moments)
    return arrow_texts([clock + mark for clock, mark in zip(clocks, marks, strict=True)])


def _zone(name: str) -> tzinfo:
    """An instant is the same in any zone, so UTC serves for a name that is not known."""
    with suppress(ValueError, LookupError, OSError):
        if name != "UTC":
            return (datetime.strptime(name, "%z").tzinfo or UTC) if name[0] in "+-" else ZoneInfo(name)
    return UTC
