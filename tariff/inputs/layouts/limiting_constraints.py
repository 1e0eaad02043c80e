"""The limiting-constraint files, as in 2003 and today. Today's two markets differ in file name alone."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import pyarrow.compute as pc

from tariff.inputs.files.texts import folded
from tariff.inputs.layouts.stamps import HOUR, KEEP_ONE
from tariff_engine.support.problems import Problem
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar

_UNNAMED = "(none)"


def with_named_facilities(raw: RawTable, _: Calendar) -> RawTable:
    """A constraint such as `ACTIVE DNI` has no facility. Other blanks stay, to be refused."""
    facility, contingency = (pc.cast(raw.columns[name], "string") for name in ("facility", "contingency"))
    blank = pc.match_substring_regex(facility, r"^\s*$")
    nameless = pc.match_substring_regex(contingency, r"^\s*(base\s*case|n|c)?\s*$", ignore_case=True)
    facility = pc.if_else(pc.and_not(blank, nameless), _UNNAMED, facility)
    return raw.with_columns({"facility": facility})


def _is_posted(raw: RawTable, column: str) -> bool:
    """A layout gives its times typed. A user's own table may be split among files in any way."""
    return {"facility", "contingency"} <= raw.columns.keys() and hasattr(raw.columns.get(column), "dtype")


def differing_days(column: str, seconds: int, raws: Sequence[RawTable], calendar: Calendar) -> list[Problem]:
    """A row that one copy of a day lacks is a difference too."""
    raws = [raw for raw in raws if _is_posted(raw, column)]
    days: dict[tuple[str, int], dict[int, dict[tuple[str, str, int], int]]] = {}  # by file, each key's row
    for file, raw in enumerate(raws):
        instants = (raw.columns[column] * seconds).tolist()
        day_of = {instant: grains.DAY.containing(calendar, instant) for instant in set(instants)}
        names = (folded(raw.columns[name]) for name in ("facility", "contingency"))
        for row, (facility, contingency, instant) in enumerate(zip(*names, instants, strict=True)):
            day = day_of[instant]
            if seconds == HOUR or instant != grains.DAY.start(calendar, day):  # either day's file may have it
                days.setdefault((raw.table, day), {}).setdefault(file, {})[facility, contingency, instant] = (
                    row
                )
    problems = []
    for (_, day), files in sorted(days.items()):
        for pair in combinations(files, 2):
            for has, lacks in (pair, pair[::-1]):
                if extra := files[has].keys() - files[lacks].keys():
                    shown = grains.DAY.label(calendar, day)
                    cause = f"this constraint is not in {raws[lacks].file}, which also lists those of {shown}"
                    problems.append(
                        raws[has].problem(min(map(files[has].__getitem__, extra)), cause, KEEP_ONE)
                    )
                    break
    return problems
