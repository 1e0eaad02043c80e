"""`mod` and `if_empty`, written out in the core's own forms."""

from __future__ import annotations

from fractions import Fraction

from tariff_engine.compiler.checks.agreement import expect, expect_number, shared_type, unify
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.functions import Round
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.syntax import tree
from tariff_engine.values.rounding import FLOOR
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER

_WHOLE_PART = Round(FLOOR)
_WHOLE_PART.note = ""  # the author wrote no rounding, so an explanation notes none


def mod(scope: Scope, node: tree.Call) -> typed.Expr:
    """`x - divisor * floor(x / divisor)`, which has the divisor's sign."""
    values, span = [expect_number(each, "mod") for each in scope.check_all(node.arguments)], node.span
    number, divisor = unify(values, scope.catalog.calendar, "take the remainder of")
    quotient = typed.Arithmetic(PLAIN_NUMBER, span, "/", number, divisor)
    one = typed.Constant(PLAIN_NUMBER, span, Fraction(1))
    times = typed.Call(PLAIN_NUMBER, span, _WHOLE_PART, (quotient, one))
    taken = typed.Arithmetic(number.type, span, "*", divisor, times)
    return typed.Arithmetic(number.type, span, "-", number, taken)


def if_empty(scope: Scope, node: tree.Call) -> typed.Expr:
    (total, default), span = scope.check_all(node.arguments), node.span
    if not isinstance(total, typed.Aggregate) or not AGGREGATES[total.operator].needs_rows:
        names = listing((name for name, entry in AGGREGATES.items() if entry.needs_rows), "or")
        remedy = "Write if_empty(max(x[t] for t in table), 0). For one missing value, use if_missing."
        refuse(total.span, f"if_empty goes directly around a {names} with `for`", remedy)
    default = expect(default, total.type, scope.catalog.calendar, "the stand-in")
    some = typed.Aggregate(BOOLEAN, span, "any", total.clauses, typed.Constant(BOOLEAN, span, True), role="")
    none = typed.Unary(BOOLEAN, span, "not", some)
    return typed.Cases(shared_type((total, default)), span, ((none, default),), total)
