"""A rulebook's versions, and the days on which each is in force."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tariff.authoring.catalog import Description
from tariff.storage.library import PathLike, open_book
from tariff_engine.rulebooks import timeline as dates
from tariff_engine.rulebooks.book import Book
from tariff_engine.values.calendars import day_date


def timeline(rulebook: PathLike) -> Description:
    """The tables `stretches`, of days with the same versions in force, and `versions`, imports last.

    A mistake in a formula does not stop it.
    """
    book = open_book(rulebook)
    stretches = dates.timeline(book)
    days = [
        {
            end: None if day is None else str(day_date(day))
            for end, day in (("from", each.first), ("to", each.last))
        }
        for each in stretches
    ]
    versions = [row for member in reversed(book.family) for row in _versions(member, stretches)]
    return Description(
        {"rulebook": book.name, "title": book.manifest.title, "stretches": days, "versions": versions}
    )


def _versions(book: Book, stretches: tuple[dates.Stretch, ...]) -> Iterator[dict[str, Any]]:
    ordered = dates.in_filing_order(book)
    for at, version in enumerate(ordered):
        # A proposal lies over the filings alone, unless there are none.
        has_filings = any(each.status != "proposed" for each in ordered[:at])
        beneath = [v for v in ordered[:at] if v.status != "proposed" or not has_filings]
        yield book.version_record(version) | {
            "title": book.manifest.title,
            "folder": str(book.folder.resolve()),
            "files": list(version.files),
            "follows": beneath[-1].id if beneath else None,
            "changes": [
                each.name.name for each in book.declarations[version.id] if at and each.kind != "source"
            ],
            "in_force": [version in dict(each.layers)[book] for each in stretches],
        }
