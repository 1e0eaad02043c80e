"""Looking through a raw column, and rewriting it, by its distinct texts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from tariff_engine.tables.arrow import as_arrow
from tariff_engine.tables.distinct import distinct, matching, spread
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.raw import Cells, RawTable
from tariff_engine.values.names import fold


def all_bytes(column: Cells) -> bytes:
    """The texts end to end, perhaps with some that no row has. A search of these quickly clears a column."""
    return bytes(distinct(column)[0].buffers()[2] or b"")


def texts_matching(column: Cells, pattern: str) -> list[str]:
    texts = distinct(column)[0]
    found: list[str] = texts.filter(as_arrow(matching(texts, pattern))).to_pylist()
    return found


def distinct_rows(columns: Iterable[Cells]) -> tuple[list[tuple[str, ...]], Array]:
    """The different rows of some columns, and each row's position among them."""
    encoded = [distinct(each) for each in columns]
    index = KeyIndex([codes for _, codes in encoded], len(encoded[0][1]))
    parts = (texts.take(as_arrow(codes[index.first])).to_pylist() for texts, codes in encoded)
    return list(zip(*parts, strict=True)), index.groups


def first_line(raw: RawTable, name: str, text: str) -> int:
    texts, codes = distinct(raw.columns[name])
    return int(raw.lines[np.argmax(codes == texts.to_pylist().index(text))])


def with_rows(columns: Iterable[Cells], kept: Array) -> list[Cells]:
    """Encoded afresh, so that the texts of the rows left out are no evidence of anything."""
    mask = as_arrow(kept)
    return [column.filter(mask).dictionary_decode().dictionary_encode() for column in columns]


def rewritten(raw: RawTable, name: str, changes: Mapping[str, str]) -> RawTable:
    if not changes:
        return raw
    texts, codes = distinct(raw.columns[name])
    column = spread([changes.get(text, text) for text in texts.to_pylist()], codes)
    return raw.with_columns({name: column})


def folded(cells: Cells) -> list[str]:
    return [fold(text) for text in cells.to_pylist()]
