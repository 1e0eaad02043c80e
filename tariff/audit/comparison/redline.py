"""Which versions to set side by side, so that no edit goes unseen."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from tariff.audit.comparison.records import Fact, manifest_facts
from tariff_engine.analysis.comparison.changes import Change, compare
from tariff_engine.analysis.comparison.records import CHANGED, NOTES_ONLY, SAME
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import in_filing_order
from tariff_engine.support.problems import listing


@dataclass
class Redline:
    """Changes by the heading that says where they are. One that later versions inherit is given once."""

    known_on: date | None = None
    sections: dict[str, list[Change]] = field(default_factory=dict)
    facts: list[Fact] = field(default_factory=list)
    _seen: set[Change] = field(default_factory=set)

    def add_versions(self, heading: str, old: Book, old_id: str, new: Book, new_id: str) -> None:
        self._add(heading, compare(self._link(old, old_id), self._link(new, new_id)))

    def add_settings(self, book: Book, version: str | None, settings: Mapping[str, str]) -> None:
        ordered = [each for each in in_filing_order(book) if each.status != "proposed"] or in_filing_order(
            book
        )
        for each in [version] if version else [each.id for each in ordered]:
            plain = self._link(book, each)
            if present := {name: text for name, text in settings.items() if name in plain.rules}:
                changes = compare(plain, self._link(book, each, present))
                self._add(f"Set in version {each}", [c for c in changes if c.verdict != SAME])

    def add_books(self, old: Book, new: Book, prefix: str = "") -> None:
        """Every version of both, their manifests, and the same for what they import."""
        self.add_manifests(old, new, prefix)
        if old.files == new.files:
            return
        before, after = ([version.id for version in in_filing_order(book)] for book in (old, new))
        for at, each in enumerate(after):
            if each in before:
                self.add_versions(f"In {prefix}version {each}", old, each, new, each)
            else:
                book, base = (new, _base(new, at)) if at else (old, before[0])
                self.add_versions(f"New {prefix}version {each}, against {base}", book, base, new, each)
        for at, each in enumerate(before):
            if at and each not in after:
                self.add_versions(f"Without {prefix}version {each}", old, each, old, _base(old, at))

    def add_manifests(self, old: Book, new: Book, prefix: str = "") -> None:
        self.facts += [fact for fact in manifest_facts(old, new, prefix) if fact not in self.facts]
        for name, before, after in _paired_imports(old, new):
            self.add_books(before, after, f"{name} ")

    def overrule(self, differing: Collection[str]) -> None:
        """Results that differ, with no other change to account for them, outweigh "same meaning"."""
        if not all(fact.wording_only for fact in self.facts):
            return
        real = [each for changes in self.sections.values() for each in changes if each.verdict != SAME]
        unexplained = set(differing).difference(*((each.name, *each.downstream) for each in real))
        for changes in self.sections.values():
            for at, each in enumerate(changes):
                reached = sorted(unexplained.intersection((each.name, *each.downstream)))
                if reached and each.reason != NOTES_ONLY:
                    reason = f"the results of {listing(reached)} differ on the data given"
                    changes[at] = replace(each, verdict=CHANGED, reason=reason)

    def _link(self, book: Book, version: str, settings: Mapping[str, str] | None = None) -> Program:
        return link(book, known_on=self.known_on, version=version, settings=settings)

    def _add(self, heading: str, changes: list[Change]) -> None:
        for change in changes:
            if (edit := replace(change, downstream=(), outputs=(), reason="", witness=())) not in self._seen:
                self._seen.add(edit)
                self.sections.setdefault(heading, []).append(change)


def _base(book: Book, position: int) -> str:
    """The version that a later one was written against; a proposal never lies over another."""
    earlier = in_filing_order(book)[:position]
    return ([each for each in earlier if each.status != "proposed"] or earlier)[-1].id


def _paired_imports(old: Book, new: Book) -> Iterator[tuple[str, Book, Book]]:
    """By name; and those that are left by position, as when a copy stands in for a shipped import."""
    before, after = (dict(zip(book.manifest.imports, book.imports, strict=True)) for book in (old, new))
    gone = [book for name, book in before.items() if name not in after]
    for name, book in after.items():
        if name in before or gone:
            yield name, before.get(name) or gone.pop(0), book
