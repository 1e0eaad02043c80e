"""Between a client's lines and columns, and offsets into the text as the rules are read."""

from __future__ import annotations

import re
from bisect import bisect_right
from itertools import accumulate

from lsprotocol import types

from tariff_engine.values.names import plain_text


class Positions:
    """A client counts UTF-16 units, among them marks that the rules drop or join to a letter."""

    def __init__(self, text: str) -> None:
        self._lines = re.split(r"\r\n?|\n", text)
        self._starts = [0, *accumulate(len(plain_text(line)) + 1 for line in self._lines[:-1])]

    def offset(self, position: types.Position) -> int:
        line = min(position.line, len(self._lines) - 1)
        units = self._lines[line].encode("utf-16-le", "surrogatepass")[: 2 * position.character]
        return self._starts[line] + len(plain_text(units.decode("utf-16-le", "replace")))

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._starts, offset) - 1
        text, column = self._lines[line], offset - self._starts[line]
        end = bisect_right(range(len(text) + 1), column, key=lambda end: len(plain_text(text[:end]))) - 1
        return types.Position(line, len(text[:end].encode("utf-16-le", "surrogatepass")) // 2)

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def whole(self) -> types.Range:
        end = self.position(self._starts[-1] + len(self._lines[-1]))
        return types.Range(types.Position(0, 0), end)
