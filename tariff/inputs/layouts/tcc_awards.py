"""A TCC auction round's "Summary of Awards"."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tariff.inputs.layouts.layout import Layout
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.types import TEXT, Type, parse_type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar

_POWER, _DAY = parse_type("MW"), Type(grains.DAY.name)


def _read(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.awards import as_contracts

    return as_contracts(raw, calendar)


TCC_AWARDS = Layout(
    fields=(
        Column("period", TEXT, optional=True, headers=("Period ID",)),
        Column("start", _DAY, headers=("Start Date",)),
        Column("end", _DAY, headers=("End Date",)),
        Column("poi", TEXT, headers=("POI",)),
        Column("poi_name", TEXT, optional=True, headers=("POI Name",)),
        Column("pow", TEXT, headers=("POW",)),
        Column("pow_name", TEXT, optional=True, headers=("POW Name",)),
        Column("kind", TEXT, headers=("Award Type",)),
        Column("mw", _POWER, headers=("TCCs Awarded",)),
        Column("holder", TEXT, optional=True, headers=("Holder", "Market Participant")),
        # Not settled. As the last cell, it shows that a row is whole.
        Column("price", TEXT, optional=True, headers=("MCP ($/TCC-Period Duration)",)),
    ),
    gives=dict.fromkeys(("tcc", "holder", "poi", "pow"), TEXT) | {"mw": _POWER, "start": _DAY, "end": _DAY},
    read=_read,
    marks=("kind", "mw"),
    short_rows_lack="price",
    has_titles=True,
)
