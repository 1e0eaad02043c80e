"""`sum(c * (p[h] - q[h]) for h in hours)` is `c * sum(p[h] ...) - c * sum(q[h] ...)`, if `c` has no `h`.

Only `+`, `-`, `*` and `/` are opened, so a rounding stays whole. Each operand is still worked out wherever
it was, so the same rows fail.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tariff_engine.core import typed
from tariff_engine.planner.stages import Names, bare

_MOST_TERMS = 8  # multiplying out can double them at each bracket


class Term(NamedTuple):
    factor: typed.Expr  # has no inner variable
    series: typed.Expr


def factored(node: typed.Expr, inner: Names, outer: Names) -> list[Term]:
    """Terms whose products add up to `node`."""
    one = typed.Constant(node.type, node.span, Fraction(1))
    if not node.variables & inner:
        return [Term(node, one)]
    terms = _opened(node, inner, outer) if node.variables & outer else []
    return terms if 0 < len(terms) <= _MOST_TERMS else [Term(one, node)]


def _opened(node: typed.Expr, inner: Names, outer: Names) -> list[Term]:
    def terms(of: typed.Expr) -> list[Term]:
        return factored(of, inner, outer)

    def negated(of: typed.Expr) -> list[Term]:
        return [Term(typed.Unary(node.type, node.span, "-", factor), series) for factor, series in terms(of)]

    match node := bare(node):
        case typed.Measure(value=typed.CalendarCall(function="difference", operands=(end, start))):
            return terms(replace(node, value=end)) + negated(replace(node, value=start))
        case typed.Unary():
            return negated(node.operand)
        case typed.Arithmetic(operator="+"):
            return terms(node.left) + terms(node.right)
        case typed.Arithmetic(operator="-"):
            return terms(node.left) + negated(node.right)
        case typed.Arithmetic(operator="*"):
            others = terms(node.right)
            return [
                Term(_product(node, factor, by), _product(node, series, times))
                for factor, series in terms(node.left)
                for by, times in others
            ]
        case typed.Arithmetic() if node.right.variables & inner:
            return [Term(factor, replace(node, left=series)) for factor, series in terms(node.left)]
        case typed.Arithmetic():
            return [Term(replace(node, left=factor), series) for factor, series in terms(node.left)]
    return []


def _product(node: typed.Arithmetic, left: typed.Expr, right: typed.Expr) -> typed.Expr:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, typed.Constant) and one.value == 1:
            return other
    return replace(node, left=left, right=right)
