"""What a run warns of, beyond what reading and settling do."""

from __future__ import annotations

from collections.abc import Iterator

from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.name_clashes import declared_names
from tariff_engine.settlement.outputs import Settlement
from tariff_engine.support.problems import listing
from tariff_engine.tables.table import Dataset
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, Period

_MOST_KEYS = 3


def shared_names(book: Book) -> Iterator[str]:
    """So that nobody takes a name of their own for a change to the imported rule."""
    for name in sorted(declared_names(book)):
        if owner := next((each for each in book.family if name in each.renamed), None):
            yield f"`{name}` does not change the one in {owner.name}, here called `{owner.renamed[name]}`"


def cut_periods(settled: Settlement, calendar: Calendar, period: Period | None) -> Iterator[str]:
    if period is None:
        return
    cut: dict[str, dict[str, None]] = {}
    for name, result in settled.results.items():
        for index, keys in zip(result.rule.indices, result.keys, strict=True):
            grain = index.type.grain if index.type.is_time else grains.TIME
            for edge in grain.within(calendar, period) if grain.spans_days else ():
                first, last = grains.DAY.first(calendar, grain, edge), grains.DAY.last(calendar, grain, edge)
                if (first < period.first or last > period.last) and (keys == edge).any():
                    cut.setdefault(grain.label(calendar, edge), {})[name] = None
    for label, names in cut.items():
        yield f"the period {period} covers only part of {label}, which has a row in {listing(names)}"


def undated_bills(book: Book, settled: Settlement, dataset: Dataset, period: Period | None) -> Iterator[str]:
    """Billed amounts that a stated period does not select, so that two runs would each hold them."""
    if period is None or dataset.span() is not None:
        return
    for name, result in settled.results.items():
        entry = book.manifest.outputs.get(name)
        if entry and entry.role == "billed" and not any(index.type.is_time for index in result.rule.indices):
            yield (
                f"`{name}` has no dates, so it holds all the rows given, whatever the period. "
                "Do not add it to a run of the same rows for another period"
            )


def flagged_outputs(book: Book, settled: Settlement, dataset: Dataset) -> Iterator[str]:
    """Each output that the rulebook marks with `warn`, if it has rows."""
    for name, result in settled.results.items():
        entry, rows = book.manifest.outputs.get(name), len(result.values)
        if entry and entry.warn and rows:
            columns = [
                [dataset.show(code, index.type) for code in codes[:_MOST_KEYS].tolist()]
                for index, codes in zip(result.rule.indices, result.keys, strict=True)
            ]
            keys = "; ".join(map(", ".join, zip(*columns, strict=True)))
            more = f"; and {rows - _MOST_KEYS:,} more" if rows > _MOST_KEYS else ""
            yield f"{entry.title or name}{keys and ': '}{keys}{more} ({name}.csv)"
