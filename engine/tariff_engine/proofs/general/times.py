"""The calendar, as two unknown functions for each kind of time: `start` and `containing`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from tariff_engine import typed
from tariff_engine.calendars import Calendar
from tariff_engine.proofs.general import terms as t
from tariff_engine.proofs.general.terms import Term

_RANGES = {"hour_number": (0, 23), "weekday": (1, 7), "day_number": (1, 31), "month_number": (1, 12)}
_FIRST_DAY, _LAST_DAY = t.apply("period_start", "int"), t.apply("period_end", "int")
PERIOD_IS_IN_ORDER = t.compare(_FIRST_DAY, "<=", _LAST_DAY)


def shifted(value: Term, by: int) -> Term:
    return t.add(value, t.constant(by, "int"))


def start(kind: str, value: Term) -> Term:
    if kind == "hour":
        return t.multiply(t.constant(3600, "int"), value)
    return value if kind == "time" else t.make("start", "int", [value], kind)


def containing(kind: str, instant: Term) -> Term:
    return instant if kind == "time" else t.make("containing", "int", [instant], kind)


def overlapping(kind: str, of: str, value: Term, last: bool) -> Term:
    return containing(kind, shifted(start(of, shifted(value, 1)), -1) if last else start(of, value))


def period_edge(kind: str, last: bool) -> Term:
    return overlapping(kind, "day", _LAST_DAY if last else _FIRST_DAY, last)


def call(node: typed.CalendarCall, operands: Sequence[Term]) -> Term:
    of, value = node.operands[0].type.kind, operands[0]
    match node.function:
        case "first" | "last":
            return overlapping(node.type.kind, of, value, node.function == "last")
        case "end":
            return start(of, shifted(value, 1))
        case "before":
            return shifted(value, -1)
        case "difference":
            return t.add(value, t.minus(operands[1]))
        case "shift":
            return t.add(*operands)
    result = t.apply((node.function, of), "int", *operands)
    if node.function not in _RANGES:
        return result
    low, high = (t.constant(end, "int") for end in _RANGES[node.function])
    return t.make("max", "int", [low, t.make("min", "int", [high, result])])


def facts(calendar: Calendar, ground: Sequence[Term]) -> list[Term]:
    """An instant is at or after the start of a day (say) just when its own day is that one or later."""
    starts = [term for term in ground if term.op == "start"]
    holders = [term for term in ground if term.op == "containing"]
    if not starts or not _runs_forward(calendar):
        holders, starts = [term for term in holders if term.label == "hour"], []
    found = []
    for holder in holders:
        kind, instant = holder.label, holder.args[0]
        found.append(t.compare(start(kind, holder), "<=", instant))
        found.append(t.compare(instant, "<", start(kind, shifted(holder, 1))))
    starts = [term for term in t.subterms(*starts, *found) if term.op == "start"]
    return found + [
        t.implies(t.compare(a.args[0], "<=", b.args[0]), t.compare(a, "<=", b))
        for a in starts
        for b in starts
        if a.label == b.label and a is not b
    ]


@cache
def _runs_forward(calendar: Calendar) -> bool:
    """False for a zone whose clocks were ever put back across midnight, so that a day came round twice."""
    first, last = calendar.limits("day")
    starts = {day: calendar.start("day", day) for day in range(first, last + 1)}
    return all(
        (calendar.containing("day", starts[near] + seconds) >= near) == (seconds >= 0)
        for day in range(first, last)
        if starts[day + 1] - starts[day] != 24 * 3600
        for near in (day, day + 1)
        for seconds in (-1, 0, 60, 1800, 3600)
    )
