"""The readers that an input can name, and the columns that each gives. Checking rules needs only this."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from tariff.inputs.layouts.shipped import SHIPPED
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Problem, listing, raise_if_any, suggest
from tariff_engine.tables.schema import Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type, parse_type

_TIME_ZONE = "America/New_York"

GIVES: Mapping[str, Mapping[str, Type]] = {
    name: {column: parse_type(of) for column, of in reader.gives.items()}
    for name, reader in SHIPPED.readers.items()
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
    if reader not in GIVES:
        yield f"there is no reader `{reader}`", suggest(reader, GIVES, f"Use {listing(GIVES, 'or')}.")
        return
    gives = GIVES[reader]
    if calendar.time_zone != _TIME_ZONE:
        cause = f"`{reader}` reads times in {_TIME_ZONE}, but this rulebook is in {calendar.time_zone}"
        yield cause, f"Write `time_zone: {_TIME_ZONE}`."
    for name, column in schema.columns.items():
        given = gives.get(name)
        if given is None and not column.optional:
            remedy = suggest(name, gives, f"It gives {listing(gives)}.")
            yield f"`{reader}` gives no column `{name}`", remedy
        elif given and not (given.matches(column.type) and given.unit.scale == column.type.unit.scale):
            yield f"`{reader}` gives `{name}` as {given}, not {column.type}", f"Give it the type {given}."
