"""Columns of text as their distinct values, so that each is parsed once."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.raw import Cells
from tariff_engine.tables.whole import Whole

_PLAIN_DECIMAL = r"^-?[0-9]+(\.[0-9]+)?$"
_LONGEST_PLAIN = 18  # characters, so that the digits fit an int64


def distinct(*parts: Cells) -> tuple[Cells, Array]:
    """The distinct texts of columns laid end to end, and each row's position among them."""
    if not parts:
        return pa.nulls(0, pa.string()), np.zeros(0, dtype=np.int32)
    encoded = [part.dictionary_encode() for part in parts]
    if len(encoded) == 1:
        return encoded[0].dictionary, encoded[0].indices.to_numpy()
    merged = pa.concat_arrays([part.dictionary for part in encoded]).dictionary_encode()
    places = np.split(merged.indices.to_numpy(), np.cumsum([len(part.dictionary) for part in encoded])[:-1])
    codes = [own.take(part.indices.to_numpy()) for own, part in zip(places, encoded, strict=True)]
    return merged.dictionary, np.concatenate(codes)


def spread(texts: Sequence[str] | Cells, codes: Array) -> Cells:
    """The column whose rows hold these positions among `texts`."""
    return pa.DictionaryArray.from_arrays(codes.astype(np.int32, copy=False), pa.array(texts, pa.string()))


def matching(texts: Cells, pattern: str) -> Array:
    found: Array = pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)
    return found


def plain_decimals(texts: Cells, scale: Fraction) -> tuple[Array, Exact]:
    """Which texts are plain decimals, and the values of those times `scale`."""
    plain = matching(texts, _PLAIN_DECIMAL) & (pc.binary_length(texts).to_numpy() <= _LONGEST_PLAIN)
    texts = texts.filter(plain)
    point = pc.find_substring(texts, ".").to_numpy()
    places = np.where(point < 0, 0, pc.binary_length(texts).to_numpy() - point - 1).astype(np.int64)
    digits = pc.replace_substring(texts, ".", "").cast(pa.int64()).to_numpy()
    most = int(places.max(initial=0))
    numerators = Whole.of(digits) * Whole.of(10 ** (most - places))
    return plain, Exact(numerators, Whole.of(10**most), len(texts)) * Exact.constant(scale, len(texts))
