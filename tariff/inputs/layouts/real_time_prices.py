"""The `rtlbmp` (hourly) and `realtime` (interval) files. Both have the headings of day-ahead prices."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from tariff.inputs.layouts.day_ahead_prices import DAY_AHEAD_PRICES
from tariff.inputs.layouts.layout import DAY_AHEAD_NAMES
from tariff_engine.values import grains
from tariff_engine.values.types import Type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar

_HOURLY = r"rt[-_ ]?lbmp"
_INTERVALS = r"realtime[-_ ]?(zone|gen)"
_AHEAD = rf"(dam?|ham|rtc)[-_ ]?lbmp|(?<![a-z])(rtc|ham)(?![a-z])|(hour|look)[-_ ]?ahead|{DAY_AHEAD_NAMES}"


def _read_intervals(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.dispatch_intervals import with_intervals

    return with_intervals(raw, calendar)


REAL_TIME_PRICES = replace(
    DAY_AHEAD_PRICES,
    own_names=_HOURLY,
    other_names=f"{_AHEAD}|{_INTERVALS}",
    others_are="other prices than hourly real-time ones",
)

REAL_TIME_INTERVALS = replace(
    DAY_AHEAD_PRICES,
    gives={**DAY_AHEAD_PRICES.gives, "interval_end": Type(grains.TIME.name)},
    read=_read_intervals,
    own_names=_INTERVALS,
    other_names=f"{_AHEAD}|{_HOURLY}",
    others_are="other prices than those of real-time intervals",
)
