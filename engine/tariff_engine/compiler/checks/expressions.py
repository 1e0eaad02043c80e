"""Give every part of a formula its type and unit."""

from __future__ import annotations

import re
from dataclasses import replace

from tariff_engine.compiler.checks.agreement import (
    expect,
    expect_number,
    expect_ordered,
    literal,
    shared_type,
    unify,
)
from tariff_engine.compiler.checks.calendar_calls import move_time
from tariff_engine.compiler.checks.function_advice import function_advice
from tariff_engine.compiler.checks.functions import check_call, check_step
from tariff_engine.compiler.checks.generators import check_generators, check_membership
from tariff_engine.compiler.checks.misreadings import check_shares_kept, check_unit_reading
from tariff_engine.compiler.checks.powers import check_power
from tariff_engine.compiler.checks.references import check_attribute, check_name, check_subscript, named_row
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.timing import check_on
from tariff_engine.compiler.checks.whole_numbers import as_held, as_number
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.support.mistakes import Collector, already_reported, refuse
from tariff_engine.support.problems import Span, listing, suggest
from tariff_engine.syntax import tree
from tariff_engine.values.types import BOOLEAN, DAY, TEXT, Type
from tariff_engine.values.units import NUMBER, parse_unit


def check_expression(scope: Scope, node: tree.Expr) -> typed.Expr:
    return as_number(_check(scope, node))


def _check(scope: Scope, node: tree.Expr) -> typed.Expr:
    match node:
        case tree.Number():
            if node.unit:
                check_unit_reading(scope, node.unit)
            unit = parse_unit(node.unit.text, node.unit, scope.catalog.units) if node.unit else NUMBER
            return typed.Constant(Type("number", unit), node.span, node.value * unit.scale)
        case tree.Text():
            return typed.Constant(TEXT, node.span, node.value)
        case tree.Date():
            return literal(node.span.text, DAY, node.span, scope.catalog.calendar)
        case tree.Name():
            return check_name(scope, node)
        case tree.Subscript():
            return check_subscript(scope, node)
        case tree.Attribute():
            return check_attribute(scope, node)
        case tree.Call():
            return check_call(scope, node)
        case tree.Unary(operator="not"):
            return typed.Unary(BOOLEAN, node.span, "not", _condition(scope, scope.check(node.operand)))
        case tree.Unary():
            operand = expect_number(scope.check(node.operand), "a minus sign")
            return typed.Unary(operand.type, node.span, "-", operand)
        case tree.Binary():
            return _binary(scope, node)
        case tree.Cases():
            return _cases(scope, node)
        case tree.Aggregate():
            return _aggregate(scope, node)
        case tree.Allocate():
            return _allocate(scope, node)
        case tree.Group(items=(inner,)):
            return scope.check(inner)
    if re.fullmatch(r"\([0-9]+,[0-9].*\)", node.span.text):
        refuse(node.span, "a comma separates values", "Write decimals with a point, as in 1.5.")
    refuse(
        node.span,
        "this is a list, where one value is needed",
        "A list belongs beside `in`, as in x in [a, b].",
    )


def _condition(scope: Scope, value: typed.Expr) -> typed.Expr:
    return expect(value, BOOLEAN, scope.catalog.calendar, "a condition")


def _binary(scope: Scope, node: tree.Binary) -> typed.Expr:
    operator, span = node.operator, node.span
    if operator in ("in", "not in"):
        member = check_membership(scope, node)
        return member if operator == "in" else typed.Unary(BOOLEAN, span, "not", member)
    if operator == "on":
        return check_on(scope, node)
    if operator == "^":
        return check_power(scope, node)
    left, right = scope.check_all((node.left, node.right))
    if operator in ("and", "or"):
        return typed.Logic(BOOLEAN, span, operator, _condition(scope, left), _condition(scope, right))
    if operator in ("*", "/"):
        return _product(span, operator, left, right)
    if operator in ("+", "-"):
        if left.type.is_time:
            return move_time(scope, span, operator, left, right)
        for operand in (left, right):
            expect_number(operand, f"`{operator}`")
        left, right = unify((left, right), scope.catalog.calendar, "add" if operator == "+" else "subtract")
        return typed.Arithmetic(left.type, span, operator, left, right)
    left, right = unify((left, right), scope.catalog.calendar, "compare")
    if operator not in ("==", "!="):
        expect_ordered(left, f"`{operator}`")
    return typed.Compare(BOOLEAN, span, operator, left, right)


