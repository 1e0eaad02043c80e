"""The `palIntegrated` files: each zone's actual load, by the hour."""

from __future__ import annotations

from contextlib import suppress
from datetime import date

from tariff.inputs.layouts.headings import STAMP, TIME_ZONE
from tariff.inputs.layouts.hourly import with_hours
from tariff.inputs.layouts.readers import ENERGY, GIVES
from tariff.inputs.layouts.stamps import distinct_stamps
from tariff.inputs.recognition.forms import Layout
from tariff_engine.tables.distinct import distinct, matching, spread
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_number
from tariff_engine.values.cell_error import CellError
from tariff_engine.values.types import TEXT

# In these files `Time Zone` changes hours after the clocks do.
_DAYS = range(day_number(date(2005, 1, 1)), day_number(date(2009, 4, 1)))


def _without_stale_time_zones(raw: RawTable, calendar: Calendar) -> RawTable:
    """Blank each zone that outlasts a change of the clocks, so that the stamp and the rows' order decide."""
    if "time_zone" not in raw.columns or not matching(distinct(raw.columns["stamp"])[0], "200[5-9]").any():
        return raw
    stamps, codes = distinct_stamps(raw)
    zones = [zone.strip().upper() for _, zone in stamps]
    repeated: dict[int, list[int]] = {}  # by day, the stamps of the hour that clocks repeat
    stale_days = set()
    for code, (stamp, _) in enumerate(stamps):
        with suppress(CellError):  # reported when the hours are read
            instants = grains.TIME.readings(calendar, stamp)
            day = grains.DAY.containing(calendar, instants[0])
            at_midnight = calendar.local(grains.DAY.start(calendar, day)).tzname()
            if len(instants) > 1:
                repeated.setdefault(day, []).append(code)
            elif day in _DAYS and zones[code] == at_midnight != calendar.local(instants[0]).tzname():
                zones[code] = ""
                stale_days.add(day)
    for day in stale_days & repeated.keys():
        if len({zones[code] for code in repeated[day]}) == 1:  # else someone has corrected them
            for code in repeated[day]:
                zones[code] = ""
    return raw.with_columns({"time_zone": spread(zones, codes)})


def _read(raw: RawTable, calendar: Calendar) -> RawTable:
    raw = with_hours(_without_stale_time_zones(raw, calendar), calendar)
    return raw.with_columns({"zone": raw.columns["location"]})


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
