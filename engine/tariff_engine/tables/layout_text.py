"""A layout in words, for `show` and for tracing a value to its column."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from tariff_engine.support.problems import listing
from tariff_engine.tables.layouts import Filling, LayoutEntry, Place

_PARTS = {
    "": "{}",
    "date": "the day in {}",
    "beginning": "beginning at {}",
    "ending": "ending at {}",
    "hour_beginning": "the hour beginning at {}",
    "hour_ending": "the hour ending at {}",
    "interval": "the interval numbered in {}",
    "repeated": "the repeated hour flagged in {}",
    "zone_column": "the zone in {}",
    "sign_column": "the sign in {}",
}


def layout_lines(layout: LayoutEntry) -> list[str]:
    records = layout.records
    facts = (
        (layout.about, layout.about),
        (layout.files, f"files named {_any(layout.files)}"),
        (layout.sheets, f"sheets named {_any(layout.sheets)}"),
        *((True, f"tables with the heading `{heading}`") for heading in layout.with_),
        (layout.without, f"tables without the heading {_any(layout.without)}"),
        (
            records,
            records and f"headings in {_any(records.headings)} rows, data in {_any(records.data)} rows",
        ),
        (records and records.trailer, records and f"the last row is {_any(records.trailer)}"),
        (records and records.count, "the last row counts the rows of data"),
        (layout.until, f"a table ends at `{layout.until}`"),
        (layout.units_row, "a row of units stands under the headings"),
        *((True, f"only rows where `{name}` is {_any(each)}") for name, each in layout.only.items()),
        *((True, f"no rows where `{name}` is {_any(each)}") for name, each in layout.skip.items()),
        (layout.across, f"a row for each cell under {_any(layout.across)}"),
        (layout.dates, f"dates are {layout.dates}"),
        (layout.decimal, f"numbers have a decimal {layout.decimal}"),
        *((True, f"{name}: {', '.join(_filling(each))}") for name, each in layout.columns.items()),
    )
    return [text for stated, text in facts if stated and text]


def place_text(place: Place) -> str:
    if place.heading:
        return _any(place.heading)
    if place.across:
        return f"the {place.across} of each column across"
    if place.value is not None:
        return f"the layout's value `{place.value}`"
    if place.title is not None:
        return f"the title `{place.title}`"
    return f"the file's name `{place.file_name}`" if place.file_name else f"the sheet's name `{place.sheet}`"


def _filling(filling: Filling) -> Iterator[str]:
    for name, place in filling.places():
        yield _PARTS[name].format(place_text(place)) + " if there is one" * place.optional
        yield from (f"reading `{old}` as `{new}`" for old, new in place.replace.items())
    facts = (
        (filling.zone, f"in {filling.zone}"),
        (filling.repeated_mark, f"the repeated hour marked {_any(filling.repeated_mark)}"),
        (filling.counted, "counted from midnight"),
        (filling.positive, f"positive if {_any(filling.positive)}"),
        (filling.negative, f"negative if {_any(filling.negative)}"),
        (filling.reverse_sign, "with its sign reversed"),
        (filling.unit, f"in {filling.unit}"),
    )
    yield from (text for stated, text in facts if stated)


def _any(texts: Iterable[str]) -> str:
    shown = [f"`{text}`" for text in texts]
    return listing(shown, "or") if shown else ""
