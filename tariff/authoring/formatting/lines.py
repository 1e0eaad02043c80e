"""A rule file as lines of tokens, exactly as the parser reads them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tariff_engine.support.problems import Source, Span
from tariff_engine.syntax.parser import chunks_of, tokens_of

_PROSE = re.compile(r'"(?:[^"\n]|"")*"|“[^”\n]*”|#.*')
_NUMBER = re.compile(r"([0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?)\s*(.*)")


class Word(NamedTuple):
    kind: str  # the grammar's name for it
    text: str


@dataclass
class Line:
    words: list[Word] = field(default_factory=list)
    comment: str = ""
    starts: bool = False  # a declaration


def lines_of(source: Source) -> list[Line]:
    """The file must parse."""
    lines, end = [Line()], 0

    def pass_over(gap: str) -> None:
        for number, text in enumerate(gap.split("\n")):
            if number:
                lines.append(Line())
            lines[-1].comment = text.strip()

    for chunk in chunks_of(source):
        for number, (kind, start, text) in enumerate(_tokens(chunk)):
            pass_over(source.text[end:start])
            lines[-1].words.append(Word(kind, _tidy(kind, text)))
            lines[-1].starts |= number == 0
            end = start + len(text)
    pass_over(source.text[end:])
    return lines


def _tokens(chunk: Span) -> Iterator[tuple[str, int, str]]:
    for token in tokens_of(chunk):
        start = chunk.start + (token.start_pos or 0)
        if token.type == "PROSE":
            texts = (each for each in _PROSE.finditer(token) if each[0][0] != "#")
            yield from (("PROSE", start + each.start(), each[0]) for each in texts)
        else:
            yield token.type, start, str(token)


def _tidy(kind: str, text: str) -> str:
    if kind == "NUMBER" and (parts := _NUMBER.fullmatch(text)):
        return ("" if parts[2].startswith("%") else " ").join(filter(None, parts.groups()))
    return "one of" if kind == "_ONE_OF" else text
