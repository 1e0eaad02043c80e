"""What an earlier check found sound, so that after an edit only what it can affect is checked again."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from tariff_engine.compiler.checks.scope import Catalog
from tariff_engine.core.program import Part
from tariff_engine.rulebooks.book import Book
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import Schema
from tariff_engine.values.types import Type


@dataclass
class EditionMemory:
    """A formula's check reads only the outlines of the names in it, and of the names in those outlines."""

    sound: dict[str, tuple[Part, Type]] = field(default_factory=dict)
    schemas: Mapping[str, Schema] = field(default_factory=dict)
    _settings: Hashable = None
    _outlines: Mapping[str, str] = field(default_factory=dict)

    def forget_affected(self, books: Sequence[Book], catalog: Catalog) -> None:
        settings = tuple((book.name, _settings(book)) for book in books)
        outlines = _outlines(books, catalog)
        changed = {name for name, _ in outlines.items() ^ self._outlines.items()}
        reached = changed
        while reached:
            reached = {name for name, text in outlines.items() if _words(text) & reached} - changed
            changed |= reached
        # The opening of a `previous` is checked against other rules' whole formulas.
        changed.add("previous")
        self.sound = {
            name: (replace(part, declaration=declared), of)
            for name, (part, of) in (self.sound if settings == self._settings else {}).items()
            if (declared := catalog.declarations.get(name))
            and _place(declared) == _place(part.declaration)
            and not _words(declared.span.text + " " + (declared.dated.span.text if declared.dated else ""))
            & changed
        }
        self._settings, self._outlines, self.schemas = settings, outlines, catalog.schemas


class Memory:
    """`editions` are those that the latest check reached."""

    def __init__(self) -> None:
        self.editions: dict[Hashable, EditionMemory] = {}
        self._earlier: dict[Hashable, EditionMemory] = {}

    def start(self) -> None:
        self._earlier, self.editions = self.editions or self._earlier, {}

    def of(self, edition: Hashable) -> EditionMemory:
        return self.editions.setdefault(edition, self._earlier.get(edition) or EditionMemory())


def _place(declared: Declaration) -> Hashable:
    return declared.span, declared.book, declared.version, declared.dated and declared.dated.span


def _settings(book: Book) -> str:
    return book.manifest.model_dump_json(exclude={"title", "about", "inputs", "outputs", "blind_spots"})


def _outlines(books: Sequence[Book], catalog: Catalog) -> dict[str, str]:
    outlines = {name: _outline(declared) for name, declared in catalog.declarations.items()}
    for book in books:
        for name, entry in book.manifest.inputs.items():
            prose = {"about": True, "sparse": True, "covers": True, "columns": {"__all__": {"about"}}}
            outlines[name] = f"{book.name!r} {entry.model_dump_json(exclude=prose, exclude_defaults=True)}"  # type: ignore[arg-type]
    marks = [(symbol, repr(meanings)) for (_, symbol), meanings in catalog.symbols.items()]
    marks += [(name, "?") for name in catalog.broken] + [(name, "-") for name in catalog.repealed]
    for name, mark in marks:
        outlines[name] = f"{outlines.get(name, '')} {mark}"
    return outlines


def _outline(declared: Declaration) -> str:
    """All of a table or a single value, since checks read their values; of any other, its heading."""
    if not declared.generators:
        cells = (cell.text for row in declared.rows for cell in row)  # an amended table has earlier rows too
        return "|".join([declared.book, declared.span.text, *cells])
    of = declared.type.span.text if declared.type else ""
    return " ".join([declared.book, declared.kind, of, *(each.span.text for each in declared.generators)])


@lru_cache(maxsize=4096)
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", text))
