"""What a plan is made of: a rule's own clauses, and stages that only the columnar evaluator runs."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from tariff_engine.core import typed


@dataclass(frozen=True, eq=False)
class Pin(typed.Node):
    """`variable`, which has no value yet, takes that of `value`."""

    variable: typed.Variable
    value: typed.Variable


Stage = typed.Clause | Pin
Names = frozenset[str]  # of variables


def introduced(stage: Stage, bound: Collection[str]) -> dict[str, typed.Variable]:
    """The variables that get their values here, when those of `bound` have theirs."""
    if isinstance(stage, typed.Filter):
        return {}
    slots = (stage.variable,) if isinstance(stage, Pin) else stage.slots
    return {slot.name: slot for slot in slots if isinstance(slot, typed.Variable) and slot.name not in bound}


def bare(node: typed.Expr) -> typed.Expr:
    """The formula behind a step, or behind a function's call or argument."""
    match node:
        case typed.Step(value=inside) | typed.Cases(branches=(), otherwise=typed.Expr() as inside):
            return bare(inside)
    return node


def equated(stage: Stage) -> list[tuple[typed.Expr, typed.Expr]]:
    """The sides of `where a == b`, both ways round. Any other stage has none."""
    match stage:
        case typed.Filter(typed.Compare(operator="==", left=left, right=right)):
            return [(left, right), (right, left)]
    return []
