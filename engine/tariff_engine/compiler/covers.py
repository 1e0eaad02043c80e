"""An input's `covers`, read as the heading of a set that stands at its place in rulebook.yaml."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache

from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Problem, Source, Span, TariffError
from tariff_engine.syntax.parser import parse_declaration
from tariff_engine.syntax.tree import Declaration, Name

_OPEN, _CLOSE = "set c[", "\n]"


class _Heading(Span):
    """Generators with the brackets of a set around them, which the file does not have."""

    @property
    def text(self) -> str:
        return _OPEN + self.source.text[self.start + len(_OPEN) : self.end - len(_CLOSE)] + _CLOSE


def read_covers(book: Book, table: str, position: int) -> Declaration:
    entry = book.document.span("inputs", table, "covers", position)
    return _parse(table, _locate(book.manifest.inputs[table].covers[position], entry))


def _locate(text: str, entry: Span) -> Span:
    """YAML may have folded the text's lines. One with escapes is shown as it was read, on its own line."""
    source, start = entry.source, entry.end if entry.text == "covers" else entry.start
    if found := re.compile(r"\s+".join(map(re.escape, text.split()))).search(source.text, start):
        between = source.text[start : found.start()]
        if not re.search(r"\w", re.sub("#.*", "", between)):
            return Span(source, *found.span())
    before = "\n" * (entry.line - 1) + "covers: "
    return Span(Source(source.name, before + text), len(before), len(before + text))


@lru_cache(maxsize=256)
def _parse(table: str, span: Span) -> Declaration:
    try:
        declared = parse_declaration(_Heading(span.source, span.start - len(_OPEN), span.end + len(_CLOSE)))
    except TariffError as error:
        raise TariffError(*(_within(problem, span) for problem in error.problems)) from None
    return replace(declared, name=Name(span, f"{table}.covers"), span=span, about="")


def _within(problem: Problem, span: Span) -> Problem:
    """A mistake found at the added brackets is one of the whole text."""
    if problem.span and span.start <= problem.span.start < span.end:
        return problem
    remedy = "Write each range in full, such as `unit in units, day in days`, and not within [ ]."
    return Problem("this `covers` stops too soon", remedy, span)
