"""Between Arrow arrays and numpy. pyarrow's own conversions import pandas, which takes a third of a second.

So do `pa.array`, `pa.scalar`, and any method or function of pyarrow that is handed a numpy array or a list.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from tariff_engine.tables.whole import Array

_MOST_TEXT = 2**31 - 1  # bytes in one array of the type `string`
_TYPES = {dtype: pa.from_numpy_dtype(dtype) for dtype in map(np.dtype, "?bhiqBHIQ")}
_DTYPES = {kind.id: dtype for dtype, kind in _TYPES.items()}


def as_numpy(column: Any) -> Array:
    """Booleans or integers with no nulls. Integers are not copied, so they must not be changed."""
    dtype = _DTYPES[column.type.id]
    if not len(column):
        return np.zeros(0, dtype)
    if dtype.kind != "b":
        return np.frombuffer(column.buffers()[1], dtype, len(column), column.offset * dtype.itemsize)
    bits = np.unpackbits(np.frombuffer(column.buffers()[1], np.uint8), bitorder="little")
    return bits[column.offset : column.offset + len(column)].view(bool)


def as_arrow(values: Array) -> Any:
    """Booleans or integers."""
    packed = np.packbits(values, bitorder="little") if values.dtype == bool else np.ascontiguousarray(values)
    return pa.Array.from_buffers(_TYPES[values.dtype], len(values), [None, pa.py_buffer(packed)])


def arrow_texts(texts: Sequence[str]) -> Any:
    encoded = list(map(str.encode, texts))
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    kind, width = (pa.string(), np.int32) if offsets[-1] <= _MOST_TEXT else (pa.large_string(), np.int64)
    buffers = [None, pa.py_buffer(offsets.astype(width)), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(kind, len(texts), buffers)


def release_arrow_memory() -> None:
    """Arrow keeps what its arrays have freed, where numpy cannot use it."""
    pa.default_memory_pool().release_unused()
