"""The `damlbmp` files: day-ahead prices of zones or generators."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tariff.inputs.layouts.layout import PRICE, REAL_TIME_NAMES, STAMP, TIME_ZONE, Layout
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.types import TEXT, Type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar


def _read(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.hourly import with_hours

    return with_hours(raw, calendar)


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
    gives={"location": TEXT, "hour": Type(grains.HOUR.name), "ptid": TEXT}
    | dict.fromkeys(("lbmp", "losses", "posted_congestion"), PRICE),
    read=_read,
    own_names="damlbmp",
    other_names=rf"(rt[cd]?|ham)[-_ ]?lbmp|{REAL_TIME_NAMES}",
    others_are="real-time prices, not day-ahead",
)
