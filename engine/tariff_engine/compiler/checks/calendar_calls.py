"""Calendar functions, and adding to and subtracting times."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from tariff_engine.compiler.checks.agreement import convert_time, describe, expect, unify
from tariff_engine.compiler.checks.intervals import interval_grain
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.core.calendar_functions import ENTRIES, Reading
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span
from tariff_engine.syntax import tree
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain
from tariff_engine.values.types import BOOLEAN, DAY, PLAIN_NUMBER, TEXT, Type
from tariff_engine.values.units import HOURS

COUNT = Type("count")
_TIME = Type(grains.TIME.name)
_DURATION = Type("number", HOURS)
_SECOND = grains.TIME.tick
_MONTHS = Type("number", grains.MONTH.unit)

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


def expect_defined(scope: Scope, span: Span, grain: Grain) -> None:
    if not grain.is_defined(scope.catalog.calendar):
        refuse(
            span,
            f"this rulebook has no {grain.plural}",
            f"Add `{grain.setting}` or the like to rulebook.yaml.",
        )


def move_time(scope: Scope, span: Span, operator: str, left: typed.Expr, right: typed.Expr) -> typed.Expr:
    """`day + 1 day`, `month - 6 months`, or `end - start`."""
    if operator == "-" and right.type.kind != "number":
        left, right = unify((left, right), scope.catalog.calendar, "subtract")
        length, tick = Type("number", left.type.grain.unit), left.type.grain.tick
        return typed.Measure(length, span, typed.CalendarCall(COUNT, span, "difference", (left, right)), tick)
    length, tick = Type("number", left.type.grain.unit), left.type.grain.tick
    if left.type.is_a(grains.DAY) and right.type.matches(_MONTHS):
        months = typed.Ticks(COUNT, right.span, right, Fraction(1 if operator == "+" else -1))
        return typed.CalendarCall(DAY, span, "add_months", (left, months))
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


def date_from_parts(scope: Scope, node: tree.Call) -> typed.Expr:
    parts = [
        expect(value, PLAIN_NUMBER, scope.catalog.calendar, f"the {part} of a date")
        for part, value in zip(("year", "month", "day"), scope.check_all(node.arguments), strict=True)
    ]
    counts = tuple(typed.Ticks(COUNT, part.span, part, Fraction(1)) for part in parts)
    return typed.CalendarCall(DAY, node.span, "date", counts)


def interval_call(scope: Scope, node: tree.Call) -> typed.Expr:
    """One of `INTERVAL_FUNCTIONS`, given a time and a length."""
    name = node.name.name
    value = expect_time(scope.check(node.arguments[0]), f"{name}(...)")
    return INTERVAL_FUNCTIONS[name](interval_grain(scope, node.arguments[1]))(scope, node.span, value)


def _edge(grain: Grain, last: bool, scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    expect_defined(scope, span, grain)
    converted = convert_time(value, grain, last)
    return converted if converted is value else replace(converted, span=span)


def _containing(grain: Grain, scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    if not grain.holds(value.type.grain):
        verb = "holds" if value.type.grain.holds(grain) else "can overlap"
        cause = f"{describe(value.type)} {verb} more than one {grain}"
        refuse(span, cause, f"Write {grain.call('first_{}')} or {grain.call('last_{}')}.")
    return _edge(grain, False, scope, span, value)


def _end(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    return value if value.type.is_a(grains.TIME) else typed.CalendarCall(_TIME, span, "end", (value,))


def _duration(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    return move_time(scope, span, "-", _end(scope, span, value), convert_time(value, grains.TIME))


def _time_of_day(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    if not value.type.has_clock:
        refuse(span, f"{describe(value.type)} has no time of day", "Give it a time, an interval or an hour.")
    seconds = typed.CalendarCall(COUNT, span, "clock_seconds", (convert_time(value, grains.TIME),))
    return typed.Measure(_DURATION, span, seconds, _SECOND)


def _part(function: str, grain: Grain, scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    part = typed.CalendarCall(COUNT, span, function, (_containing(grain, scope, span, value),))
    return typed.Measure(PLAIN_NUMBER, span, part, Fraction(1))


def _season_name(scope: Scope, span: Span, value: typed.Expr) -> typed.Expr:
    position = _part("season_position", grains.SEASON, scope, span, value)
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


_CONVERSIONS: dict[str, Callable[[Grain], Builder]] = {
    "{}_of": lambda grain: partial(_containing, grain),
    "first_{}": lambda grain: partial(_edge, grain, False),
    "last_{}": lambda grain: partial(_edge, grain, True),
}
INTERVAL_FUNCTIONS = {name.format("interval"): builder for name, builder in _CONVERSIONS.items()}
# Each takes one time, of any grain.
CALENDAR_FUNCTIONS: dict[str, Builder] = {
    **{
        name.format(grain.word): builder(grain)
        for name, builder in _CONVERSIONS.items()
        for grain in grains.ALL_SETS.values()
    },
    "time_of_day": _time_of_day,
    "start_of": partial(_edge, grains.TIME, False),
    "end_of": _end,
    "duration": _duration,
    **{
        name: partial(_part, name, entry.of)
        for name, entry in ENTRIES.items()
        if isinstance(entry, Reading) and entry.of
    },
    "season_name": _season_name,
}
