"""One try at a claim: z3 alone, and then with more and more lemmas about its sums."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from tariff_engine.analysis.proofs.general import arithmetic, lemmas
from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.solver import Solver
from tariff_engine.analysis.proofs.general.sums import exists, within
from tariff_engine.analysis.proofs.general.terms import TRUE, ZERO, Term
from tariff_engine.analysis.proofs.general.translation import Fact, Key


@dataclass(frozen=True)
class Claim:
    goal: Term
    facts: list[Fact]


def attempt(solver: Solver, claim: Claim, key: Key, thorough: bool) -> str | None:
    goal = claim.goal
    known, universal = _statements(solver, claim.facts)
    divisors = None if thorough else arithmetic.divisors_of_identity(goal)
    if divisors is not None and solver.follows(known, t.both(*(t.compare(d, "!=", ZERO) for d in divisors))):
        return "an algebraic identity"
    own, sums = lemmas.sums_in(goal), lemmas.sums_in(goal, *known)
    plain = [fact for fact in known if not lemmas.sums_in(fact)]
    about = lemmas.Lemmas(solver, [*plain, *universal] if thorough else plain, key)
    known += lemmas.emptiness(sums)
    if not thorough and solver.follows(known, goal):
        return "algebra and cases"
    if thorough:
        known += lemmas.bounds(own)
        sums, own = lemmas.sums_in(goal, *known), lemmas.sums_in(goal)
    found = list(about.equalities(sums))
    if not thorough:
        return "rearranging sums" if found and solver.follows([*known, *found], goal) else None
    known += [*found, *about.signs(own or sums)]
    if solver.follows(known, goal) or solver.follows([*known, *universal], goal):
        return "bounding sums" if own else "algebra and cases"
    found = list(about.comparisons(own))
    return "comparing sums term by term" if found and solver.follows([*known, *found], goal) else None


def _statements(solver: Solver, facts: Sequence[Fact]) -> tuple[list[Term], list[Term]]:
    """Facts about the goal's own indices; and those about every row of something, which cost z3 more."""
    known: dict[Term, None] = {}
    universal: dict[Term, None] = {}
    for fact in facts:
        solver.tick()
        granted = t.conjuncts(fact.condition)
        claim = t.both(*(part for part in t.conjuncts(fact.claim) if part not in granted))
        claim = within(fact.variables, fact.condition, claim)
        if claim is not TRUE:
            broken = exists(fact.variables, t.both(fact.condition, t.negate(claim)))
            (universal if claim.uses(fact.variables) else known)[t.negate(broken)] = None
    return list(known), list(universal)