def _product(span: Span, operator: str, left: typed.Expr, right: typed.Expr) -> typed.Expr:
    first, second = (expect_number(operand, f"`{operator}`").type.unit for operand in (left, right))
    unit = first.times(second, 1 if operator == "*" else -1)
    if unit.dimension:  # scaling by a plain number keeps the unit as it was written
        unit = next((kept for kept in (first, second) if kept.dimension == unit.dimension), unit)
    return typed.Arithmetic(Type("number", unit), span, operator, left, right)


def _cases(scope: Scope, node: tree.Cases) -> typed.Expr:
    collector, conditions = Collector(), []
    for condition, _ in node.branches:
        with collector.step():
            conditions.append(_condition(scope, scope.check(condition)))
    with collector.step():
        written = [then for _, then in node.branches] + ([node.otherwise] if node.otherwise else [])
        values = unify(scope.check_all(written), scope.catalog.calendar, "choose between")
    collector.finish()
    check_shares_kept(conditions, values)
    branches = tuple(zip(conditions, values, strict=False))
    return typed.Cases(shared_type(values), node.span, branches, values[-1] if node.otherwise else None)


def _aggregate(scope: Scope, node: tree.Aggregate) -> typed.Expr:
    operator, collector = node.name.name, Collector()
    if operator not in AGGREGATES:
        remedy = function_advice(operator, AGGREGATES, f"Use {listing(AGGREGATES, 'or')}.")
        refuse(node.name.span, f"`{operator}` cannot be used with `for`", remedy)
    ranging = check_generators(scope, node.generators, collector)
    with collector.step():
        row = named_row(ranging.scope, node.body) if operator == "count" else None
        is_row = row is not None and row.indices
        body = typed.Constant(BOOLEAN, node.body.span, True) if is_row else ranging.scope.check(node.body)
    collector.finish()
    if operator == "count" and isinstance(as_held(body), typed.Variable):
        body = typed.Constant(BOOLEAN, body.span, True)
    entry = AGGREGATES[operator]
    if entry.takes == "conditions":
        body = expect(body, BOOLEAN, scope.catalog.calendar, f"what `{operator}` tests")
    elif entry.takes == "numbers or times":
        expect_ordered(body, operator)
    else:
        expect_number(body, operator)
    if entry.multiplies:
        body = _factor(body)
    return typed.Aggregate(entry.gives or body.type, node.span, operator, ranging.clauses, body)


def _factor(body: typed.Expr) -> typed.Expr:
    if body.type.unit.dimension:
        cause = f"the unit of this product would depend on the number of rows, as each is in {body.type}"
        refuse(body.span, cause, f"Divide each by 1 {body.type}, so that it has no unit.")
    return body if body.type.unit.name == "%" else replace(body, type=Type("number"))


def _allocate(scope: Scope, node: tree.Allocate) -> typed.Expr:
    indices = {index.name: index for index in scope.indices or ()}
    for name in node.among:
        if name.name in scope.local and scope.local[name.name] is None:
            already_reported()
        if name.name not in indices:
            cause = f"`{name.name}` is not an index of this rule"
            refuse(
                name.span, cause, suggest(name.name, indices, "Allocate among an index in the rule's [ ].")
            )
    among = tuple(indices[name] for name in dict.fromkeys(name.name for name in node.among))
    total, weight = (expect_number(value, "allocate") for value in scope.check_all((node.total, node.weight)))
    step = check_step(scope, node.step, total.type, total)
    for shared in (total, step):
        for index in among:
            if index.name in shared.variables:
                cause = f"this must be the same for every `{index.name}` that shares in it"
                refuse(shared.span, cause, f"Move what depends on `{index.name}` to the weight, after `by`.")
    rows = typed.RuleRows(scope.declaration.name.name)
    peers = typed.Scan(
        (rows,), tuple(replace(index, span=node.span) for index in indices.values()), False, node.span
    )
    cap = expect(scope.check(node.cap), total.type, scope.catalog.calendar, "the cap") if node.cap else None
    return typed.Allocate(total.type, node.span, total, among, peers, weight, step, cap, node.down)
