"""The `palIntegrated` files: each zone's actual load, by the hour."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from tariff.inputs.layouts.layout import STAMP, TIME_ZONE, Layout
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.types import TEXT, Type, parse_type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar

_ENERGY = parse_type("MWh")


def _read(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.hourly import with_hours
    from tariff.inputs.layouts.stale_time_zones import without_stale_time_zones

    raw = with_hours(without_stale_time_zones(raw, calendar), calendar)
    return replace(raw, columns={**raw.columns, "zone": raw.columns["location"]})


INTEGRATED_LOAD = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("location", TEXT, headers=("Name",)),
        Column("ptid", TEXT, optional=True, headers=("PTID",)),
        Column("load_mwh", _ENERGY, headers=("Integrated Load",)),
    ),
    gives={"zone": TEXT, "hour": Type(grains.HOUR.name), "ptid": TEXT, "load_mwh": _ENERGY},
    read=_read,
    own_names=r"pal[-_ ]?integrated",
    other_names=r"(?<![a-z])pal(?![a-z]|[-_ ]integrated)",
    others_are="five-minute load, not the hourly load of `palIntegrated`",
)
