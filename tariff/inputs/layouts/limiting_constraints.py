"""The limiting-constraint files, as in 2003 and today. Today's two markets differ in file name alone."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from tariff.inputs.layouts.layout import DAY_AHEAD_NAMES, PRICE, REAL_TIME_NAMES, STAMP, TIME_ZONE, Layout
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.types import TEXT, Type

if TYPE_CHECKING:
    from tariff_engine.tables.raw import RawTable
    from tariff_engine.values.calendars import Calendar

_UNNAMED = "(none)"
_REAL_TIME_FILES = r"([0-9]|current)limitingconstraints"
_GIVES = {"facility": TEXT, "contingency": TEXT, "ptid": TEXT, "cost": PRICE}


def _read_day_ahead(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.hourly import with_stated_hours

    return _named(with_stated_hours(raw, calendar))


def _read_real_time(raw: RawTable, calendar: Calendar) -> RawTable:
    from tariff.inputs.layouts.intervals import with_times

    return _named(with_times(raw, calendar))


def _named(raw: RawTable) -> RawTable:
    """A constraint such as `ACTIVE DNI` has no facility. Other blanks stay, to be refused."""
    import pyarrow.compute as pc

    facility, contingency = (pc.cast(raw.columns[name], "string") for name in ("facility", "contingency"))
    blank = pc.match_substring_regex(facility, r"^\s*$")
    nameless = pc.match_substring_regex(contingency, r"^\s*(base\s*case|n|c)?\s*$", ignore_case=True)
    facility = pc.if_else(pc.and_not(blank, nameless), _UNNAMED, facility)
    return replace(raw, columns={**raw.columns, "facility": facility})


DAY_AHEAD_CONSTRAINTS = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        Column("facility", TEXT, headers=("Limiting Facility",)),
        Column("contingency", TEXT, headers=("Contingency",)),
        # The layout of 2003 has neither of these.
        Column("ptid", TEXT, optional=True, headers=("Facility PTID",)),
        Column("cost", PRICE, optional=True, headers=("Constraint Cost($)", "Constraint Cost")),
    ),
    gives=_GIVES | {"hour": Type(grains.HOUR.name)},
    read=_read_day_ahead,
    own_names=r"dam[-_ ]?limiting[-_ ]?constraints",
    other_names=f"{_REAL_TIME_FILES}|{REAL_TIME_NAMES}",
    others_are="real-time constraints, not day-ahead",
)

REAL_TIME_CONSTRAINTS = Layout(
    fields=(
        STAMP,
        TIME_ZONE,
        # The second headings are those of 2003.
        Column("facility", TEXT, headers=("Limiting Facility", "Constraint Name")),
        Column("contingency", TEXT, headers=("Contingency", "Constraint Type")),
        Column("ptid", TEXT, optional=True, headers=("Facility PTID", "Point ID")),
        Column("cost", PRICE, headers=("Constraint Cost($)", "Constraint Cost")),
    ),
    gives=_GIVES | {"time": Type(grains.TIME.name)},
    read=_read_real_time,
    own_names=_REAL_TIME_FILES,
    other_names=f"damlimiting|{DAY_AHEAD_NAMES}",
    others_are="day-ahead constraints, not real-time",
)
