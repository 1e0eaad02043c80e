"""Prices as the library gridstatus gives them: `Market` tells their kind, and congestion is sign-flipped."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from tariff.inputs.layouts.layout import PRICE, STAMP, Layout
from tariff_engine.tables.schema import Column
from tariff_engine.values.types import TEXT

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar


def with_gridstatus(posted: Layout, market: str, stamp: str = "Interval Start") -> Layout:
    """`posted`, and gridstatus's layout beside it. `stamp` heads the column that is NYISO's `Time Stamp`."""

    def read(raw: RawTable, calendar: Calendar) -> RawTable:
        from tariff.inputs.layouts.congestion_sign import with_posted_sign

        return posted.read(with_posted_sign(raw, calendar), calendar)

    fields = (
        replace(STAMP, headers=(stamp,)),
        Column("market", TEXT, headers=("Market",)),
        Column("location", TEXT, headers=("Location",)),
        Column("ptid", TEXT, optional=True, headers=("PTID",)),
        Column("lbmp", PRICE, headers=("LMP",)),
        Column("energy", PRICE, headers=("Energy",)),
        Column("congestion", PRICE, headers=("Congestion",)),
        Column("losses", PRICE, headers=("Loss",)),
    )
    other = replace(posted, fields=fields, read=read, marks=("lbmp",), market=market)
    return replace(posted, also=(other,))
