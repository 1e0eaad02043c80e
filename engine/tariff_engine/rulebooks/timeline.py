"""Which versions are in force on which days, as known on a given day.

A rulebook's first version holds all its rules. Each later one is a layer of changes, which applies from its
effective date; layers apply in the order they were filed, so a retroactive filing lies over an earlier one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.manifest import Version
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.values.calendars import Period, day_date, day_number

Layers = tuple[tuple[Book, tuple[Version, ...]], ...]


@dataclass(frozen=True)
class Stretch:
    """Days, both ends included and None for an open end, over which the same versions are in force."""

    first: int | None
    last: int | None
    layers: Layers

    @property
    def versions(self) -> tuple[tuple[Book, Version], ...]:
        """The latest version in force of each book."""
        return tuple((book, versions[-1]) for book, versions in self.layers)

    @property
    def wordings(self) -> dict[str, tuple[str, str]]:
        """Each name in force, with the book and version that last worded it."""
        last = {
            declared.name.name: declared
            for book, versions in self.layers
            for version in versions
            for declared in book.declarations[version.id]
        }
        return {name: (each.book, each.version) for name, each in last.items() if each.kind != "repeal"}

    def overlaps(self, period: Period) -> bool:
        return period.overlaps(self.first, self.last)

    @property
    def days(self) -> str:
        ends = [
            f"{word} {day_date(day)}"
            for word, day in (("from", self.first), ("to", self.last))
            if day is not None
        ]
        return " ".join(ends) or "on any day"


def version_records(stretches: Sequence[Stretch]) -> dict[tuple[str, str], dict[str, Any]]:
    """Each version that has a layer on some day, by the book and version that a declaration names."""
    layered = {(b.name, v.id): (b, v) for each in stretches for b, versions in each.layers for v in versions}
    return {key: book.version_record(version) for key, (book, version) in layered.items()}


def in_filing_order(book: Book) -> list[Version]:
    """Oldest first: an undated original, filings by date, then proposals. Ties keep the manifest's order.

    A proposal that a filing `amends` is the original.
    """
    versions = book.manifest.versions
    amended = {v.amends for v in versions} & {v.id for v in versions if v.status == "proposed"}
    return sorted(versions, key=lambda v: (v.id not in amended, v.status == "proposed", v.filed or date.min))


def in_force_on(book: Book, day: date, known_on: date | None) -> tuple[Version, ...]:
    """The book's own layers. On a day that none covers, a new filing would lie on the original alone."""
    return _in_force(book, _known(book, known_on), day) or (in_filing_order(book)[0],)


def find_version(book: Book, wanted: str) -> Version:
    ids = [version.id for version in book.manifest.versions]
    if wanted not in ids:
        remedy = f"{suggest(wanted, ids)} Its versions are {listing(ids)}.".strip()
        raise TariffError(Problem(f"{book.name} has no version `{wanted}`", remedy))
    return book.manifest.versions[ids.index(wanted)]


def timeline(
    book: Book, known_on: date | None = None, version: str | None = None, up_to: str | None = None
) -> tuple[Stretch, ...]:
    """With `version`, the book is held at that version on every day; its imports still follow their dates.

    With `up_to`, the book follows its dates as if nothing had been filed after that version.
    """
    known = {member: _known(member, known_on) for member in book.family}
    held = _layers_of(book, find_version(book, version)) if version is not None else None
    if held:
        del known[book]
    dated = [each for versions in known.values() for each in versions]
    starts = {day_number(each.effective_from) for each in dated if each.effective_from}
    starts |= {day_number(each.effective_to) + 1 for each in dated if each.effective_to}
    stretches: list[Stretch] = []
    edges = sorted(starts)
    for first, following in zip([None, *edges], [*edges, None], strict=True):
        day = date.min if first is None else day_date(first)
        layers = tuple((member, _in_force(member, versions, day)) for member, versions in known.items())
        layers += ((book, held),) if held else ()
        if up_to is not None and not held and layers[-1][1]:
            layers = (*layers[:-1], (book, _up_to(book, known[book], find_version(book, up_to), day)))
        if all(versions for _, versions in layers):
            stretches.append(Stretch(first, None if following is None else following - 1, layers))
    return tuple(stretches)


def _known(book: Book, known_on: date | None) -> list[Version]:
    """A proposal takes part only as the original."""
    ordered = in_filing_order(book)
    versions = [ordered[0], *(version for version in ordered[1:] if version.status != "proposed")]
    return [version for version in versions if known_on is None or (version.filed or date.min) <= known_on]


def _covers(version: Version, day: date) -> bool:
    return (version.effective_from or date.min) <= day <= (version.effective_to or date.max)


def _in_force(book: Book, known: Sequence[Version], day: date) -> tuple[Version, ...]:
    covering = [version for version in known if _covers(version, day)]
    return tuple(dict.fromkeys([in_filing_order(book)[0], *covering])) if covering else ()


def _up_to(book: Book, known: Sequence[Version], last: Version, day: date) -> tuple[Version, ...]:
    """A proposal applies on every day. Where only later filings cover the day, the original stands."""
    ordered = in_filing_order(book)
    kept = [each for each in known if ordered.index(each) <= ordered.index(last)]
    return _in_force(book, [*kept, last] if last.status == "proposed" else kept, day) or (ordered[0],)


def _layers_of(book: Book, version: Version) -> tuple[Version, ...]:
    """A version as it stood when filed, on its first day; a proposal lies over all that never lapses."""
    ordered = in_filing_order(book)
    earlier = ordered[: ordered.index(version) + 1]
    if any(each.status != "proposed" for each in ordered):
        earlier = [each for each in earlier if each.status != "proposed" or each in (ordered[0], version)]
    return _in_force(
        book, earlier, version.effective_from or (date.max if version.status == "proposed" else date.min)
    )


def uncovered(stretches: Sequence[Stretch], period: Period) -> Period | None:
    """The first run of days in the period on which no version is in force."""
    day = period.first
    for stretch in stretches:
        if stretch.overlaps(Period(day, period.last)):
            if stretch.first is not None and stretch.first > day:
                return Period(day, stretch.first - 1)
            if stretch.last is None or stretch.last >= period.last:
                return None
            day = stretch.last + 1
    return Period(day, period.last)
