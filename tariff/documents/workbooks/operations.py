"""Each operation of the language as an Excel formula."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, assert_never, cast

from tariff.documents.workbooks import formulas, shares, totals
from tariff.documents.workbooks.cells import FAILED, SCALED, Scope, Term, UnavailableError
from tariff.documents.workbooks.scans import Scanner
from tariff.documents.workbooks.writer import Writer
from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.calendar_functions import MOST_TICKS, CalendarError
from tariff_engine.core.function_forms import NoFormError
from tariff_engine.evaluation.symbolic.direct import OPERATORS
from tariff_engine.values.rounding import HALF_AWAY

_Compound = typed.Step | typed.Logic | typed.Cases | typed.Aggregate | typed.Allocate
_LARGEST = 10**300  # near the end of what Excel holds
_Fixed = (
    typed.Variable
    | typed.Given
    | typed.PeriodEdge
    | typed.Compare
    | typed.Measure
    | typed.Ticks
    | typed.CalendarCall
)


def translate(
    scanner: Scanner, node: typed.Leaf | typed.Operation | _Compound, scope: Scope, guards: list[Term]
) -> Term:
    writer = scanner.writer
    ledger, term = writer.ledger, partial(writer.term, scope=scope)
    match node:
        case typed.Constant():
            return ledger.literal(ledger.context.dataset.encode(node.value), node.type)
        case typed.Arithmetic():
            return formulas.arithmetic(node.operator, term(node.left), term(node.right))
        case typed.Step():
            home = scope.home or scope
            if node.value not in home.steps:
                value = writer.term(node.value, home, whole=True)
                home.steps[node.value] = ledger.column(home.row, node.name, node.type, value)
            return home.steps[node.value]
        case typed.Unary(operator="not"):
            return formulas.negation(term(node.operand))
        case typed.Unary():
            operand = term(node.operand)
            exact = None if operand.exact is None else -operand.exact
            return operand._replace(exact=exact, formula="-" + formulas.bracketed(operand.formula, "+-"))
        case typed.Compare() if node.left.type.kind == "number":
            return formulas.compare(node.operator, term(node.left), term(node.right))
        case typed.Compare() if node.left.type.kind in ("text", "boolean") and node.operator in ("==", "!="):
            return _same(node, term(node.left), term(node.right))
        case typed.Logic():
            left, is_and = writer.condition(node.left, scope), node.operator == "and"
            if not left.live:
                return writer.condition(node.right, scope) if bool(left.exact) == is_and else left
            right = writer.branch(left.exact == is_and, lambda: writer.condition(node.right, scope))
            return (formulas.both if is_and else formulas.either)(left, right)
        case typed.Cases():
            return _cases(writer, node, node.branches, scope)
        case typed.Call():
            return _call(writer, node, scope, guards)
        case typed.Aggregate():
            return totals.aggregate(scanner, node, scope, guards)
        case typed.Allocate():
            return shares.allocate(scanner, node, scope)
        case typed.Fail():
            return FAILED
    return ledger.literal(_fixed(writer, node, scope, guards), node.type)


def _same(node: typed.Compare, left: Term, right: Term) -> Term:
    exact = None if left.exact is None or right.exact is None else left.exact == right.exact
    if node.left.type.kind == "text":
        formula = f"EXACT({left.formula},{right.formula})"
    else:
        formula = f"({left.formula})=({right.formula})"
    same = Term(exact, formula, left.live or right.live)
    return same if node.operator == "==" else formulas.negation(same)


def _cases(
    writer: Writer, node: typed.Cases, branches: Sequence[tuple[typed.Expr, typed.Expr]], scope: Scope
) -> Term:
    if not branches:
        return writer.term(node.otherwise, scope) if node.otherwise else FAILED
    when = writer.condition(branches[0][0], scope)
    then, rest = (
        partial(writer.term, branches[0][1], scope),
        partial(_cases, writer, node, branches[1:], scope),
    )
    if not when.live:
        return then() if when.exact else rest()
    chosen = formulas.choose(when, writer.branch(when.exact, then), writer.branch(when.exact is False, rest))
    return writer.ledger.short(scope.row, node.type, chosen)


def _fixed(writer: Writer, node: _Fixed, scope: Scope, guards: list[Term]) -> Any:
    """What Excel cannot work out, as it knows nothing of the rulebook's calendar."""
    context, fix = writer.ledger.context, partial(writer.fix, scope=scope, guards=guards)
    match node:
        case typed.Variable():
            return fix(node)
        case typed.Given():
            return context.dataset.tables[node.target].given
        case typed.PeriodEdge():
            return context.period_edge(node)
        case typed.Compare():
            return OPERATORS[node.operator](fix(node.left), fix(node.right))
        case typed.Measure():
            if node.value.type.kind != "whole":
                writer.ledger.fixed[scope.part][node] = "calendar"
            return fix(node.value) * node.tick
        case typed.Ticks():
            ticks = fix(node.value) / node.tick
            if ticks.denominator != 1 or abs(ticks) > MOST_TICKS:
                raise UnavailableError
            return int(ticks)
        case typed.CalendarCall():
            kinds, operands = (
                (node.type.kind, node.operands[0].type.kind),
                [fix(each) for each in node.operands],
            )
            try:
                return calendar_functions.call(context.program.calendar, node.function, *kinds, operands)
            except CalendarError:
                raise UnavailableError from None
    assert_never(node)


