"""An equation between sums, as equations about one arbitrary row."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.lemmas import sums_in
from tariff_engine.analysis.proofs.general.terms import ZERO, Term


def equations(goal: Term) -> list[Term]:
    """Together they imply the goal: one for each family of sums, and one for all that is in no sum."""
    if goal.op != "==" or goal.args[0].sort != "real" or not (sums := sums_in(goal)):
        return []
    found = []
    for family in ([], *_families(sums)):
        row = [t.fresh() for _ in range(family[0].label.size if family else 0)]
        found.append(t.compare(_part(goal.args[0], family, row), "==", _part(goal.args[1], family, row)))
    return found


def _families(sums: Sequence[Term]) -> list[list[Term]]:
    """Those with as many indices and a table or set in common. Any grouping would be sound."""
    families: list[list[Term]] = []
    for each in sums:
        sources = _sources(each)
        akin = [
            family
            for family in families
            if family[0].label.size == each.label.size and any(sources & _sources(other) for other in family)
        ]
        families = [family for family in families if family not in akin]
        families.append([*(other for family in akin for other in family), each])
    return families


def _sources(binder: Term) -> set[Any]:
    found: set[Any] = set()
    for part in t.conjuncts(binder.label.guard):
        found |= _sources(part) if part.op == "exists" else {part.label} if part.op == "apply" else set()
    return found or {"a range"}


def _part(term: Term, family: Collection[Term], row: Sequence[Term]) -> Term:
    """What this row of these sums adds to the term; or, with no sums, what is a multiple of none."""
    if term.op == "sum":
        return t.choose(*t.unbind(term, row)[1:], ZERO) if term in family else ZERO
    if term.op == "+":
        return t.add(*(_part(each, family, row) for each in term.args))
    if term.op == "if":
        return t.choose(term.args[0], *(_part(side, family, row) for side in term.args[1:]))
    if term.op == "*":
        for at, factor in enumerate(term.args):
            if sums_in(factor):
                return t.multiply(*term.args[:at], _part(factor, family, row), *term.args[at + 1 :])
    return ZERO if family else term
