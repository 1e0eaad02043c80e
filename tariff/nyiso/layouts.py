"""The published layouts that an input's `reader` can name. Importing this loads no heavy library."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tariff_engine.problems import Problem, listing, raise_if_any, suggest
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.value_types import TEXT, Type, parse_type

if TYPE_CHECKING:
    from tariff_engine.calendars import Calendar
    from tariff_engine.program import Program
    from tariff_engine.tables.raw import RawTable


@dataclass(frozen=True)
class Layout:
    """`read` turns a file's `fields` into the columns that the layout `gives`."""

    fields: tuple[Column, ...]  # found by their `headers` alone
    gives: Mapping[str, Type]
    read: Callable[[RawTable, Calendar], RawTable]
    time_zone: str
    own_names: str  # a pattern in the names of such files
    other_names: str  # a pattern in the names of other files that have the same headings
    others_are: str

    def is_named(self, file: str) -> bool:
        return bool(re.search(self.own_names, file.rpartition("/")[2], re.IGNORECASE))

    def is_other(self, file: str) -> bool:
        """Judged by the innermost name that says either: the file's, then its zip's or folder's."""
        for name in reversed(file.split("/")):
            if re.search(self.other_names, name, re.IGNORECASE):
                return True
            if self.is_named(name):
                break
        return False


def _read_hourly(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.nyiso.hourly import with_hours

    return with_hours(raw, calendar)


_PRICE = parse_type("USD/MWh")

LAYOUTS: Mapping[str, Layout] = {
    "nyiso/day-ahead-prices": Layout(
        fields=(
            Column("stamp", TEXT, headers=("Time Stamp",)),
            Column("zone", TEXT, optional=True, headers=("Time Zone",)),
            Column("location", TEXT, headers=("Name",)),
            Column("ptid", TEXT, headers=("PTID",)),
            Column("lbmp", _PRICE, headers=("LBMP ($/MWHr)",)),
            Column("losses", _PRICE, headers=("Marginal Cost Losses ($/MWHr)",)),
            Column(
                "posted_congestion",
                _PRICE,
                # Before mid-2016 the last heading is cut short.
                headers=("Marginal Cost Congestion ($/MWHr)", "Marginal Cost Congestion ($/MWH"),
            ),
        ),
        gives={"location": TEXT, "hour": Type("hour"), "ptid": TEXT}
        | dict.fromkeys(("lbmp", "losses", "posted_congestion"), _PRICE),
        read=_read_hourly,
        time_zone="America/New_York",
        own_names="damlbmp",
        other_names=r"(rt[cd]?|ham)[-_ ]?lbmp|real[-_ ]?time|(?<![a-z])rt[cdm]?(?![a-z])",
        others_are="real-time prices, not day-ahead",
    ),
}


def check_readers(program: Program) -> None:
    """Refuse an input whose `reader` is unknown, or does not give the columns that the input lists."""
    raise_if_any(
        Problem(cause, remedy, schema.span)
        for schema in program.schemas.values()
        if schema.reader
        for cause, remedy in _misfits(schema, schema.reader, program.calendar)
    )


def _misfits(schema: Schema, reader: str, calendar: Calendar) -> Iterator[tuple[str, str]]:
    if reader not in LAYOUTS:
        yield f"there is no reader `{reader}`", suggest(reader, LAYOUTS, f"Use {listing(LAYOUTS, 'or')}.")
        return
    layout = LAYOUTS[reader]
    if calendar.time_zone != layout.time_zone:
        cause = f"`{reader}` reads times in {layout.time_zone}, but this rulebook is in {calendar.time_zone}"
        yield cause, f"Write `time_zone: {layout.time_zone}`."
    for name, column in schema.columns.items():
        given = layout.gives.get(name)
        if given is None and not column.optional:
            remedy = suggest(name, layout.gives, f"It gives {listing(layout.gives)}.")
            yield f"`{reader}` gives no column `{name}`", remedy
        elif given and not (given.matches(column.type) and given.unit.scale == column.type.unit.scale):
            yield f"`{reader}` gives `{name}` as {given}, not {column.type}", f"Give it the type {given}."
