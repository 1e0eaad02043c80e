"""The `palIntegrated` files: each zone's actual load, by the hour."""

from __future__ import annotations

from dataclasses import replace

from tariff.inputs.layouts.headings import STAMP, TIME_ZONE
from tariff.inputs.layouts.hourly import with_hours
from tariff.inputs.layouts.readers import ENERGY, GIVES
from tariff.inputs.layouts.stale_time_zones import without_stale_time_zones
from tariff.inputs.recognition.forms import Layout
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import TEXT


def _read(raw: RawTable, calendar: Calendar) -> RawTable:
    raw = with_hours(without_stale_time_zones(raw, calendar), calendar)
    return replace(raw, columns={**raw.columns, "zone": raw.columns["location"]})


INTEGRATED_LOAD = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("location", TEXT, headers=("Name",)),
        Column("ptid", TEXT, optional=True, headers=("PTID",)),
        Column("load_mwh", ENERGY, headers=("Integrated Load",)),
    ),
    gives=GIVES["nyiso/integrated-load"],
    stamps=("stamp",),
    ids=("ptid",),
    read=_read,
    own_names=r"pal[-_ ]?integrated",
    other_names=r"(?<![a-z])pal(?![a-z]|[-_ ]integrated)",
    others_are="five-minute load, not the hourly load of `palIntegrated`",
)
