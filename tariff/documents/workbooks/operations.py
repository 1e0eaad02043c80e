"""Each operation of the language as an Excel formula."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from tariff.documents.workbooks import formulas, rounding, shares, totals
from tariff.documents.workbooks.cells import FAILED, Scope, Term, UnavailableError
from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.calendar_functions import MOST_TICKS, CalendarError
from tariff_engine.evaluation.symbolic.evaluator import OPERATORS

if TYPE_CHECKING:
    from tariff.documents.workbooks.trace import Tracer


def translate(tracer: Tracer, node: typed.Expr, scope: Scope, guards: list[Term]) -> Term:
    ledger, term = tracer.ledger, partial(tracer.term, scope=scope)
    match node:
        case typed.Constant():
            return ledger.literal(ledger.context.dataset.encode(node.value), node.type)
        case typed.Arithmetic():
            return formulas.arithmetic(node.operator, term(node.left), term(node.right))
        case typed.Step():
            home = scope.home or scope
            if node.value not in home.steps:
                value = tracer.term(node.value, home, whole=True)
                home.steps[node.value] = ledger.column(home.row, node.name, node.type, value)
            return home.steps[node.value]
        case typed.Unary(operator="not"):
            return formulas.negation(term(node.operand))
        case typed.Unary(operator="abs"):
            return formulas.call("ABS", lambda values: abs(values[0]), [term(node.operand)])
        case typed.Unary():
            operand = term(node.operand)
            exact = None if operand.exact is None else -operand.exact
            return operand._replace(exact=exact, formula="-" + formulas.bracketed(operand.formula, "+-"))
        case typed.Compare() if node.left.type.kind == "number":
            return formulas.compare(node.operator, term(node.left), term(node.right))
        case typed.Compare() if node.left.type.kind in ("text", "boolean") and node.operator in ("==", "!="):
            return _same(node, term(node.left), term(node.right))
        case typed.Logic():
            left, is_and = tracer.condition(node.left, scope), node.operator == "and"
            if not left.live:
                return tracer.condition(node.right, scope) if bool(left.exact) == is_and else left
            right = tracer.branch(left.exact == is_and, lambda: tracer.condition(node.right, scope))
            return (formulas.both if is_and else formulas.either)(left, right)
        case typed.Cases():
            return _cases(tracer, node, node.branches, scope)
        case typed.Extreme() if node.type.kind == "number":
            operands, pick = [term(each) for each in node.operands], min if node.operator == "min" else max
            return ledger.call(scope.row, node.type, node.operator.upper(), pick, operands)
        case typed.Round():
            value = ledger.column(scope.row, "before rounding", node.type, term(node.value, whole=True))
            return rounding.rounded(value, totals.step(tracer, node.step, scope), node.mode)
        case typed.SquareRoot():
            square = ledger.column(scope.row, "square", node.value.type, term(node.value, whole=True))
            return rounding.square_root(square, totals.step(tracer, node.step, scope))
        case typed.Aggregate():
            return totals.aggregate(tracer, node, scope, guards)
        case typed.Allocate():
            return shares.allocate(tracer, node, scope)
        case typed.Fail():
            return FAILED
    return ledger.literal(_fixed(tracer, node, scope, guards), node.type)


def _same(node: typed.Compare, left: Term, right: Term) -> Term:
    exact = None if left.exact is None or right.exact is None else left.exact == right.exact
    if node.left.type.kind == "text":
        formula = f"EXACT({left.formula},{right.formula})"
    else:
        formula = f"({left.formula})=({right.formula})"
    same = Term(exact, formula, left.live or right.live)
    return same if node.operator == "==" else formulas.negation(same)


def _cases(
    tracer: Tracer, node: typed.Cases, branches: Sequence[tuple[typed.Expr, typed.Expr]], scope: Scope
) -> Term:
    if not branches:
        return tracer.term(node.otherwise, scope) if node.otherwise else FAILED
    when = tracer.condition(branches[0][0], scope)
    then, rest = (
        partial(tracer.term, branches[0][1], scope),
        partial(_cases, tracer, node, branches[1:], scope),
    )
    if not when.live:
        return then() if when.exact else rest()
    chosen = formulas.choose(when, tracer.branch(when.exact, then), tracer.branch(when.exact is False, rest))
    return tracer.ledger.short(scope.row, node.type, chosen)


def _fixed(tracer: Tracer, node: typed.Expr, scope: Scope, guards: list[Term]) -> Any:
    """What Excel cannot work out, as it knows nothing of the rulebook's calendar."""
    context, fix = tracer.ledger.context, partial(tracer.fix, scope=scope, guards=guards)
    match node:
        case typed.Variable():
            return fix(node)
        case typed.Given():
            return context.dataset.tables[node.target].given
        case typed.PeriodEdge():
            return context.period_edge(node)
        case typed.Compare():
            return OPERATORS[node.operator](fix(node.left), fix(node.right))
        case typed.Extreme():
            return (min if node.operator == "min" else max)(map(fix, node.operands))
        case typed.Measure():
            tracer.ledger.fixed[scope.part][node] = "calendar"
            return fix(node.value) * node.tick
        case typed.Ticks():
            ticks = fix(node.value) / node.tick
            if ticks.denominator != 1 or abs(ticks) > MOST_TICKS:
                raise UnavailableError
            return int(ticks)
    assert isinstance(node, typed.CalendarCall)
    kinds, operands = (node.type.kind, node.operands[0].type.kind), [fix(each) for each in node.operands]
    try:
        return calendar_functions.call(context.program.calendar, node.function, *kinds, operands)
    except CalendarError:
        raise UnavailableError from None
