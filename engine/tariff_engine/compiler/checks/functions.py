"""Function calls: entries of the core, and those that are lowered to its other forms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tariff_engine.compiler.checks.agreement import (
    expect,
    expect_number,
    expect_ordered,
    expect_unit_of_step,
    shared_type,
    unify,
)
from tariff_engine.compiler.checks.calendar_calls import (
    CALENDAR_FUNCTIONS,
    COUNT,
    INTERVAL_FUNCTIONS,
    clock_time,
    date_from_parts,
    expect_time,
    interval_call,
)
from tariff_engine.compiler.checks.function_advice import function_advice
from tariff_engine.compiler.checks.number_calls import if_empty, mod
from tariff_engine.compiler.checks.openings import opens
from tariff_engine.compiler.checks.order import curves, orders, standings
from tariff_engine.compiler.checks.references import check_key, named_row, resolve
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.user_functions import Apply, check_own_call, is_own_function
from tariff_engine.compiler.checks.whole_numbers import as_held
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.function_forms import Function
from tariff_engine.core.functions import FUNCTIONS
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.syntax import tree
from tariff_engine.tables.schema import Schema
from tariff_engine.values import grains
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER, Type


def check_call(scope: Scope, node: tree.Call) -> typed.Expr:
    name = node.name.name
    is_built_in = name in (*FUNCTIONS, *LOWERED, *CALENDAR_FUNCTIONS, "solve")
    if is_own_function(scope, node.name, is_built_in=is_built_in):
        return check_own_call(scope, node)
    if name == "solve":
        remedy = "Write `= solve(formula)`, and round or cap the result in another rule."
        refuse(node.span, "solve(...) holds one formula, which must be the whole of a rule's", remedy)
    if name in CALENDAR_FUNCTIONS:
        _check_count(node, 1, 1, f"{name}(time)")
        value = expect_time(scope.check(node.arguments[0]), f"{name}(...)")
        return CALENDAR_FUNCTIONS[name](scope, node.span, value)
    if entry := FUNCTIONS.get(name):
        _check_count(node, *entry.arity, entry.usage)
        return _Arguments(scope, node, entry).call()
    if name in LOWERED:
        function = LOWERED[name]
        _check_count(node, function.least, function.most, function.usage)
        return function.check(scope, node)
    if name in AGGREGATES:
        plain = " To add a few values, write a + b." if name == "sum" else ""
        refuse(node.span, f"`{name}` needs a `for`", f"Write {name}(x[t] for t in table).{plain}")
    if name in scope.catalog.declarations or name in scope.catalog.schemas:
        refuse(node.span, f"`{name}` is not a function", f"Put its indices in square brackets: {name}[...].")
    if name in (*grains.ALL_SETS, "intervals", "union"):
        refuse(
            node.span,
            f"{name}(...) is a set, not a value",
            f"Range over it, as in count(x for x in {name}(...)).",
        )
    known = [*FUNCTIONS, *LOWERED, *CALENDAR_FUNCTIONS, *AGGREGATES]
    remedy = function_advice(name, known, "The language reference lists the functions.")
    refuse(node.name.span, f"there is no function `{name}`", remedy)


def check_step(scope: Scope, written: tree.Expr, of: Type, value: typed.Expr | None = None) -> typed.Expr:
    """The multiple that `value`, of type `of`, is rounded to."""
    if isinstance(written, tree.Unary) and isinstance(written.operand, tree.Number):
        refuse(written.span, "a rounding step must be above zero", f"For hundreds, write 100 {of}.")
    if isinstance(written, tree.Number) and written.unit is None and written.value.denominator == 1:
        remedy = f"Write the smallest step with its unit, such as 0.01 {of} or 1 {of}."
        refuse(written.span, "rounding takes a step, not a number of decimal places", remedy)
    if isinstance(written, tree.Number) and written.value == 0:
        refuse(written.span, "a rounding step must be above zero", f"Write a step such as 0.01 {of}.")
    step = scope.check(written)
    if value is not None:
        expect_unit_of_step(value, step)
    return expect(step, of, scope.catalog.calendar, "the rounding step")


def _check_count(node: tree.Call, least: int, most: int, usage: str) -> None:
    if not least <= len(node.arguments) <= most:
        too = "few" if len(node.arguments) < least else "many"
        refuse(node.span, f"`{node.name.name}` is given too {too} values", f"Write {usage}.")


class _Arguments:
    """What an entry's type rule asks about a call."""

    def __init__(self, scope: Scope, node: tree.Call, function: Function) -> None:
        self._scope, self._node, self._function = scope, node, function
        self._operands: dict[int, typed.Expr] = {}

    def call(self) -> typed.Call:
        of = self._function.result(self)
        operands = tuple(self._operands[at] for at in sorted(self._operands))
        return typed.Call(of, self._node.span, self._function, operands)

    def number(self, at: int) -> Type:
        self._operands[at] = expect_number(self._scope.check(self._node.arguments[at]), self._function.name)
        return self._operands[at].type

    def step(self, at: int, of: Type) -> Type:
        rounded = next((each for each in self._operands.values() if each.type == of), None)
        self._operands[at] = check_step(self._scope, self._node.arguments[at], of, rounded)
        return self._operands[at].type

    def expect(self, at: int, of: Type, subject: str) -> None:
        value = self._operands.get(at) or self._scope.check(self._node.arguments[at])
        self._operands[at] = expect(value, of, self._scope.catalog.calendar, subject)

    def comparable(self) -> Type:
        values = unify(self._scope.check_all(self._node.arguments), self._scope.catalog.calendar, "compare")
        expect_ordered(values[0], self._function.name)
        self._operands = dict(enumerate(values))
        return shared_type(values)

    def variant(self, at: int, variants: Mapping[str, Function], what: str) -> None:
        for written in self._node.arguments[at : at + 1]:
            if not isinstance(written, tree.Text) or written.value not in variants:
                known = listing((f'"{name}"' for name in variants), "or")
                refuse(written.span, f"{written.span.text} is not {what}", f"Write {known}, in quotes.")
            self._function = variants[written.value]


