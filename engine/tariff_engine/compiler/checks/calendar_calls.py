"""Calendar functions, and adding to and subtracting times."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from tariff_engine.compiler.checks.agreement import convert_time, describe, expect, unify
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span
from tariff_engine.values.types import BOOLEAN, DAY, PLAIN_NUMBER, TEXT, TIME_KINDS, Kind, Type
from tariff_engine.values.units import BUILT_IN, HOURS

COUNT = Type("count")
_TIME = Type("time")
_DURATION = Type("number", HOURS)
_SECOND = Fraction(1, 3600)
_STEPS = {
    "time": (_DURATION, _SECOND),
    "hour": (_DURATION, Fraction(1)),
    **{kind: (Type("number", BUILT_IN[f"{kind}s"]), Fraction(1)) for kind in ("day", "month", "season")},
}

Builder = Callable[[Scope, Span, typed.Expr], typed.Expr]


def expect_time(value: typed.Expr, subject: str) -> typed.Expr:
    if not value.type.is_time:
        cause = f"{subject} needs a time, hour, day, month or season, but this is {describe(value.type)}"
        refuse(
            value.span,
            cause,
            "Give it an index or column of one of those types, or a day such as 2004-02-02.",
        )
    return value


def needs_seasons(scope: Scope, span: Span, kind: Kind) -> None:
    if kind == "season" and not scope.catalog.calendar.seasons:
        refuse(
            span,
            "this rulebook has no seasons",
            "Add `seasons: {Summer: 5, Winter: 11}` or the like to rulebook.yaml.",
        )


def move_time(scope: Scope, span: Span, operator: str, left: typed.Expr, right: typed.Expr) -> typed.Expr:
    """`day + 1 day`, `month - 6 months`, or `end - start`."""
    if operator == "-" and right.type.kind != "number":
        left, right = unify((left, right), scope.catalog.calendar, "subtract")
        length, tick = _STEPS[left.type.kind]
        return typed.Measure(length, span, typed.CalendarCall(COUNT, span, "difference", (left, right)), tick)
    length, tick = _STEPS[left.type.kind]
    if right.type.kind == "number" and right.type.unit.dimension and not right.type.matches(length):
        cause = f"{describe(left.type)} cannot be moved by {right.type}: days and months vary in length"
        refuse(
            right.span,
            cause,
            f"Move it by {length}, or convert it first, as with day_of(...) or start_of(...).",
        )
    amount = expect(right, length, scope.catalog.calendar, f"what moves {describe(left.type)}")
    ticks = typed.Ticks(COUNT, right.span, amount, tick if operator == "+" else -tick)
    return typed.CalendarCall(Type(left.type.kind), span, "shift", (left, ticks))


def clock_time(scope: Scope, span: Span, values: Sequence[typed.Expr]) -> typed.Expr:
    day = expect(values[0], DAY, scope.catalog.calendar, "the first value of clock_time")
    clock = expect(values[1], _DURATION, scope.catalog.calendar, "the second value of clock_time")
    return typed.CalendarCall(_TIME, span, "clock", (day, typed.Ticks(COUNT, clock.span, clock, _SECOND)))


def _edge(kind: Kind, last: bool, scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    needs_seasons(scope, span, kind)
    converted = convert_time(value, kind, last)
    return converted if converted is value else replace(converted, span=span)


def _containing(kind: Kind, scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    if TIME_KINDS.index(value.type.kind) > TIME_KINDS.index(kind):
        cause = f"{describe(value.type)} holds more than one {kind}"
        refuse(span, cause, f"Write first_{kind}(...) or last_{kind}(...).")
    return _edge(kind, False, scope, span, value)


def _end(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    return value if value.type.kind == "time" else typed.CalendarCall(_TIME, span, "end", (value,))


def _duration(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    return move_time(scope, span, "-", _end(scope, span, value), convert_time(value, "time"))


def _part(function: str, kind: Kind, scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    part = typed.CalendarCall(COUNT, span, function, (_containing(kind, scope, span, value),))
    return typed.Measure(PLAIN_NUMBER, span, part, Fraction(1))


def _season_name(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    position = _part("season_position", "season", scope, span, value)
    of = replace(TEXT, choices=tuple(name for name, _ in scope.catalog.calendar.seasons))
    branches = [
        (
            typed.Compare(
                BOOLEAN, span, "==", position, typed.Constant(PLAIN_NUMBER, span, Fraction(number))
            ),
            typed.Constant(of, span, name),
        )
        for number, name in enumerate(of.choices)
    ]
    return typed.Cases(of, span, tuple(branches[:-1]), branches[-1][1])


# Each takes one time, hour, day, month or season.
CALENDAR_FUNCTIONS: dict[str, Builder] = {
    **{f"{kind}_of": partial(_containing, kind) for kind in TIME_KINDS[1:]},
    **{f"first_{kind}": partial(_edge, kind, False) for kind in TIME_KINDS[1:4]},
    **{f"last_{kind}": partial(_edge, kind, True) for kind in TIME_KINDS[1:4]},
    "start_of": partial(_edge, "time", False),
    "end_of": _end,
    "duration": _duration,
    "hour_number": partial(_part, "hour_number", "hour"),
    "weekday": partial(_part, "weekday", "day"),
    "day_number": partial(_part, "day_number", "day"),
    "month_number": partial(_part, "month_number", "month"),
    "year_number": partial(_part, "year_number", "month"),
    "season_name": _season_name,
}
