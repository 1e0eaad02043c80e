"""The `rtlbmp` (hourly) and `realtime` (interval) files. Both have the headings of day-ahead prices."""

from __future__ import annotations

from dataclasses import replace

from tariff.inputs.layouts.day_ahead_prices import DAY_AHEAD_PRICES
from tariff.inputs.layouts.dispatch_intervals import with_intervals
from tariff.inputs.layouts.headings import DAY_AHEAD_NAMES
from tariff.inputs.layouts.readers import GIVES

_HOURLY = r"rt[-_ ]?lbmp"
_INTERVALS = r"realtime[-_ ]?(zone|gen)"
_AHEAD = rf"(dam?|ham|rtc)[-_ ]?lbmp|(?<![a-z])(rtc|ham)(?![a-z])|(hour|look)[-_ ]?ahead|{DAY_AHEAD_NAMES}"


REAL_TIME_PRICES = replace(
    DAY_AHEAD_PRICES,
    check=None,
    own_names=_HOURLY,
    other_names=f"{_AHEAD}|{_INTERVALS}",
    others_are="other prices than hourly real-time ones",
)

REAL_TIME_INTERVALS = replace(
    DAY_AHEAD_PRICES,
    gives=GIVES["nyiso/real-time-intervals"],
    read=with_intervals,
    check=None,
    own_names=_INTERVALS,
    other_names=f"{_AHEAD}|{_HOURLY}",
    others_are="other prices than those of real-time intervals",
)
