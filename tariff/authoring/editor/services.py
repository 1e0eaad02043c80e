"""The editor services of one rulebook. They read its files and unsaved texts, and write nothing."""

from __future__ import annotations

import os
from pathlib import Path
from threading import RLock

from tariff.authoring.editor import meanings, renaming, vocabulary
from tariff.authoring.editor.drafts import Draft
from tariff.authoring.editor.glossary import Entry, Glossary
from tariff.authoring.editor.results import Completion, Edit, Formula, Hover, Mistake, Place, Token
from tariff.authoring.formatting.equivalence import formatted
from tariff.documents.pages.symbols import symbols_in
from tariff.documents.pages.typesetting import ROOM, typeset
from tariff.storage.library import PathLike, locate, shipped
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.limits import allow_deep_rules, allow_long_numbers
from tariff_engine.support.problems import Problem, Span, TariffError
from tariff_engine.syntax.parser import parse_rules


def editor(rulebook: PathLike) -> Editor:
    """Keep one for each rulebook: it remembers what it has checked."""
    name = os.fspath(rulebook)
    folder = locate(name if isinstance(rulebook, str) else os.path.abspath(name), Path()).resolve()
    allow_deep_rules()
    allow_long_numbers()
    return Editor(Draft(name if isinstance(rulebook, str) and name in shipped() else folder.name, folder))


class Editor:
    """`file` is a path from the rulebook's folder, and `at` an offset into `text(file)`."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._lock = draft, RLock()
        self.words = {kind: list(words) for kind, words in vocabulary.words().items()}

    def edit(self, file: PathLike, text: str | None) -> None:
        """`text` stands in for the file from now on. With None, the file is read again."""
        with self._lock:
            if text is None:
                self._draft.unsaved.pop(self._draft.path(file), None)
            else:
                self._draft.unsaved[self._draft.path(file)] = text

    def text(self, file: PathLike) -> str:
        """As the rules are read: with plain line ends and spaces, and accents joined to their letters."""
        with self._lock:
            return self._draft.source(file).text

    def book(self) -> Book:
        """For the rest of the package, which may link the unsaved texts."""
        with self._lock:
            state = self._draft.state()
            if state.book is None:
                raise TariffError(*state.problems)
            return state.book

    def errors(self) -> list[Mistake]:
        """All that `check` would report."""
        with self._lock:
            return [
                Mistake(
                    self._draft.place_of(each),
                    each.cause,
                    each.remedy,
                    (*(f"{span.text}: {label}" for span, label in each.labels), *each.notes),
                )
                for each in self._draft.state().problems
            ]

    def complete(self, file: PathLike, at: int) -> list[Completion]:
        with self._lock:
            glossary, source = self._glossary(), self._draft.source(file)
            return meanings.completions(glossary, source, min(max(at, 0), len(source.text)))

    def hover(self, file: PathLike, at: int) -> Hover | None:
        with self._lock:
            word, entry = self._meaning(file, at)
            if not (word and entry):
                return None
            return Hover(
                self._draft.place(word), entry.heading, entry.about, entry.citations, entry.assumptions
            )

    def definition(self, file: PathLike, at: int) -> list[Place]:
        """Where the name is declared, in each version that words it."""
        with self._lock:
            _, entry = self._meaning(file, at)
            return [self._draft.place(span) for span in entry.spans] if entry else []

    def rename(self, file: PathLike, at: int, new: str) -> list[Edit]:
        """The edits to make, in the order of files and places. Raises `TariffError` where it is unsafe."""
        with self._lock:
            self._draft.state()
            source = self._draft.source(file)
            if not (word := meanings.word_at(source, at)):
                raise TariffError(
                    Problem("there is no name here", "Put the cursor on one.", file=source.name)
                )
            return renaming.rename(self._draft, word, new)

    def formula(self, file: PathLike, at: int, room: int = ROOM) -> Formula | None:
        """The declaration at a place, or the one that a description there belongs to, typeset as on pages."""
        with self._lock:
            program, source = self._draft.state().program, self._draft.source(file)
            if not source.name.endswith(".tariff"):
                return None
            code = vocabulary.code_only(source.text)
            line = source.text.rfind("\n", 0, at) + 1
            if source.text[line:].lstrip(" \t").startswith("##"):
                at = len(code) - len(code[line:].lstrip())
            try:
                earlier = [each for each in parse_rules(source)[0] if each.span.start <= at]
            except TariffError:
                return None
            if not earlier or earlier[-1].kind == "unreadable":
                return None
            declared, symbols = earlier[-1], None
            if program and (rule := program.rules.get(declared.name.name)):
                checked = (part.declaration for part in rule.parts if part.declaration.span == declared.span)
                symbols = symbols_in(program, next(checked, declared))
            place = self._draft.place(declared.span)
            return Formula(declared.name.name, declared.kind, place, typeset(declared, None, room, symbols))

    def tokens(self, file: PathLike) -> list[Token]:
        return list(vocabulary.tokens(self.text(file)))

    def formatted(self, file: PathLike) -> str:
        with self._lock:
            return formatted(self._draft.source(file))

    def _glossary(self) -> Glossary:
        return Glossary(self._draft.last_book(), self._draft.memory)

    def _meaning(self, file: PathLike, at: int) -> tuple[Span | None, Entry | None]:
        glossary = self._glossary()
        word = meanings.word_at(self._draft.source(file), at)
        return word, meanings.meaning(glossary, word) if word else None
