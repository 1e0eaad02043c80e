"""The calendar, as two unknown functions for each kind of time: `start` and `containing`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import cast

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.terms import Term
from tariff_engine.core import typed
from tariff_engine.core.calendar_functions import ENTRIES, Formula, Times
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar

_FIRST_DAY, _LAST_DAY = t.apply("period_start", "int"), t.apply("period_end", "int")
PERIOD_IS_IN_ORDER = t.compare(_FIRST_DAY, "<=", _LAST_DAY)


def shifted(value: Term, by: int) -> Term:
    return t.add(value, t.constant(by, "int"))


def start(kind: str, value: Term) -> Term:
    grain = grains.GRAINS[kind]
    if not grain.has_clock:
        return t.make("start", "int", [value], kind)
    return value if grain is grains.TIME else t.multiply(t.constant(grain.seconds, "int"), value)


def containing(kind: str, instant: Term) -> Term:
    return instant if kind == grains.TIME.name else t.make("containing", "int", [instant], kind)


def overlapping(kind: str, of: str, value: Term, last: bool) -> Term:
    return containing(kind, shifted(start(of, shifted(value, 1)), -1) if last else start(of, value))


def period_edge(kind: str, last: bool) -> Term:
    return overlapping(kind, grains.DAY.name, _LAST_DAY if last else _FIRST_DAY, last)


class _Terms:
    one = t.constant(1, "int")
    plus, start, overlapping = staticmethod(t.add), staticmethod(start), staticmethod(overlapping)

    def minus(self, left: Term, right: Term) -> Term:
        return t.add(left, t.minus(right))


_TERMS: Times = _Terms()


def call(node: typed.CalendarCall, operands: Sequence[Term]) -> Term:
    entry, of = ENTRIES[node.function], node.operands[0].type.kind
    if isinstance(entry, Formula):
        return cast(Term, entry.value(_TERMS, node.type.kind, of, *operands))
    result = t.apply((node.function, of), "int", *operands)
    if not entry.bounds:
        return result
    low, high = (t.constant(end, "int") for end in entry.bounds)
    return t.make("max", "int", [low, t.make("min", "int", [high, result])])


def hours_by_holder(calendar: Calendar, first: Term, last: Term, hour: Term) -> Term | None:
    """`hour in hours(month)`, say, as "this is the hour's month": a sum over both is then over hours."""
    if (first.op, last.op) != ("max", "min"):
        return None
    (low, earliest), (high, latest), kind = first.args, last.args, grains.HOUR.name
    if low.op != "containing" or (opening := low.args[0]).op != "start":
        return None
    of, holder = opening.label, opening.args[0]
    ends = overlapping(kind, of, holder, False), overlapping(kind, of, holder, True)
    if (low, high) != ends or not _is_regular(calendar):
        return None
    held = t.compare(containing(of, start(kind, hour)), "==", holder)
    return t.both(held, t.compare(earliest, "<=", hour), t.compare(hour, "<=", latest))


def facts(calendar: Calendar, ground: Sequence[Term]) -> Iterator[Term]:
    """An instant lies between the start of its day (say) and that of the next, and starts are in order."""
    starts = [term for term in ground if term.op == "start"]
    if not starts or not _is_regular(calendar):
        return
    for holder in (term for term in ground if term.op == "containing"):
        ends = start(holder.label, holder), start(holder.label, shifted(holder, 1))
        yield t.both(t.compare(ends[0], "<=", holder.args[0]), t.compare(holder.args[0], "<", ends[1]))
        starts += (end for end in ends if end.op == "start" and end not in starts)
    for each in starts:
        yield t.compare(
            each, "==", start(grains.HOUR.name, t.apply(("first hour", each.label), "int", *each.args))
        )
    for a, b in permutations(starts, 2):
        if a.label == b.label:
            yield t.implies(t.compare(a.args[0], "<=", b.args[0]), t.compare(a, "<=", b))


@cache
def _is_regular(calendar: Calendar) -> bool:
    """Whether every day starts on a whole hour, and clocks never go back into the day before."""
    first, last = grains.DAY.limits(calendar)
    starts = {day: grains.DAY.start(calendar, day) for day in range(first, last + 1)}
    return all(instant % 3600 == 0 for instant in starts.values()) and all(
        (grains.DAY.containing(calendar, starts[near] + seconds) >= near) == (seconds >= 0)
        for day in range(first, last)
        if starts[day + 1] - starts[day] != 24 * 3600
        for near in (day, day + 1)
        for seconds in (-1, 0, 60, 1800, 3600)
    )
