"""A file's column of decimals as integers, so that its text need not be held until all files are read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import pyarrow as pa

from tariff_engine.tables.arrow import as_numpy
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.narrow import as_held, narrowed
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.whole import Whole

_LONGEST = 18  # characters, so that the digits fit an int64
_FEWEST_ROWS = 1000  # for fewer, parsing all files' distinct texts together is quicker


@dataclass(frozen=True, eq=False)
class Decimals:
    """Each row's digits, of which the last `places` stand after the point."""

    digits: Array
    places: int


def compacted(raw: RawTable, schema: Schema) -> RawTable:
    """The same rows in less memory: plain numbers typed, and integers narrowed."""
    if len(raw.lines) < _FEWEST_ROWS:
        return raw
    columns = dict(raw.columns)
    for name, cells in raw.columns.items():
        if isinstance(cells, np.ndarray):
            columns[name] = narrowed(cells)
        elif name in schema.columns and schema.columns[name].type.kind == "number":
            columns[name] = as_decimals(cells) or cells
        elif pa.types.is_dictionary(cells.type) and len(cells.dictionary) < 2**15:
            codes = cells.indices.cast(pa.int16())
            columns[name] = pa.DictionaryArray.from_arrays(codes, cells.dictionary, safe=False)
    return replace(raw, columns=columns)


def as_decimals(cells: Cells) -> Decimals | None:
    """None unless every cell is a plain decimal, and all have the same number of places."""
    texts, codes = distinct(cells)
    if texts.type != pa.string() or not len(texts):
        return None
    offsets = np.frombuffer(texts.buffers()[1], np.int32, len(texts) + 1, 4 * texts.offset)
    content = bytes(texts.buffers()[2] or b"")[offsets[0] : offsets[-1]]
    offsets = offsets - offsets[0]
    lengths, point = offsets[1:] - offsets[:-1], content.find(b".", 0, offsets[1])
    places = 0 if point < 0 else int(offsets[1]) - point - 1
    # Arrow takes only digits after an optional minus, but for hexadecimals.
    if lengths.max() > _LONGEST or b"x" in content or b"X" in content:
        return None
    if places:
        if lengths.min() < places + 2:
            return None
        characters, points = np.frombuffer(content, np.uint8), offsets[1:] - (places + 1)
        content = content.translate(None, b".")
        if len(characters) - len(content) != len(texts) or (characters.take(points) != ord(".")).any():
            return None
        offsets -= np.arange(len(offsets), dtype=np.int32)
    bare = pa.Array.from_buffers(pa.string(), len(texts), [None, *map(pa.py_buffer, (offsets, content))])
    try:
        digits = as_numpy(bare.cast(pa.int64()))
    except pa.ArrowInvalid:
        return None
    return Decimals(narrowed(digits).take(codes), places)


def joined(parts: Sequence[Decimals], scale: Fraction) -> Exact:
    """The parts end to end, times `scale`. The numerators stay narrow if none has to be multiplied."""
    most = max(part.places for part in parts)
    factor = scale / 10**most
    if factor.numerator == 1 and all(part.places == most for part in parts):
        digits = np.concatenate([part.digits for part in parts])
        return Exact(as_held(digits), Whole.of(factor.denominator), len(digits))
    numbers = Exact.concatenate([Exact.scaled(part.digits, 10**part.places) for part in parts])
    return numbers * Exact.constant(scale, len(numbers))
