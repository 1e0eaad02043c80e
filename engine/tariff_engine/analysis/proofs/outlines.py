"""A formula with its deep parts forgotten. If even that cannot be true, nor can the formula."""

from __future__ import annotations

from typing import Any

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.effort import Effort
from tariff_engine.analysis.proofs.terms import Term, Truth
from tariff_engine.support.closure import closure

_TRUTHS = ("not", "and", "negative", "zero", "truth")
_FACT_DEPTH = 5  # enough for a column's limit, or a short precondition


def outline(goal: Truth, assumed: Truth, depth: int, effort: Effort) -> Truth:
    """The goal down to `depth`, with unknowns below, and the short assumptions on numbers that remain."""
    opened = _near(goal, depth, set())
    seen = opened | {part for term in opened for part in term.children}
    facts = []
    for fact in _conjuncts(assumed):
        effort.tick()
        near = _near(fact, _FACT_DEPTH, seen)
        numbers = {part for term in near for part in term.children if part.operator not in _TRUTHS} - near
        if numbers and numbers <= seen:
            facts.append(fact)
            opened |= near
    values: dict[Any, Any] = {}
    for term in sorted(opened, key=lambda term: term.serial):
        effort.tick()
        for part in term.children:
            if part not in values:
                values[part] = t.unknown(
                    "truth" if part.operator in _TRUTHS else "number", "cut", part.serial
                )
        values[term] = t.rebuilt(term, values)
    return t.both(*(values.get(each, each) for each in (goal, *facts)))


def _near(root: Truth, depth: int, stop: set[Term]) -> set[Term]:
    """The operations within `depth` of the root, short of those in `stop`."""
    found: set[Term] = set()
    level = {root} if isinstance(root, Term) else set()
    while level and depth:
        level = {term for term in level - found - stop if term.operator not in t.UNKNOWNS}
        found |= level
        level, depth = {part for term in level for part in term.children}, depth - 1
    return found


def _conjuncts(truth: Truth) -> list[Term]:
    roots = [truth] if isinstance(truth, Term) else []
    found = closure(roots, lambda term: term.operands if term.operator == "and" else ())
    return [term for term in found if term.operator != "and"]
