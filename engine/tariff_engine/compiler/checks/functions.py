"""Function calls."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tariff_engine.compiler.checks.agreement import expect, expect_number, expect_ordered, shared_type, unify
from tariff_engine.compiler.checks.calendar_calls import CALENDAR_FUNCTIONS, COUNT, clock_time, expect_time
from tariff_engine.compiler.checks.references import check_key, resolve
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing, suggest
from tariff_engine.syntax import tree
from tariff_engine.tables.schema import Schema
from tariff_engine.values import grains
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER, Type

AGGREGATES = ("sum", "mean", "min", "max", "count", "any", "all")
_FROM_EXCEL = {
    "if": "Write: if a > b then x else y.",
    "ifs": "Write: when a > b then x when a < b then y otherwise z.",
    "and": "Write: a > b and c > d.",
    "or": "Write: a > b or c > d.",
    "average": "Write: mean(x[t] for t in table).",
    "sumif": "Write: sum(x[t] for t in table where condition).",
    "sumifs": "Write: sum(x[t] for t in table where condition).",
    "sumproduct": "Write: sum(x[t] * y[t] for t in table).",
    "countifs": "Write: count(t for t in table where condition).",
    "eomonth": "Write: last_day(month_of(day) + 1 month).",
    "year": "Write: year_number(day).",
    "month": "Write month_of(day), or for 1 to 12, month_number(day).",
    "day": "Write day_of(time), or for 1 to 31, day_number(day).",
    "hour": "Write hour_of(time), or for 0 to 23, hour_number(time).",
    "countif": "Write: count(t for t in table where condition).",
    "vlookup": "Write: table[key].column.",
    "xlookup": "Write: table[key].column.",
    "iferror": "Write if_missing(x[t], 0) for a missing row, or test a divisor with if.",
    "ifna": "Write: if_missing(x[t], 0).",
    "rounddown": 'Write: round(x, 0.01 USD, "toward_zero").',
    "roundup": 'Write: round(x, 0.01 USD, "away_from_zero").',
    "sqrt": "Write: square_root(x, 0.0001).",
}


def check_call(scope: Scope, node: tree.Call) -> typed.Expr:
    name = node.name.name
    if name in CALENDAR_FUNCTIONS:
        _check_count(node, 1, 1, f"{name}(time)")
        value = expect_time(scope.check(node.arguments[0]), f"{name}(...)")
        return CALENDAR_FUNCTIONS[name](scope, node.span, value)
    if name in _FUNCTIONS:
        function = _FUNCTIONS[name]
        _check_count(node, function.least, function.most, function.usage)
        return function.check(scope, node)
    if name in AGGREGATES:
        plain = " To add a few values, write a + b." if name == "sum" else ""
        refuse(node.span, f"`{name}` needs a `for`", f"Write {name}(x[t] for t in table).{plain}")
    if name in scope.catalog.declarations or name in scope.catalog.schemas:
        refuse(node.span, f"`{name}` is not a function", f"Put its indices in square brackets: {name}[...].")
    if name in (*grains.SETS, "union"):
        refuse(
            node.span,
            f"{name}(...) is a set, not a value",
            f"Range over it, as in count(x for x in {name}(...)).",
        )
    known = [*_FUNCTIONS, *CALENDAR_FUNCTIONS, *AGGREGATES]
    remedy = _FROM_EXCEL.get(name.lower()) or suggest(
        name, known, "The language reference lists the functions."
    )
    refuse(node.name.span, f"there is no function `{name}`", remedy)


def check_step(scope: Scope, written: tree.Expr, of: Type) -> typed.Expr:
    """The multiple that something of type `of` is rounded to."""
    if isinstance(written, tree.Unary) and isinstance(written.operand, tree.Number):
        refuse(written.span, "a rounding step must be above zero", f"For hundreds, write 100 {of}.")
    if isinstance(written, tree.Number) and written.unit is None and written.value.denominator == 1:
        remedy = f"Write the smallest step with its unit, such as 0.01 {of} or 1 {of}."
        refuse(written.span, "rounding takes a step, not a number of decimal places", remedy)
    if isinstance(written, tree.Number) and written.value == 0:
        refuse(written.span, "a rounding step must be above zero", f"Write a step such as 0.01 {of}.")
    return expect(scope.check(written), of, scope.catalog.calendar, "the rounding step")


def _check_count(node: tree.Call, least: int, most: int, usage: str) -> None:
    if not least <= len(node.arguments) <= most:
        too = "few" if len(node.arguments) < least else "many"
        refuse(node.span, f"`{node.name.name}` is given too {too} values", f"Write {usage}.")


def _round(scope: Scope, node: tree.Call) -> typed.Expr:
    value = expect_number(scope.check(node.arguments[0]), "round")
    mode = "half_away"
    for written in node.arguments[2:]:
        mode = written.value if isinstance(written, tree.Text) else ""
        if mode not in typed.ROUNDING_MODES:
            modes = listing((f'"{known}"' for known in typed.ROUNDING_MODES), "or")
            refuse(written.span, f"{written.span.text} is not a rounding mode", f"Write {modes}, in quotes.")
    return typed.Round(value.type, node.span, value, check_step(scope, node.arguments[1], value.type), mode)


def _square_root(scope: Scope, node: tree.Call) -> typed.Expr:
    value = expect_number(scope.check(node.arguments[0]), "square_root")
    step = expect_number(scope.check(node.arguments[1]), "square_root")
    step = check_step(scope, node.arguments[1], step.type)
    square = Type("number", step.type.unit.times(step.type.unit))
    value = expect(value, square, scope.catalog.calendar, f"a value whose root is in {step.type}")
    return typed.SquareRoot(step.type, node.span, value, step)


def _extreme(scope: Scope, node: tree.Call) -> typed.Expr:
    values = unify(scope.check_all(node.arguments), scope.catalog.calendar, "compare")
    expect_ordered(values[0], node.name.name)
    return typed.Extreme(shared_type(values), node.span, node.name.name, tuple(values))


def _abs(scope: Scope, node: tree.Call) -> typed.Expr:
    value = expect_number(scope.check(node.arguments[0]), "abs")
    return typed.Unary(value.type, node.span, "abs", value)


def _lookup(scope: Scope, node: tree.Call) -> typed.Lookup:
    value = scope.check(node.arguments[0])
    if not isinstance(value, typed.Lookup):
        cause = f"{node.name.name} needs one value of a rule or table, not a calculation"
        refuse(
            value.span, cause, f"Put {node.name.name}(...) directly around a value such as x[t] or t.column."
        )
    return value


def _if_missing(scope: Scope, node: tree.Call) -> typed.Expr:
    lookup = _lookup(scope, node)
    if lookup.fallback:
        refuse(
            lookup.span, "this value is never missing", "Nest the other way: if_missing(a, if_missing(b, c))."
        )
    fallback = expect(scope.check(node.arguments[1]), lookup.type, scope.catalog.calendar, "the stand-in")
    return replace(lookup, span=node.span, type=shared_type((lookup, fallback)), fallback=fallback)


def _exists(scope: Scope, node: tree.Call) -> typed.Expr:
    written = node.arguments[0]
    if isinstance(written, tree.Subscript):
        target, key = check_key(scope, written)
        columns = target.value_columns if isinstance(target, Schema) else []
        return typed.Exists(
            BOOLEAN, node.span, written.name.name, key, columns[0] if len(columns) == 1 else None
        )
    lookup = _lookup(scope, node)
    return typed.Exists(BOOLEAN, node.span, lookup.target, lookup.key, lookup.column)


def _given(scope: Scope, node: tree.Call) -> typed.Expr:
    name = node.arguments[0]
    if not isinstance(name, tree.Name) or not isinstance(resolve(scope, name), Schema):
        refuse(name.span, "given needs the name of an input table", "Write given(table).")
    return typed.Given(BOOLEAN, node.span, name.name)


def _previous(scope: Scope, node: tree.Call) -> typed.Expr:
    lookup = _lookup(scope, node)
    times = [part for part in lookup.key if part.type.is_time]
    if lookup.column or len(times) != 1 or times[0].type.is_a(grains.TIME):
        cause = "previous needs a rule with one index that is an hour, day, month or season"
        refuse(
            lookup.span,
            cause,
            "Write previous(balance[month], opening); for a table, write table[month - 1 month].",
        )
    now, span = times[0], node.span
    opening = expect(scope.check(node.arguments[1]), lookup.type, scope.catalog.calendar, "the opening value")
    back = typed.Ticks(COUNT, span, typed.Constant(PLAIN_NUMBER, span, Fraction(1)), Fraction(-1))
    before = typed.CalendarCall(now.type, now.span, "shift", (now, back))
    earlier = replace(
        lookup, span=span, key=tuple(before if part is now else part for part in lookup.key), lagged=True
    )
    is_first = typed.Compare(BOOLEAN, span, "==", now, typed.PeriodEdge(now.type, span, last=False))
    return typed.Cases(lookup.type, span, ((is_first, opening),), earlier)


class _Function(NamedTuple):
    check: Callable[[Scope, tree.Call], typed.Expr]
    least: int
    most: int
    usage: str


_FUNCTIONS = {
    "round": _Function(_round, 2, 3, 'round(x, 0.01 USD) or round(x, 0.01 USD, "floor")'),
    "square_root": _Function(
        _square_root, 2, 2, "square_root(x, 0.0001), where the second is the rounding step"
    ),
    "min": _Function(_extreme, 2, 255, "min(a, b) or min(x[t] for t in table)"),
    "max": _Function(_extreme, 2, 255, "max(a, b) or max(x[t] for t in table)"),
    "abs": _Function(_abs, 1, 1, "abs(x)"),
    "if_missing": _Function(_if_missing, 2, 2, "if_missing(x[t], 0)"),
    "exists": _Function(_exists, 1, 1, "exists(x[t])"),
    "given": _Function(_given, 1, 1, "given(table)"),
    "previous": _Function(_previous, 2, 2, "previous(balance[month], opening_balance)"),
    "clock_time": _Function(
        lambda scope, node: clock_time(scope, node.span, scope.check_all(node.arguments)),
        2,
        2,
        "clock_time(day, 12 h)",
    ),
}
