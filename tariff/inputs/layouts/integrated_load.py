"""The `palIntegrated` files: each zone's actual load, by the hour."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np

from tariff.inputs.layouts.readers import GIVES
from tariff.inputs.layouts.stamps import distinct_stamps
from tariff_engine.tables.cells import parse_value
from tariff_engine.tables.distinct import distinct, matching, spread
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_number
from tariff_engine.values.cell_error import CellError, quoted

_OTHER_DAYS = "Keep to other days with --from and --to, or use a copy that has only the row that you trust."
_LOAD = GIVES["nyiso/integrated-load"]["load_mwh"]
# In these files `Time Zone` changes hours after the clocks do.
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
    return raw.with_columns({"time_zone": spread(zones, codes)})


def with_disputed_loads(raw: RawTable, calendar: Calendar) -> RawTable:
    """NYISO has posted hours with two loads. Either would be a guess, so one row stays, and is in doubt."""
    zones, codes = distinct(raw.columns["zone"])
    keys = raw.columns["hour"] * len(zones) + codes
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    firsts = firsts[groups]
    kept, doubts = np.ones(len(keys), dtype=bool), {}
    for row in np.flatnonzero(firsts != np.arange(len(keys))).tolist():
        one, other = (raw.columns["load_mwh"][at].as_py().strip() for at in (firsts[row], row))
        with suppress(CellError):  # reported when the column is read
            if parse_value(one, _LOAD, calendar) != parse_value(other, _LOAD, calendar):
                hour = grains.HOUR.label(calendar, int(raw.columns["hour"][row]))
                cause = (
                    f"the file has two rows for {quoted(zones[codes[row]].as_py())} at {hour}: "
                    f"the load is {one} here, but {other} at line {raw.lines[row]}"
                )
                kept[row], doubts[int(raw.lines[firsts[row]])] = False, (cause, _OTHER_DAYS)
    return replace(raw.only(kept), doubts=doubts)
