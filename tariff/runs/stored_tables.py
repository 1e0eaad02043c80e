"""Typed tables as Parquet, so that a run is explained without reading its inputs again."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tariff.runs.reading import RESTORE
from tariff_engine.problems import Problem, TariffError
from tariff_engine.program import Program
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.table import Dataset, Table, Vector, Words
from tariff_engine.tables.whole import Whole

WORDS = "tables/all-words.parquet"  # no table's name has a hyphen


def store_dataset(dataset: Dataset) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Each table's entry in run.json, and the files."""
    files = {WORDS: _parquet({"spelling": _texts(list(dataset.words.spellings))})}
    entries = {}
    for name, table in sorted(dataset.tables.items()):
        path = f"tables/{name}.parquet"
        files[path] = _parquet(_stored_columns(table))
        entries[name] = {"file": path, "given": table.given, "rows": len(table), "sources": list(table.files)}
    return entries, files


def load_dataset(program: Program, entries: Mapping[str, Any], read: Callable[[str], bytes]) -> Dataset:
    words = load_words(read)
    tables = {name: load_table(program.schemas[name], entry, words, read) for name, entry in entries.items()}
    return Dataset(tables, words, program.calendar)


def load_words(read: Callable[[str], bytes]) -> Words:
    content = read(WORDS)
    with _refusing_damage(WORDS):
        spellings = _unpacked(content)["spelling"].to_pylist()
        if not all(isinstance(spelling, str) for spelling in spellings):
            raise ValueError
        return Words(spellings)


def load_table(schema: Schema, entry: Mapping[str, Any], words: Words, read: Callable[[str], bytes]) -> Table:
    content = read(entry["file"])
    with _refusing_damage(entry["file"]):
        table = _table(schema, entry, _unpacked(content))
        _require_positions(table.file, len(table.files))
        for name, column in schema.columns.items():
            if column.type.kind == "text":
                filled = ~table.blank[name] if name in table.blank else slice(None)
                _require_positions(table.codes(name)[filled], len(words.spellings))
        return table


@contextmanager
def _refusing_damage(path: str) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError):
        cause = "this is not the table that the run stored, or it is damaged"
        raise TariffError(Problem(cause, RESTORE, file=path)) from None


def _require_positions(positions: Array, size: int) -> None:
    if positions.dtype != np.int64 or (len(positions) and not 0 <= positions.min() <= positions.max() < size):
        raise ValueError


def _stored_columns(table: Table) -> dict[str, Any]:
    stored = {":file": _column(table.file), ":line": _column(table.line)}
    for name, vector in table.columns.items():
        if isinstance(vector, Exact):
            stored[name] = _column(vector.numerator.array(len(table)))
            stored[f"{name}:denominator"] = _column(vector.denominator.array(len(table)))
        else:
            stored[name] = _column(vector)
    return stored | {f"{name}:blank": _column(blank) for name, blank in table.blank.items()}


def _table(schema: Schema, entry: Mapping[str, Any], stored: Any) -> Table:
    arrays = {name: _array(stored[name]) for name in stored.column_names}
    columns: dict[str, Vector] = {}
    for name, column in schema.columns.items():
        is_number = column.type.kind == "number"
        columns[name] = _numbers(arrays[name], arrays[f"{name}:denominator"]) if is_number else arrays[name]
    blank = {name: arrays[f"{name}:blank"] for name in schema.columns if f"{name}:blank" in arrays}
    return Table(schema, columns, blank, entry["sources"], arrays[":file"], arrays[":line"], entry["given"])


def _numbers(numerators: Array, denominators: Array) -> Exact:
    if (denominators <= 0).any():
        raise ValueError
    if (denominators == denominators[:1]).all():
        return Exact.scaled(numerators, int(denominators[0]) if len(denominators) else 1)
    return Exact(Whole.of(numerators), Whole.of(denominators), len(numerators))


# pyarrow's own conversions from and to numpy import pandas, so these pass buffers instead.


def _column(values: Array) -> Any:
    if values.dtype == object:  # integers too large for 64 bits
        return _texts([str(value) for value in values.tolist()])
    numbers = pa.py_buffer(np.ascontiguousarray(values, dtype=np.int64))
    column = pa.Array.from_buffers(pa.int64(), len(values), [None, numbers])
    return column.cast(pa.bool_()) if values.dtype == bool else column


def _texts(texts: list[str]) -> Any:
    encoded = [text.encode() for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.large_string(), len(texts), buffers)


def _array(column: Any) -> Array:
    if column.null_count or pa.types.is_floating(column.type):
        raise ValueError
    if column.type not in (pa.int64(), pa.bool_()):
        return np.array([int(text) for text in column.to_pylist()], dtype=object)
    parts = [
        np.frombuffer(chunk.buffers()[1], np.int64, len(chunk), chunk.offset * 8)
        for chunk in column.cast(pa.int64()).chunks
        if len(chunk)
    ]
    values = np.concatenate([np.empty(0, np.int64), *parts])
    return values.astype(bool) if column.type == pa.bool_() else values


def _parquet(columns: Mapping[str, Any]) -> bytes:
    sink = pa.BufferOutputStream()
    pq.write_table(pa.Table.from_arrays(list(columns.values()), list(columns)), sink, compression="zstd")
    return bytes(sink.getvalue())


def _unpacked(content: bytes) -> Any:
    return pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False)
