"""The days that a case covers."""

from __future__ import annotations

from itertools import pairwise

from tariff_engine.analysis.generation.cases import ANY_YEAR
from tariff_engine.analysis.generation.vocabulary import Vocabulary
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.timeline import uncovered
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period, day_date
from tariff_engine.values.types import DAY


def anchors(program: Program, vocabulary: Vocabulary) -> list[list[int]]:
    """Days on which a version is in force, by kind: any, clock changes, edges of months, and named days."""
    calendar, edges = program.calendar, [int(day) for day in vocabulary.constants(DAY)]
    days: list[int] = []
    for stretch in program.timeline:
        first = stretch.first if stretch.first is not None else min((stretch.last or 10**6) - 365, ANY_YEAR)
        days += range(first, first + 366)
        edges += [day for day in (stretch.first, stretch.last) if day is not None]
    changes = [
        day for day in days if grains.DAY.start(calendar, day + 1) - grains.DAY.start(calendar, day) != 86_400
    ]
    month_edges = [day for day in days if 1 in (day_date(day).day, day_date(day + 1).day)]
    kinds = (
        [day for day in kind if not uncovered(program.timeline, Period(day, day))]
        for kind in (days, changes, month_edges, edges)
    )
    return [kind for kind in kinds if kind]


def around(program: Program, day: int, length: int, before: int) -> Period:
    """So many days, `before` of them before this one; less any that reach past the versions in force."""
    first, last = day - before, day - before + length - 1
    while gap := uncovered(program.timeline, Period(first, last)):
        first, last = (gap.last + 1, last) if gap.last < day else (first, gap.first - 1)
    return Period(first, last)


def effective_days(program: Program) -> list[int]:
    """The days on which one set of versions follows directly on another."""
    return [
        later.first
        for earlier, later in pairwise(program.timeline)
        if later.first is not None and earlier.last == later.first - 1
    ]
