"""One try at a claim: z3 alone, and then with more and more lemmas about its sums."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tariff_engine.analysis.proofs.general import arithmetic, instances, lemmas, rows, series
from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.solver import Solver
from tariff_engine.analysis.proofs.general.sums import exists, for_all, within
from tariff_engine.analysis.proofs.general.terms import TRUE, ZERO, Term
from tariff_engine.analysis.proofs.general.translation import Fact, Key


@dataclass(frozen=True)
class Claim:
    goal: Term
    facts: list[Fact]


def quickly(solver: Solver, claim: Claim, key: Key) -> str | None:
    goal, (known, _) = claim.goal, _statements(solver, claim.facts)
    divisors = arithmetic.divisors_of_identity(goal)
    if divisors is not None and solver.follows(known, t.both(*(t.compare(d, "!=", ZERO) for d in divisors))):
        return "an algebraic identity"
    sums, about = lemmas.sums_in(goal, *known), lemmas.Lemmas(solver, _without_sums(known), key)
    known += lemmas.emptiness(sums)
    if solver.follows(known, goal):
        return "algebra and cases"
    found = list(about.equalities(sums))
    return "rearranging sums" if found and solver.follows([*known, *found], goal) else None


def thoroughly(solver: Solver, claim: Claim, key: Key) -> str | None:
    goal, (known, universal) = claim.goal, _statements(solver, claim.facts)
    own, about = lemmas.sums_in(goal), lemmas.Lemmas(solver, [*_without_sums(known), *universal], key)
    known += [*lemmas.emptiness(lemmas.sums_in(goal, *known)), *lemmas.bounds(own)]
    sums = lemmas.sums_in(goal, *known)
    known += [*about.equalities(sums), *about.signs(own or sums)]
    if solver.follows(known, goal) or solver.follows([*known, *universal], goal):
        return "bounding sums" if own else "algebra and cases"
    found = list(about.comparisons(own))
    return "comparing sums term by term" if found and solver.follows([*known, *found], goal) else None


def _without_sums(facts: Sequence[Term]) -> list[Term]:
    return [fact for fact in facts if not lemmas.sums_in(fact)]


def row_by_row(solver: Solver, claim: Claim, key: Key) -> str | None:
    if not (equations := rows.equations(claim.goal)):
        return None
    known, universal = _statements(solver, claim.facts)
    shown = all(solver.follows([], each) or solver.follows([*known, *universal], each) for each in equations)
    return "adding up row by row" if shown else None


def as_series(solver: Solver, claim: Claim, key: Key) -> str | None:
    goal = claim.goal
    known, universal = _statements(solver, [*claim.facts, *map(_narrowed, claim.facts)])
    about = lemmas.GroundLemmas(solver, [*_without_sums(known), *universal], key)
    means = list(series.weighted_means(series.compared_with_rows(goal), about.follows))
    sums = lemmas.sums_in(goal, *means)
    laws = [*series.telescopes(sums, about.follows), *series.cauchy_schwarz(sums)]
    if not (means or laws):
        return None
    sums = lemmas.sums_in(goal, *means, *laws, *known)
    known += lemmas.emptiness(sums)
    if means:
        # Products swamp z3 among many rows, so it first learns, without them, what the weights add up to.
        pairs = [less.args for less in about.comparisons(sums)]
        there = t.both(*known, *laws, *(t.compare(a, "<=", b) for a, b in pairs))
        equal = [same for a, b in pairs if about.follows(there, same := t.compare(a, "==", b))]
        shown = instances.follows(solver, [*known, *means, *equal], goal, ())
    else:
        shown = about.follows(t.both(*known, *laws), goal)
    return "the laws of series" if shown else None


def _narrowed(fact: Fact) -> Fact:
    """The same fact, for just the variables that it says something of."""
    own = tuple(variable for variable in fact.variables if fact.claim.uses([variable]))
    reached = exists([variable for variable in fact.variables if variable not in own], fact.condition)
    return Fact(fact.claim, fact.origin, reached, own)


def branch_by_branch(solver: Solver, claim: Claim, key: Key) -> str | None:
    """A sum may have a sign only in the branch that reads it."""
    known, universal = _statements(solver, claim.facts)
    for condition, goal in _branches(claim.goal):
        there = [*known, *universal, condition]
        signs = lemmas.Lemmas(solver, there, key).signs(lemmas.sums_in(goal))
        if not solver.follows([*there, *signs], goal):
            return None
    return "bounding sums"


def _branches(goal: Term) -> Iterator[tuple[Term, Term]]:
    chosen = next((side for side in goal.args if side.op == "if"), None)
    if chosen is None:
        yield TRUE, goal
        return
    condition, then, otherwise = chosen.args
    for taken, value in ((condition, then), (t.negate(condition), otherwise)):
        for further, rest in _branches(t.substitute(goal, {chosen: value})):
            yield t.both(taken, further), rest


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
            statements = universal if claim.uses(fact.variables) else known
            statements[for_all(fact.variables, fact.condition, claim)] = None
    return list(known), list(universal)
