"""A file's column of decimals as integers, so that its text need not be held until all files are read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import pyarrow as pa

from tariff_engine.tables.arrow import as_arrow
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.narrow import as_held, narrowed
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.whole import Whole

_LONGEST = 18  # characters, so that the digits fit an int64
_MARGIN = bytes(24)  # so that the first cell too can be read from its end, eight characters at a time
_LAST_CHARACTERS = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], np.uint64)
# Each step joins neighbours: digits into pairs, those into fours, and those into one number.
_PAIRINGS = ((8, 10, 0x00FF00FF00FF00FF), (16, 100, 0x0000FFFF0000FFFF), (32, 10_000, 0xFFFFFFFF))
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
            texts, codes = distinct(cells)
            columns[name] = pa.DictionaryArray.from_arrays(
                as_arrow(codes.astype(np.int16)), texts, safe=False
            )
    return replace(raw, columns=columns)


def as_decimals(cells: Cells) -> Decimals | None:
    """None unless every cell is a plain decimal, and all have the same number of places.

    Eight characters of each cell are read at once, as one integer. Arrow's own casts are slower.
    """
    texts, codes = distinct(cells)
    if texts.type != pa.string() or not len(texts):
        return None
    _, bounds, content = texts.buffers()
    offsets = np.frombuffer(bounds, np.int32, len(texts) + 1, 4 * texts.offset).astype(np.intp)
    content = b"".join([_MARGIN, content or b"", b" "])
    is_negative = np.frombuffer(content, np.uint8, offset=len(_MARGIN)).take(offsets[:-1]) == ord("-")
    ends, lengths = offsets[1:], offsets[1:] - offsets[:-1]
    lengths -= is_negative
    places, longest = len(texts[0].as_py().partition(".")[2]), int(lengths.max())
    if longest > _LONGEST or lengths.min() < (places + 2 if places else 1):
        return None
    zero = (f".{'0' * places}" if places else "").rjust(len(_MARGIN), "0").encode()
    digits, done = None, 0
    for after in range(0, longest, 8):
        start = len(_MARGIN) - after - 8
        eights, pattern = np.ndarray(ends[-1] + 1, "<u8", content, start, (1,))[ends], zero[start : start + 8]
        if (value := _number_in(eights, pattern, lengths - after if after else lengths)) is None:
            return None
        digits = value if digits is None else digits + value * 10**done
        done += pattern.count(b"0")
    assert digits is not None
    held = narrowed(digits, int(digits.max()))
    held *= 1 - 2 * is_negative.view(np.int8)
    is_in_order = len(codes) == len(held) and (codes[1:] > codes[:-1]).all()
    return Decimals(held if is_in_order else held.take(codes), places)


def _number_in(eights: Array, zero: bytes, lengths: Array) -> Array | None:
    """The digits among the last `lengths` characters of each. All else must be the point that `zero` has."""
    eights ^= int.from_bytes(zero, "little")
    eights &= _LAST_CHARACTERS.take(lengths, mode="clip")
    if eights.view(np.uint8).max() > 9:
        return None
    if b"." in zero:
        point = 8 * zero.index(b".")
        if int(np.bitwise_or.reduce(eights)) >> point & 0xFF:
            return None
        eights += (eights & (1 << point) - 1) * 255  # the digits before it move one place on
    for bits, scale, mask in _PAIRINGS:
        eights *= (scale << bits) + 1
        eights >>= bits
        eights &= mask
    return eights.view("<i8")


def joined(parts: Sequence[Decimals], scale: Fraction) -> Exact:
    """The parts end to end, times `scale`. The numerators stay narrow if none has to be multiplied."""
    most = max(part.places for part in parts)
    factor = scale / 10**most
    if factor.numerator == 1 and all(part.places == most for part in parts):
        digits = np.concatenate([part.digits for part in parts])
        return Exact(as_held(digits), Whole.of(factor.denominator), len(digits))
    numbers = Exact.concatenate([Exact.scaled(part.digits, 10**part.places) for part in parts])
    return numbers * Exact.constant(scale, len(numbers))
