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
from tariff_engine.rulebooks.timeline import Stretch, find_version, in_filing_order
from tariff_engine.support.problems import TariffError, listing
from tariff_engine.values.calendars import day_number


@dataclass
class Redline:
    """Changes by the heading that says where they are. One that later versions inherit is given once."""

    known_on: date | None = None
    every_day: bool = False
    sections: dict[str, list[Change]] = field(default_factory=dict)
    facts: list[Fact] = field(default_factory=list)
    _seen: set[Change] = field(default_factory=set)

    def add_versions(self, heading: str, old: Book, old_id: str, new: Book, new_id: str) -> None:
        self._add(heading, compare(self._link(old, old_id), self._link(new, new_id)))

    def add_filings(self, heading: str, old: Book, old_id: str, new: Book, new_id: str) -> None:
        """Day by day, as they are billed: two versions may start one wording on different days."""
        versions = find_version(old, old_id), find_version(new, new_id)
        known = all((each.filed or date.min) <= (self.known_on or date.max) for each in versions)
        dated = self._by_day(old, old_id, new, new_id) if known else None
        if dated is None or any(each.status == "proposed" for each in versions):
            held = compare(self._link(old, old_id), self._link(new, new_id))
            shown = {each.name for each in held if each.verdict != SAME}
            others = [each for each in dated or () if each.name not in shown and each.verdict != SAME]
            self._add(heading, held + others)
            return
        later = max(reversed(versions), key=lambda each: each.filed or date.min)
        first, last = (day_number(day) if day else None for day in (later.effective_from, later.effective_to))
        own_days = Stretch(first, last, ()).days
        self._add(heading, [replace(each, days="") if each.days == own_days else each for each in dated])

    def add_settings(self, book: Book, version: str | None, settings: Mapping[str, str]) -> None:
        ordered = [each for each in in_filing_order(book) if each.status != "proposed"] or in_filing_order(
            book
        )
        ids = [each.id for each in ordered]
        if version:  # a setting that restates this version still changes the days of earlier ones
            earlier = ids[: ids.index(version)] if version in ids else ids
            ids = [version, *(() if self.every_day else reversed(earlier))]
        for each in ids:
            plain = self._link(book, each)
            if present := {name: text for name, text in settings.items() if name in plain.rules}:
                changes = [c for c in compare(plain, self._link(book, each, present)) if c.verdict != SAME]
                self._add(f"Set in version {each}", changes)
                if version:
                    settings = {n: text for n, text in settings.items() if all(c.name != n for c in changes)}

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
                self.add_filings(f"New {prefix}version {each}, against {base}", book, base, new, each)
        for at, each in enumerate(before):
            if at and each not in after:
                self.add_filings(f"Without {prefix}version {each}", old, each, old, _base(old, at))
        if any(_dates(old, each) != _dates(new, each) for each in after if each in before):
            self._add(f"By the dates of {prefix}versions", self._by_day(old, None, new, None) or [])
        if len(after) > 1:
            self._confirm_rewordings(old, new)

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

    def _confirm_rewordings(self, old: Book, new: Book) -> None:
        """Wordings that agree under each version alone may read another day's version differently."""
        reworded = [
            (changes, at)
            for changes in self.sections.values()
            for at, each in enumerate(changes)
            if each.verdict == SAME and each.old and each.new
        ]
        dated = self._by_day(old, None, new, None) if reworded else None
        doubts = {(each.old, each.new): each for each in dated or () if each.verdict != SAME}
        for changes, at in reworded:
            if doubt := doubts.get((changes[at].old, changes[at].new)):
                changes[at] = replace(doubt, days=changes[at].days)

    def _by_day(self, old: Book, old_id: str | None, new: Book, new_id: str | None) -> list[Change] | None:
        """None if the sides are held at their versions, or one cannot follow its dates."""
        if self.every_day:
            return None
        try:
            before = link(old, known_on=self.known_on, up_to=old_id)
            after = link(new, known_on=self.known_on, up_to=new_id)
        except TariffError:  # as when a proposal rewords a rule that earlier days lack
            return None
        return [each for each in compare(before, after) if each.kind != "calendar" or old_id]

    def _link(self, book: Book, version: str, settings: Mapping[str, str] | None = None) -> Program:
        return link(book, known_on=self.known_on, version=version, settings=settings)

    def _add(self, heading: str, changes: list[Change]) -> None:
        for change in changes:
            if (edit := replace(change, downstream=(), outputs=(), reason="", witness=())) not in self._seen:
                self._seen.add(edit)
                self.sections.setdefault(heading, []).append(change)


def _dates(book: Book, wanted: str) -> tuple[date | None, ...]:
    version = find_version(book, wanted)
    return version.filed, version.effective_from, version.effective_to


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