def _call(writer: Writer, node: typed.Call, scope: Scope, guards: list[Term]) -> Term:
    if node.type.kind == "number":
        with suppress(NoFormError):
            return cast(Term, node.function.excel(_Spreadsheet(writer, node, scope)))
    values = [writer.fix(operand, scope, guards) for operand in node.operands]
    if node.function.fault(*values) or any(
        need.is_broken_by(values[need.position]) for need in node.function.needs
    ):
        return FAILED
    return writer.ledger.literal(node.function.exact(*values), node.type)


@dataclass(frozen=True)
class _Spreadsheet:
    writer: Writer
    node: typed.Call
    scope: Scope
    rounded = staticmethod(formulas.rounded)

    def call(self, name: str) -> Term:
        terms, exact = (
            [self.writer.term(each, self.scope) for each in self.node.operands],
            self.node.function.exact,
        )
        return self.writer.ledger.call(self.scope.row, self.node.type, name, lambda each: exact(*each), terms)

    def column(self, at: int, heading: str) -> Term:
        operand = self.node.operands[at]
        term = self.writer.term(operand, self.scope, whole=True)
        return self.writer.ledger.column(self.scope.row, heading, operand.type, term)

    def step(self, at: int) -> Term:
        return totals.step(self.writer, self.node.operands[at], self.scope)

    def power(self) -> Term:
        base, exponent = self.column(0, "base"), self.column(1, "power")
        value, size, function = None, 0.0, self.node.function
        if None not in (base.exact, exponent.exact) and not function.fault(base.exact, exponent.exact):
            value = function.exact(base.exact, exponent.exact)
            if abs(value) > _LARGEST:
                raise NoFormError
            if value and base.exact:  # each factor adds the relative error of the base
                size = abs(float(value)) * (1 + abs(float(exponent.exact / base.exact)) * base.size)
        whole = formulas.rounded(exponent, formulas.number(Fraction(1)), HALF_AWAY)
        formula = (
            f"IF({whole.formula}=0,1,POWER({formulas.true_zero(base)},{whole.formula}))"  # as 0 ^ 0 is 1
        )
        raised = Term(value, formula, base.live or exponent.live or value is None, size, SCALED)
        return formulas.choose(formulas.compare("==", exponent, whole), raised, FAILED)

    def approximate(self, name: str, number: Term, compute: Callable[[Fraction], Fraction | None]) -> Term:
        value = None if number.exact is None else compute(number.exact)
        size = (
            abs(float(value)) + number.size * abs(float(value / number.exact))
            if value and number.exact
            else 0.0
        )
        return Term(
            value, f"{name}({formulas.true_zero(number)})", number.live or value is None, size, SCALED
        )
