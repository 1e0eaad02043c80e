"""Whether types and units agree, and what is missing when they do not."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

from tariff_engine.compiler.checks.misreadings import check_percentage
from tariff_engine.compiler.checks.whole_numbers import as_key
from tariff_engine.core import typed
from tariff_engine.support.mistakes import map_all, refuse
from tariff_engine.support.problems import Span
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.grain import Grain
from tariff_engine.values.types import Type
from tariff_engine.values.units import HOURS, NUMBER

_KIND_WORDS = {"boolean": "true or false", "text": "text", "whole": "a whole number"}


def describe(of: Type) -> str:
    if of.kind == "number":
        return f"in {of.unit.name}" if of.unit.dimension else "a plain number"
    if of.is_time:
        return f"{of.grain.article} {of.grain}"
    return _KIND_WORDS.get(of.kind, f"a {of.kind}")


def literal(text: str, of: Type, span: Span, calendar: Calendar) -> typed.Constant:
    try:
        return typed.Constant(of, span, parse_value(text, of, calendar))
    except CellError as error:
        refuse(span, error.cause, error.remedy)


def convert_time(value: typed.Expr, grain: Grain, last: bool = False) -> typed.Expr:
    """The first (or last) `grain` that overlaps a time value."""
    if value.type.is_a(grain):
        return value
    return typed.CalendarCall(Type(grain.name), value.span, "last" if last else "first", (value,))


def adapt(value: typed.Expr, wanted: Type, calendar: Calendar) -> typed.Expr:
    """Make the few conversions that lose nothing: a bare 0 to any unit, quoted dates, an hour to a time."""
    if (value.type.kind, wanted.kind) == ("number", "whole"):
        return as_key(value)
    if _is_bare_zero(value) and wanted.kind == "number":
        return replace(value, type=wanted)
    if (
        isinstance(value, typed.Constant)
        and isinstance(value.value, str)
        and (wanted.is_time or wanted.choices)
    ):
        return literal(value.value, wanted, value.span, calendar)
    if isinstance(value, typed.Cases) and (wanted.choices or _is_adaptable(value)):
        branches = tuple((when, adapt(then, wanted, calendar)) for when, then in value.branches)
        otherwise = value.otherwise and adapt(value.otherwise, wanted, calendar)
        return typed.Cases(branches[0][1].type, value.span, branches, otherwise)
    if wanted.is_a(grains.TIME) and value.type.has_clock:
        return convert_time(value, grains.TIME)
    return value


def expect(value: typed.Expr, wanted: Type, calendar: Calendar, subject: str) -> typed.Expr:
    """`value`, which `subject` needs to be of the `wanted` type."""
    check_percentage(value, wanted)
    value = adapt(value, wanted, calendar)
    if not value.type.matches(wanted):
        cause = f"{subject} must be {describe(wanted)}, but this is {describe(value.type)}"
        refuse(value.span, cause, _remedy(value, wanted))
    return value


def expect_unit_of_step(value: typed.Expr, step: typed.Expr) -> None:
    """A step that states its unit says what was meant, so the fault is sought in what is rounded."""
    if step.type.kind == "number" and step.type.unit.dimension and not value.type.matches(step.type):
        cause = f"this is {describe(value.type)}, but its rounding step is {describe(step.type)}"
        remedy = f"{_remedy(value, step.type)} If it is meant to be {describe(value.type)}, change the step."
        refuse(value.span, cause, remedy)


def expect_number(value: typed.Expr, subject: str) -> typed.Expr:
    if value.type.kind != "number":
        remedy = "Write `if ... then 1 else 0`." if value.type.kind == "boolean" else "Use a number here."
        refuse(value.span, f"{subject} needs a number, but this is {describe(value.type)}", remedy)
    return value


def expect_ordered(value: typed.Expr, subject: str) -> None:
    if value.type.kind != "number" and not value.type.is_time:
        cause = f"{subject} needs numbers or times, but this is {describe(value.type)}"
        refuse(value.span, cause, "Text and true or false can only be compared with == and !=.")


def unify(values: Sequence[typed.Expr], calendar: Calendar, verb: str) -> list[typed.Expr]:
    """The values, which must be of one type so that one can `verb` them."""
    firm = [value for value in values if not _is_adaptable(value)] or values
    model = next((value for value in firm if value.type.is_a(grains.TIME)), firm[0])

    def agreed(value: typed.Expr) -> typed.Expr:
        for other in firm:
            check_percentage(value, other.type, harmless=1)  # as in `1 - share`
        adapted = adapt(value, model.type, calendar)
        return adapted if adapted.type.matches(model.type) else _disagree(model, value, verb)

    return map_all(agreed, values)


def shared_type(values: Sequence[typed.Expr]) -> Type:
    """The type of a choice among unified values: what holds for all of them."""
    first = values[0].type
    table = first.table if all(value.type.table == first.table for value in values) else None
    choices = first.choices if all(value.type.choices == first.choices for value in values) else ()
    return replace(first, table=table, choices=choices)


def _is_bare_zero(value: typed.Expr) -> bool:
    return isinstance(value, typed.Constant) and value.type.kind == "number" and value.span.text == "0"


def _is_adaptable(value: typed.Expr) -> bool:
    if isinstance(value, typed.Cases):
        return all(map(_is_adaptable, value.results))
    return _is_bare_zero(value) or (isinstance(value, typed.Constant) and isinstance(value.value, str))


def _disagree(model: typed.Expr, other: typed.Expr, verb: str) -> NoReturn:
    left, right = sorted((model, other), key=lambda value: value.span.start)
    if model.type.is_time != other.type.is_time:
        model, other = (model, other) if model.type.is_time else (other, model)
    elif (isinstance(model, typed.Constant) and not isinstance(other, typed.Constant)) or (
        other.type.is_time and _finer(model.type, other.type)
    ):
        model, other = other, model
    if _is_hourly_rate_of(model.type, other.type) and not isinstance(other, typed.Constant):
        model, other = other, model  # MW times a price, with its `1 h` left out
    cause = f"cannot {verb} these: one is {describe(left.type)}, the other {describe(right.type)}"
    labels = [(value.span, str(value.type)) for value in (left, right)]
    refuse(left.span, cause, _remedy(other, model.type), *labels)


def _is_hourly_rate_of(rate: Type, money: Type) -> bool:
    return rate.kind == money.kind == "number" and money.unit.is_money and rate.unit.times(HOURS).is_money


def _finer(one: Type, other: Type) -> bool:
    return one.is_time and one.kind != other.kind and other.grain.holds(one.grain)


def _remedy(value: typed.Expr, wanted: Type) -> str:
    found, text = value.type, value.span.one_line
    quoted = f"`{text}`" if len(text) <= 40 else "it"
    if found.is_time and wanted.is_time:
        function = (
            "start_of" if wanted.is_a(grains.TIME) else "{}_of" if _finer(found, wanted) else "first_{}"
        )
        return f"Convert {quoted} with {wanted.grain.call(function)}."
    if found.kind == "number" and wanted.is_a(grains.YEAR):
        return 'Write a year in quotes, as "2024", or take its number with year_number(...).'
    if found.kind == "number" and wanted.is_time:
        return 'Write a day as 2024-11-03, a month as "2024-11" and an hour as "2024-11-03 14:00".'
    if (found.kind, wanted.kind) == ("number", "boolean"):
        return "Compare it with something, as in `x > 0`."
    if found.kind != "number" or wanted.kind != "number":
        return f"Replace {quoted} with something that is {describe(wanted)}."
    if isinstance(value, typed.Constant) and found.unit == NUMBER:
        return f"Give the number its unit: {text} {wanted.unit.name}."
    missing, extra = wanted.unit.times(found.unit, -1), found.unit.times(wanted.unit, -1)
    if missing.dimension == HOURS.dimension:
        return f"A duration is missing: multiply {quoted} by the time it lasts, such as `1 h`."
    if extra.dimension == HOURS.dimension:
        return f"There is a duration too many: divide {quoted} by a time, such as `1 h`."
    if missing.name.startswith("1/"):
        return f"There is a factor of {extra.name} too many: divide {quoted} by a value in {extra.name}."
    return f"A factor in {missing.name} is missing from {quoted}."
