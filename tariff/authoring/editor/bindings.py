"""The indices, steps and arguments known at a place. They are read from the text, which may be half typed."""

from __future__ import annotations

import re
from dataclasses import dataclass

from tariff.authoring.editor.vocabulary import code_only
from tariff_engine.support.problems import Source, Span
from tariff_engine.syntax.parser import chunks_of

_NAME = r"[^\W\d]\w*"
_BRACKETS = r"\((?:[^()]|\([^()]*\))*\)"
_GENERATOR = re.compile(
    rf"(?:[\[,]|\bfor\b)\s*(?P<slots>{_NAME}|{_BRACKETS})\s*\bin\s+"
    rf"(?=(?:(?:all_rows|in_period)\s*\(\s*)?(?P<source>{_NAME})?(?:\s*\))?(?:\.(?P<column>\w+))?"
    rf"(?:\s+as\s+(?P<row>{_NAME}))?)"
)
_SLOT = re.compile(r"(?:[^,()\[\]]|\[[^\]]*\]|\([^)]*\))+")
_STEP = re.compile(rf'\blet\s+(?P<name>{_NAME})\s*(?:symbol\s*"+\s*)?=\s*(?=(?P<value>.*))')
_ARGUMENT = re.compile(rf"[(,]\s*(?P<name>{_NAME})\s*:\s*(?P<type>\w*)")


@dataclass(frozen=True)
class Binding:
    kind: str  # index, step or argument
    span: Span
    source: str = ""  # what an index ranges over, a step's formula, or an argument's type
    position: int | None = None  # among several indices before one `in`
    column: str | None = None  # as in `owner in plants.owner`


def chunk_at(source: Source, at: int) -> Span:
    earlier = [chunk for chunk in chunks_of(source) if chunk.start <= at]
    return earlier[-1] if earlier else Span(source, 0, 0)


def bindings(source: Source, at: int) -> dict[str, Binding]:
    chunk = chunk_at(source, at)
    code, at = code_only(chunk.text), at - chunk.start
    found: dict[str, Binding] = {}

    def bind(
        kind: str, start: int, name: str, of: str, position: int | None = None, column: str | None = None
    ) -> None:
        span = Span(source, chunk.start + start, chunk.start + start + len(name))
        found.setdefault(name, Binding(kind, span, of, position, column))

    for match in _ARGUMENT.finditer(code):
        bind("argument", match.start("name"), match["name"], match["type"])
    for match in _GENERATOR.finditer(code):
        if not _open_at(code, match.start()) <= _open_at(code, at):
            continue  # it belongs to another sum
        slots = list(
            _SLOT.finditer(code, match.start("slots") + match["slots"].startswith("("), match.end("slots"))
        )
        for position, slot in enumerate(slots):
            if (name := slot[0].strip()).isidentifier() and name != "_":
                start, among = slot.start() + slot[0].index(name), position if len(slots) > 1 else None
                bind("index", start, name, match["source"] or "", among, match["column"])
        if match["row"]:
            bind("index", match.start("row"), match["row"], match["source"] or "")
    for match in _STEP.finditer(code):
        if match.start("name") <= at:
            bind("step", match.start("name"), match["name"], match["value"].strip())
    return found


def _open_at(code: str, at: int) -> set[int]:
    """Where the round brackets around a place start."""
    opened: list[int] = []
    for match in re.finditer(r"[()]", code[:at]):
        opened = [*opened, match.start()] if match[0] == "(" else opened[:-1]
    return set(opened)
