"""Columns of integers, booleans and text as Parquet, a group of rows at a time so that little is held."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import CancelledError
from threading import Event
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tariff_engine.tables.arrow import arrow_texts, as_arrow, as_numpy
from tariff_engine.tables.exact import Array
from tariff_engine.tables.narrow import narrowed

_GROUP = 2**18  # rows


def pack(columns: Mapping[str, Array], abandoned: Event | None = None, varied: Collection[str] = ()) -> bytes:
    """An array of objects is kept as text, such as integers too large for 64 bits.

    The `varied` columns are kept as packed differences. The rest repeat, and LZ4 is quicker for those.
    """
    size, sink = len(next(iter(columns.values()))), pa.BufferOutputStream()

    def group(start: int) -> Any:
        parts = {name: _stored(values[start : start + _GROUP]) for name, values in columns.items()}
        schema = pa.schema([pa.field(name, part.type, nullable=False) for name, part in parts.items()])
        return pa.Table.from_arrays(list(parts.values()), schema=schema)

    first = group(0)
    packed = [field.name for field in first.schema if field.type == pa.int64() and field.name in varied]
    with pq.ParquetWriter(
        sink,
        first.schema,
        column_encoding=dict.fromkeys(packed, "DELTA_BINARY_PACKED"),
        compression={name: "none" if name in packed else "lz4" for name in columns},
        write_batch_size=_GROUP // 8 or 1,
        use_dictionary=False,
        write_statistics=False,
    ) as writer:
        writer.write_table(first)
        for start in range(_GROUP, size, _GROUP):
            if abandoned and abandoned.is_set():
                raise CancelledError
            writer.write_table(group(start))
    return bytes(sink.getvalue())


def _stored(values: Array) -> Any:
    if values.dtype == object:
        return arrow_texts([str(value) for value in values.tolist()]).cast(pa.large_string())
    return as_arrow(values if values.dtype == bool else values.astype(np.int64, copy=False))


class Packed:
    """Several threads may read it at once. Damage raises what pyarrow does, or `ValueError`."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        file = self._open()
        self.names: list[str] = file.schema_arrow.names
        self.rows: int = file.metadata.num_rows

    def texts(self, name: str) -> list[Any]:
        return [text for chunk in self._chunks(name) for text in chunk.to_pylist()]

    def integers(self, name: str) -> Array:
        """Narrow, or booleans. Where all rows are alike, one value stands for them all."""
        kind = self._open().schema_arrow.field(name).type
        if pa.types.is_floating(kind):
            raise ValueError
        if kind not in (pa.int64(), pa.bool_()):
            return np.array([int(text) for text in self.texts(name)], dtype=object)
        values, first, done = None, np.zeros(1, bool if kind == pa.bool_() else np.int64), 0
        for part in map(as_numpy, self._chunks(name)):
            part = part if part.dtype == bool else narrowed(part)
            first = first if done else part[:1].copy()
            if values is None and (part != first).any():
                values = np.empty(self.rows, first.dtype)
                values[:done] = first
            if values is not None:
                values = values.astype(np.promote_types(values.dtype, part.dtype), copy=False)
                values[done : done + len(part)] = part
            done += len(part)
        if done != self.rows:
            raise ValueError
        return np.broadcast_to(first, done) if values is None else values

    def _open(self) -> Any:
        return pq.ParquetFile(pa.BufferReader(self._content))

    def _chunks(self, name: str) -> Iterator[Any]:
        file = self._open()
        if self.names.count(name) != 1:
            raise ValueError
        for group in range(file.num_row_groups):
            for chunk in file.read_row_group(group, [name], use_threads=False)[name].chunks:
                if chunk.null_count:
                    raise ValueError
                if len(chunk):
                    yield chunk
