"""The `isolf` files: the hourly load forecast, for about six days from the file's date."""

from __future__ import annotations

from tariff.inputs.layouts.headings import STAMP, TIME_ZONE
from tariff.inputs.layouts.postings import with_posting_day
from tariff.inputs.layouts.readers import GIVES, POWER
from tariff.inputs.recognition.forms import Layout
from tariff_engine.tables.schema import Column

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


LOAD_FORECAST = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("load", POWER, headers=("NYISO",)),
        *(Column(zone, POWER, optional=True, headers=(zone,)) for zone in _ZONES),
    ),
    gives=GIVES["nyiso/load-forecast"],
    stamps=("stamp",),
    read=with_posting_day,
    own_names="isolf",
    short_rows_lack="load",
    marks=("load", *_ZONES),
)