def _lookup(scope: Scope, node: tree.Call) -> typed.Lookup:
    value = as_held(scope.check(node.arguments[0]))
    if not isinstance(value, typed.Lookup) or isinstance(value, Apply):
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
    if row := named_row(scope, written):
        schema = scope.catalog.schemas.get(row.target)
        only = schema.value_columns[0] if schema and row.alone else None
        return typed.Exists(BOOLEAN, node.span, row.target, row.key, only)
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
    return typed.Cases(lookup.type, span, ((opens(scope, earlier, now), opening),), earlier)


class _Lowered(NamedTuple):
    check: Callable[[Scope, tree.Call], typed.Expr]
    least: int
    most: int
    usage: str


LOWERED = {
    "if_missing": _Lowered(_if_missing, 2, 2, "if_missing(x[t], 0)"),
    "if_empty": _Lowered(if_empty, 2, 2, "if_empty(max(x[t] for t in table), 0)"),
    "mod": _Lowered(mod, 2, 2, "mod(x, divisor)"),
    "exists": _Lowered(_exists, 1, 1, "exists(x[t])"),
    **{
        name: _Lowered(check, least, 255, standings.USAGES[name])
        for name, check, least in (
            ("rank", standings.rank, 1),
            ("in_top", standings.in_top, 2),
            ("running_total", standings.running_total, 2),
            ("within_cap", standings.within_cap, 3),
            ("previous_row", standings.neighbour, 3),
            ("next_row", standings.neighbour, 3),
        )
    },
    **{
        name: _Lowered(orders.at_extreme, 2, 255, f"{name}(t, among(x[t] for t in table))")
        for name in ("at_max", "at_min")
    },
    "interpolate": _Lowered(curves.interpolate, 2, 3, "interpolate(x, line((p.x, p.y) for p in points))"),
    "area": _Lowered(curves.area, 3, 4, "area(start, end, line((p.x, p.y) for p in points))"),
    "given": _Lowered(_given, 1, 1, "given(table)"),
    "previous": _Lowered(_previous, 2, 2, "previous(balance[month], opening_balance)"),
    "date": _Lowered(date_from_parts, 3, 3, "date(2024, 11, 3)"),
    **{name: _Lowered(interval_call, 2, 2, f"{name}(time, 15 min)") for name in INTERVAL_FUNCTIONS},
    "clock_time": _Lowered(
        lambda scope, node: clock_time(scope, node.span, scope.check_all(node.arguments)),
        2,
        2,
        "clock_time(day, 12 h)",
    ),
}
