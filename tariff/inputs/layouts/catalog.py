"""The published layouts that an input's `reader` can name. Importing this loads no heavy library."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from tariff.inputs.layouts.day_ahead_prices import DAY_AHEAD_PRICES
from tariff.inputs.layouts.gridstatus_prices import with_gridstatus
from tariff.inputs.layouts.integrated_load import INTEGRATED_LOAD
from tariff.inputs.layouts.layout import Layout
from tariff.inputs.layouts.limiting_constraints import DAY_AHEAD_CONSTRAINTS, REAL_TIME_CONSTRAINTS
from tariff.inputs.layouts.load_forecast import LOAD_FORECAST
from tariff.inputs.layouts.real_time_prices import REAL_TIME_INTERVALS, REAL_TIME_PRICES
from tariff.inputs.layouts.tcc_awards import TCC_AWARDS
from tariff_engine.support.problems import Problem, listing, raise_if_any, suggest
from tariff_engine.tables.schema import Schema

if TYPE_CHECKING:
    from tariff_engine.core.program import Program
    from tariff_engine.values.calendars import Calendar

LAYOUTS: Mapping[str, Layout] = {
    "nyiso/day-ahead-prices": with_gridstatus(DAY_AHEAD_PRICES, "DAY_AHEAD_HOURLY"),
    "nyiso/real-time-prices": with_gridstatus(REAL_TIME_PRICES, "REAL_TIME_HOURLY"),
    "nyiso/real-time-intervals": with_gridstatus(REAL_TIME_INTERVALS, "REAL_TIME_5_MIN", "Interval End"),
    "nyiso/integrated-load": INTEGRATED_LOAD,
    "nyiso/load-forecast": LOAD_FORECAST,
    "nyiso/day-ahead-constraints": DAY_AHEAD_CONSTRAINTS,
    "nyiso/real-time-constraints": REAL_TIME_CONSTRAINTS,
    "nyiso/tcc-awards": TCC_AWARDS,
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
