"""Mistakes in a layout that show before any file is read."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from tariff_engine.support.problems import Problem, Span, TariffError, listing, suggest
from tariff_engine.tables.layouts import CLOCKS, PLACES, TIME_PARTS, Filling, LayoutEntry, Place
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.cell_error import CellError
from tariff_engine.values.names import fold
from tariff_engine.values.types import parse_type
from tariff_engine.values.zones import zone_named

_Mistake = tuple[tuple[str, ...], str, str]  # the path of a setting, a cause and a remedy
_OF_TIMES = (*TIME_PARTS, "zone", "repeated_mark", "counted")
_OF_NUMBERS = ("sign_column", "positive", "negative", "reverse_sign", "unit")


def layout_problems(
    layout: LayoutEntry, columns: Mapping[str, Column], span: Callable[..., Span]
) -> list[Problem]:
    """`span` finds a setting by its path within the layout."""
    return [Problem(cause, remedy, span(*path)) for path, cause, remedy in _in_layout(layout, columns)]


def _in_layout(layout: LayoutEntry, columns: Mapping[str, Column]) -> Iterator[_Mistake]:
    for name, filling in layout.columns.items():
        if name in columns:
            found = _in_filling(filling, columns[name])
            yield from ((("columns", name, *path), cause, remedy) for path, cause, remedy in found)
        else:
            remedy = suggest(name, columns, f"Its columns are {listing(columns)}.")
            yield ("columns", name), f"the table has no column `{name}`", remedy
    used = {place.across: name for name, each in layout.columns.items() for _, place in each.places()}
    for part in ("heading", "cell"):
        if layout.across and part not in used:
            remedy = f"Write `{{across: {part}}}` for the column that it fills."
            yield ("across",), f"no column takes the {part} of the columns in `across`", remedy
        elif part in used and not layout.across:
            remedy = 'Add a line such as `across: "HE {}"` to the layout.'
            yield ("columns", used[part]), "the layout does not say which headings run across", remedy
    if any(_captures(pattern) > 1 for pattern in layout.across):
        yield ("across",), "a pattern can take only one part", "Write `*` for the others."
    if records := layout.records:
        kinds = [*map(fold, (*records.headings, *records.data, *records.comments, *records.trailer))]
        if len(set(kinds)) < len(kinds):
            yield ("records",), "a type of row is listed twice", "Give each type one meaning."
        if records.count and (_captures(records.count) != 1 or not records.trailer):
            remedy = 'Write it as `trailer: T, count: "{} lines"`.'
            yield ("records", "count"), "`count` needs a `trailer`, and one {} for the number", remedy
        if layout.until:
            yield ("until",), "with `records`, a table ends at the next headings", "Remove `until`."


def _in_filling(filling: Filling, column: Column) -> Iterator[_Mistake]:
    has_clock, is_number = grains.has_clock(column.type.kind), column.type.kind == "number"
    misplaced = [
        ((name,), f"`{name}` is only for {what}, and `{column.name}` is {column.type}", remedy)
        for names, fits, what, remedy in (
            (_OF_TIMES, has_clock, "an hour, interval or time", "Give just the heading."),
            (_OF_NUMBERS, is_number, "a number", "Remove it."),
        )
        for name in names
        if getattr(filling, name) and not fits
    ]
    if misplaced:
        yield from misplaced
        return
    if not (filling.stated or filling.clock):
        remedy = f"Add {listing((f'`{name}`' for name in (CLOCKS if has_clock else PLACES)), 'or')}."
        yield (), f"nothing says where `{column.name}` is in the file", remedy
    for name, place in filling.places():
        path = (name,) if name else ()
        yield from (((*path, *rest), cause, remedy) for rest, cause, remedy in _in_place(place))
        if place.optional and not (column.optional or place.replace or name in ("repeated", "zone_column")):
            remedy = "Make the table's column optional too, or add `replace: {(blank): ...}`."
            yield (*path, "optional"), f"`{column.name}` cannot be blank", remedy
    if has_clock:
        yield from _in_time(filling, column)
    if is_number:
        yield from _in_number(filling, column)


def _in_place(place: Place) -> Iterator[_Mistake]:
    if len(place.stated) != 1:
        remedy = f"Give one of {listing((f'`{name}`' for name in place.stated or PLACES), 'or')}."
        yield (), "a value comes from exactly one place", remedy
    for name in ("title", "file_name", "sheet"):
        if (pattern := getattr(place, name)) is not None and _captures(pattern) != 1:
            remedy = 'Write {} or {date} once, where the value stands, as in "Date: {date} *".'
            yield (name,), "this pattern does not say which part to take", remedy


def _in_time(filling: Filling, column: Column) -> Iterator[_Mistake]:
    given = [*filling.stated[:1], *(name for name in CLOCKS if getattr(filling, name))]
    if len(given) > 1:
        yield (given[1],), f"`{given[0]}` and `{given[1]}` both give the time", "Keep one of them."
    if filling.clock and (filling.replace or filling.optional):
        remedy = f"Write it inside, as `{filling.clock}: {{heading: ..., replace: ...}}`."
        yield (), "`replace` and `optional` belong to one part of a time", remedy
    grain, by_hour = column.type.grain, filling.clock.startswith("hour_")
    if filling.interval and not (by_hour and grain in grains.INTERVALS):
        cause = "`interval` needs `hour_ending` or `hour_beginning`, and a type such as `interval_15min`"
        yield ("interval",), cause, "Add what is lacking, or remove `interval`."
    elif by_hour and not filling.interval and grain is not grains.HOUR:
        remedy = "Add `interval`, or write `beginning` or `ending`."
        yield (filling.clock,), f"an hour does not give `{column.name}`, which is {column.type}", remedy
    if filling.counted and (not filling.date or filling.repeated or filling.zone_column):
        remedy = "Give `date`, and neither `repeated` nor `zone_column`."
        yield ("counted",), "counted hours are told by their day and number alone", remedy
    if filling.zone:
        try:
            zone_named(filling.zone)
        except CellError as error:
            yield ("zone",), error.cause, f"{error.remedy} For a heading, write `zone_column`."


def _in_number(filling: Filling, column: Column) -> Iterator[_Mistake]:
    if filling.sign_column and not (filling.positive and filling.negative):
        remedy = "Add both, as in `positive: Buy, negative: Sell`."
        yield ("sign_column",), "`sign_column` needs the words that are `positive` and `negative`", remedy
    if both := sorted(set(map(fold, filling.positive)) & set(map(fold, filling.negative))):
        yield ("negative",), f"`{both[0]}` is both positive and negative", "Keep it in one list."
    if filling.unit:
        try:
            fits = parse_type(filling.unit).matches(column.type)
        except TariffError:
            fits = False
        if not fits:
            cause = f"`{filling.unit}` is not a unit that converts to {column.type}"
            yield ("unit",), cause, "Give the unit of the file's numbers, such as kWh for a column in MWh."


def _captures(pattern: str) -> int:
    return pattern.count("{}") + pattern.count("{date}")
