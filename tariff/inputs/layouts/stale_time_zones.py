"""Load files of 2005 to March 2009, whose `Time Zone` changes hours after the clocks do."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from datetime import date

from tariff.inputs.layouts.stamps import distinct_stamps
from tariff_engine.tables.distinct import distinct, matching, spread
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_number
from tariff_engine.values.cell_error import CellError

_DAYS = range(day_number(date(2005, 1, 1)), day_number(date(2009, 4, 1)))


def without_stale_time_zones(raw: RawTable, calendar: Calendar) -> RawTable:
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
    return replace(raw, columns={**raw.columns, "time_zone": spread(zones, codes)})
