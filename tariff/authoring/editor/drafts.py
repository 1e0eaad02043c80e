"""A rulebook's files with unsaved texts laid over them, and its check as they stand."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from tariff.authoring.editor.results import Place
from tariff.authoring.validation import checked_program
from tariff.storage.library import PathLike, locate
from tariff_engine.compiler.checks.memory import Memory
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.encodings import decode
from tariff_engine.rulebooks.loader import MANIFEST, load_book, read_file
from tariff_engine.support.problems import Problem, Source, Span, TariffError


@dataclass(frozen=True)
class State:
    book: Book | None  # None while rulebook.yaml cannot be read
    program: Program | None  # None while there are problems
    problems: tuple[Problem, ...]


class Draft:
    def __init__(self, name: str, folder: Path, unsaved: Mapping[Path, str] | None = None) -> None:
        self.name, self.folder, self.unsaved = name, folder, dict(unsaved or {})
        self.memory = Memory()
        self._paths: dict[str, Path] = {}
        self._state = State(None, None, ())

    def path(self, file: PathLike) -> Path:
        return (self.folder / file).resolve()

    def file(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix() if path.is_relative_to(self.folder) else str(path)

    def source(self, file: PathLike) -> Source:
        path = self.path(file)
        names = (name for name, each in self._paths.items() if each == path)
        name = next(names, f"{self.name}/{self.file(path)}")
        return decode(self._read(path, name), name)

    def state(self) -> State:
        """Files are read afresh, and checked only if one has changed."""
        try:
            book = load_book(self.name, self.folder, locate, self._read)
        except TariffError as error:
            return State(None, None, error.problems)
        if self._state.book is None or _contents(book) != _contents(self._state.book):
            try:
                self._state = State(book, checked_program(book, self.memory), ())
            except TariffError as error:
                self._state = State(book, None, error.problems)
        return self._state

    def last_book(self) -> Book | None:
        """Names stay known while rulebook.yaml is half written."""
        return self.state().book or self._state.book

    def place(self, span: Span) -> Place:
        path = self._path_named(span.source.name)
        start, text = span.start, self.source(path).text
        if text != span.source.text:  # some of an import's names were read with a prefix
            lines = text.split("\n")[: span.line]
            start = len("\n".join(lines)) - max(0, len(lines[-1]) - span.column + 1)
        end = min(start + span.end - span.start, len(text))
        return Place(self.file(path), start, end, span.line, start - text.rfind("\n", 0, start))

    def place_of(self, problem: Problem) -> Place:
        """A problem of a whole file stands at its start, and one of no file at that of rulebook.yaml."""
        if problem.span:
            return self.place(problem.span)
        path = self._path_named(problem.file) if problem.file else self.folder / MANIFEST
        return Place(self.file(path), 0, 0, problem.line or 1, 1)

    def _read(self, path: Path, name: str) -> bytes:
        path = self._paths[name] = path.resolve()
        text = self.unsaved.get(path)
        return read_file(path, name) if text is None else text.encode(errors="replace")

    def _path_named(self, name: str) -> Path:
        """A file that no version lists was never read, and is found from its rulebook.yaml."""
        if name in self._paths:
            return self._paths[name]
        books = [each.removesuffix(MANIFEST) for each in self._paths if each.endswith(f"/{MANIFEST}")]
        book = max((each for each in books if name.startswith(each)), key=len, default=None)
        return (
            self._paths[book + MANIFEST].parent / name.removeprefix(book)
            if book
            else Path(os.path.abspath(name))
        )


def _contents(book: Book) -> object:
    return [(each.folder, each.files, each.problems) for each in book.family]
