"""Columns of text as their distinct values, so that each is parsed once."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tariff_engine.tables.arrow import arrow_texts, as_arrow, as_numpy
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.raw import Cells
from tariff_engine.tables.whole import Whole

_PLAIN_DECIMAL = r"^-?[0-9]+(\.[0-9]+)?$"
_LONGEST_PLAIN = 18  # characters, so that the digits fit an int64


class Merged:
    """Columns of text laid end to end. `texts` holds their distinct values."""

    def __init__(self, parts: Sequence[Cells]) -> None:
        encoded = [distinct(part) for part in parts]
        self._codes = [codes for _, codes in encoded]
        self.size = sum(map(len, self._codes))
        self.texts, places = distinct(pa.concat_arrays([texts for texts, _ in encoded] or [arrow_texts([])]))
        self._places = np.split(places, np.cumsum([len(texts) for texts, _ in encoded], dtype=int))[:-1]

    def by_row(self, values: Array) -> Array:
        """From a value for each of `texts`. Done a part at a time, which keeps the work in the cache."""
        rows, start = np.empty(self.size, dtype=values.dtype), 0
        for places, codes in zip(self._places, self._codes, strict=True):
            values.take(places).take(codes, out=rows[start : start + len(codes)], mode="clip")
            start += len(codes)
        return rows


def distinct(column: Cells) -> tuple[Cells, Array]:
    """The texts of a column, and each row's position among them. A reader may have left repeats in them."""
    encoded = column if isinstance(column, pa.DictionaryArray) else column.dictionary_encode()
    return encoded.dictionary, as_numpy(encoded.indices)


def spread(texts: Sequence[str] | Cells, codes: Array) -> Cells:
    """The column whose rows hold these positions among `texts`."""
    texts = texts if isinstance(texts, pa.Array) else arrow_texts(texts)
    return pa.DictionaryArray.from_arrays(as_arrow(codes.astype(np.int32, copy=False)), texts, safe=False)


def repeated(text: str, size: int) -> Cells:
    return spread([text], np.zeros(size, dtype=np.int32))


def matching(texts: Cells, pattern: str) -> Array:
    return as_numpy(pc.match_substring_regex(texts, pattern))


def plain_decimals(texts: Cells, scale: Fraction) -> tuple[Array, Exact]:
    """Which texts are plain decimals, and the values of those times `scale`."""
    plain = matching(texts, _PLAIN_DECIMAL) & (as_numpy(pc.binary_length(texts)) <= _LONGEST_PLAIN)
    texts = texts.filter(as_arrow(plain))
    point = as_numpy(pc.find_substring(texts, "."))
    places = np.where(point < 0, 0, as_numpy(pc.binary_length(texts)) - point - 1).astype(np.int64)
    digits = as_numpy(pc.replace_substring(texts, ".", "").cast(pa.int64()))
    most = int(places.max(initial=0))
    numerators = Whole.of(digits) * Whole.of(10 ** (most - places))
    return plain, Exact(numerators, Whole.of(10**most), len(texts)) * Exact.constant(scale, len(texts))
