"""The `isolf` files: the hourly load forecast, for about six days from the file's date."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tariff.inputs.layouts.layout import STAMP, TIME_ZONE, Layout
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.types import Type, parse_type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar

_POWER = parse_type("MW")
# The zones are not read, but their headings mark a file that has been renamed.
_ZONES = (
    "Capitl",
    "Centrl",
    "Dunwod",
    "Genese",
    "Hud Vl",
    "Longil",
    "Mhk Vl",
    "Millwd",
    "N.Y.C.",
    "North",
    "West",
)


def _read(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.postings import with_posting_day

    return with_posting_day(raw, calendar)


LOAD_FORECAST = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("load", _POWER, headers=("NYISO",)),
        *(Column(zone, _POWER, optional=True, headers=(zone,)) for zone in _ZONES),
    ),
    gives={"posted_on": Type(grains.DAY.name), "hour": Type(grains.HOUR.name), "load": _POWER},
    read=_read,
    own_names="isolf",
    short_rows_lack="load",
    marks=("load", *_ZONES),
)
