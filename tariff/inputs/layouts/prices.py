"""The price files, which share their headings: `damlbmp`, hourly `rtlbmp`, and `realtime` by interval."""

from __future__ import annotations

import re
from dataclasses import replace

from tariff.inputs.files.delimited import Delimited
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.layouts.headings import DAY_AHEAD_NAMES, REAL_TIME_NAMES, STAMP, TIME_ZONE
from tariff.inputs.layouts.hourly import with_hours
from tariff.inputs.layouts.intervals import with_intervals
from tariff.inputs.layouts.readers import GIVES, PRICE
from tariff.inputs.recognition.forms import Layout, Match
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.schema import Column
from tariff_engine.values.types import TEXT

_QUOTED_AS_REAL_TIME = re.compile(rb'"Time Stamp",.*\(\$/MWHr\)"\r?\n"[0-9/]+ [0-9]+:00","[^"]+",[0-9]')


def _check_is_day_ahead(sheet: Sheet, match: Match) -> None:
    """Nothing but its quotation marks betrays an hourly real-time file that has lost its name."""
    says_so = re.search(f"damlbmp|{DAY_AHEAD_NAMES}", sheet.name, re.IGNORECASE)
    if not says_so and isinstance(sheet, Delimited) and sheet.starts_with(_QUOTED_AS_REAL_TIME):
        cause = "these may be real-time prices: NYISO puts quotation marks like these in its `rtlbmp` files"
        remedy = "Put `damlbmp` in the file's name if they are day-ahead, or `rtlbmp` if they are real-time."
        raise TariffError(Problem(cause, remedy, file=sheet.name, line=match.heading.line))


DAY_AHEAD_PRICES = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("location", TEXT, headers=("Name",)),
        Column("ptid", TEXT, headers=("PTID",)),
        Column("lbmp", PRICE, headers=("LBMP ($/MWHr)",)),
        Column("losses", PRICE, headers=("Marginal Cost Losses ($/MWHr)",)),
        Column(
            "posted_congestion",
            PRICE,
            # Before mid-2016 the last heading is cut short.
            headers=("Marginal Cost Congestion ($/MWHr)", "Marginal Cost Congestion ($/MWH"),
        ),
    ),
    gives=GIVES["nyiso/day-ahead-prices"],
    read=with_hours,
    stamps=("stamp",),
    ids=("ptid",),
    check=_check_is_day_ahead,
    own_names="damlbmp",
    other_names=rf"(rt[cd]?|ham)[-_ ]?lbmp|{REAL_TIME_NAMES}",
    others_are="real-time prices, not day-ahead",
)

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
