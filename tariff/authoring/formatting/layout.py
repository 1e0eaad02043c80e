"""Spacing, indentation and the alignment of tables. An author's line breaks stay where they are."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from tariff.authoring.formatting.lines import Line, Word

_STEP = 2
_FURTHEST = 40  # lines are not aligned under a bracket that stands further right
_VALUES = {"NAME", "NUMBER", "TEXT", "DATE", "RPAR", "RSQB"}
_NOTES = {"CITE", "ASSUME", "_SYMBOL", "LET", "DATED", "PARTY"}
_CLAUSES = {"IF", "WHEN", "THEN", "ELSE", "OTHERWISE", "FOR", "WHERE"}
_TIGHTNESS = {
    "OR": 0,
    "AND": 1,
    "COMPARE": 2,
    "PLUS": 3,
    "MINUS": 3,
    "STAR": 4,
    "SLASH": 4,
    "CARET": 5,
    "ON": 5,
}
_RULED = re.compile(r"(?=.*---)[|\s:-]*")


def laid_out(lines: Sequence[Line]) -> str:
    """A comment on its own line is indented like the next line of code."""
    lines, pen = _with_aligned_tables(lines), _Pen()
    code = []
    for line in lines:
        pen = _Pen() if line.starts else pen
        code.append(pen.write(line.words) if line.words else "")
    written, indent = [], ""
    for line, text in zip(reversed(lines), reversed(code), strict=True):
        indent = " " * (len(text) - len(text.lstrip())) if text else indent
        written.append((f"{text}  " if text else indent) + line.comment if line.comment else text)
    text = re.sub(r"\n{3,}", "\n\n", "\n".join(reversed(written))).strip("\n")
    return text and text + "\n"


@dataclass
class _Level:
    """A formula, or what stands within one pair of brackets."""

    indent: int
    closing: int = 0
    clause: str = ""  # the last of `_CLAUSES` here
    operators: tuple[int, ...] = ()  # the tightness of each that started a line above, and still applies


class _Pen:
    """Writes the lines of one declaration."""

    def __init__(self) -> None:
        self._levels = [_Level(2 * _STEP)]
        self._before: Word | None = None
        self._is_sign = False  # whether the word before is a minus sign, and not a subtraction
        self._prose = 0  # the column of a note's first text
        self._awaits_value = False  # between `let` and its `=`
        self._is_condition, self._in_heading = False, True

    def write(self, words: Sequence[Word]) -> str:
        text = " " * self._indent(words[0])
        margin = len(text)
        for at, word in enumerate(words):
            text += " " if at and self._is_spaced(word) else ""
            if word.kind == "EQUAL" and not at:
                margin += _STEP
            self._pass(word, len(text), margin, is_first=not at, is_last=at == len(words) - 1)
            text += word.text
        return text

    def _is_spaced(self, word: Word) -> bool:
        before = self._before.kind if self._before else ""
        if self._is_sign or before in ("LPAR", "LSQB", "DOT"):
            return False
        if word.kind in ("LPAR", "LSQB"):
            return before not in ("NAME", "ALLOCATE")
        return word.kind not in ("RPAR", "RSQB", "COMMA", "DOT", "COLON")

    def _starts_condition(self, word: Word) -> bool:
        """Whether a condition's formula starts here with no `=`."""
        is_open = self._is_condition and self._before and self._before.kind in ("COLON", "PROSE")
        return bool(is_open) and word.kind not in (*_NOTES, "PROSE", "EQUAL")

    def _indent(self, word: Word) -> int:
        level = self._levels[-1]
        if self._before is None:
            return 0
        if word.kind in ("RPAR", "RSQB"):
            return level.closing
        if word.kind == "PROSE" and self._before.kind == "PROSE":
            return self._prose
        is_body = (word.kind == "EQUAL" and not self._awaits_value) or self._starts_condition(word)
        if is_body or (word.kind in (*_NOTES, "ROW") and not self._awaits_value):
            return _STEP
        if word.kind in _TIGHTNESS:
            looser = tuple(each for each in level.operators if each < _TIGHTNESS[word.kind])
            level.operators = (*looser, _TIGHTNESS[word.kind])
            return level.indent + _STEP * (len(looser) + bool(level.clause))
        goes_on = self._before.kind in (*_TIGHTNESS, *_CLAUSES) or (word.kind, level.clause) == (
            "THEN",
            "WHEN",
        )
        return level.indent + _STEP * goes_on

    def _pass(self, word: Word, column: int, margin: int, *, is_first: bool, is_last: bool) -> None:
        kind, before = word.kind, self._before.kind if self._before else ""
        if self._starts_condition(word):
            # With no `=` to set it off, a comparison or a sum would look like a formula of its own.
            self._levels = [_Level(_STEP, operators=(_TIGHTNESS["AND"],)) if is_first else _Level(2 * _STEP)]
        level = self._levels[-1]
        if kind == "LSQB" and self._in_heading and len(self._levels) == 1:
            self._levels.append(_Level(_STEP if is_last else 2 * _STEP))
        elif kind in ("LPAR", "LSQB"):
            hangs = is_last or column >= _FURTHEST
            self._levels.append(_Level(margin + _STEP if hangs else column + 1, margin))
        elif kind in ("RPAR", "RSQB"):
            self._levels.pop()
        elif kind == "COMMA":
            level.clause, level.operators = "", ()
        elif kind in _CLAUSES:
            level.clause, level.operators = kind, ()
        elif kind in (*_NOTES, "EQUAL"):
            aligns = kind == "EQUAL" and self._awaits_value and not is_last and column < _FURTHEST
            self._levels = [_Level(column + len("= ") if aligns else 2 * _STEP)]
            self._awaits_value = kind == "LET" or (kind == "_SYMBOL" and self._awaits_value)
        elif kind == "PROSE" and before != "PROSE":
            self._prose = column
        self._in_heading &= kind not in ("COLON", *_NOTES)
        self._is_condition |= kind == "CONDITION"
        self._is_sign = kind == "MINUS" and before not in _VALUES
        self._before = word


def _with_aligned_tables(lines: Sequence[Line]) -> list[Line]:
    tables: list[list[int]] = [[]]
    for at, line in enumerate(lines):
        if line.starts:
            tables.append([])
        if line.words and line.words[-1].kind == "ROW":
            tables[-1].append(at)
    aligned = list(lines)
    for table in tables:
        rows = table_lines([_cells(lines[at].words[-1].text) for at in table])
        for at, row in zip(table, rows, strict=True):
            aligned[at] = Line([*lines[at].words[:-1], Word("ROW", row)], starts=lines[at].starts)
    return aligned


def _cells(row: str) -> list[str]:
    if _RULED.fullmatch(row):
        return []
    return [cell.strip() for cell in row.rstrip()[1:].removesuffix("|").split("|")]


def table_lines(cells: Sequence[Sequence[str]]) -> list[str]:
    """With the columns aligned. A row of no cells is a ruled line."""
    widths = [max(1, *map(len, column)) for column in zip_longest(*cells, fillvalue="")] or [1]
    ruled = "".join(f"|{'-' * (width + 2)}" for width in widths)
    return [
        ("".join(f"| {cell.ljust(width)} " for cell, width in zip(row, widths, strict=False)) or ruled) + "|"
        for row in cells
    ]
