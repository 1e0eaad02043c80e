"""Recognise `if_empty` around a `min` or a `max`, which the checker has written out as cases."""

from __future__ import annotations

from tariff_engine.core import typed

OR_ELSE = "or else"  # ends the label of such a value's term


def extreme_or_else(node: typed.Cases) -> tuple[typed.Aggregate, typed.Expr] | None:
    """The `min` or `max`, and what stands in when it has no rows."""
    match node.branches, node.otherwise:
        case (
            [(typed.Unary(operator="not", operand=typed.Aggregate(operator="any") as some), default)],
            typed.Aggregate(operator="min" | "max") as extreme,
        ) if some.clauses is extreme.clauses and isinstance(some.body, typed.Constant) and some.body.value:
            return extreme, default
    return None
