"""Look for a proof: with few rules unfolded and cheap lemmas first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product

from tariff_engine import typed
from tariff_engine.needs import reach
from tariff_engine.program import Program, Rule
from tariff_engine.proofs.general import arithmetic, lemmas, times
from tariff_engine.proofs.general import terms as t
from tariff_engine.proofs.general.premises import preconditions, unfoldings
from tariff_engine.proofs.general.solver import Solver
from tariff_engine.proofs.general.sums import exists, within
from tariff_engine.proofs.general.terms import TRUE, ZERO, Term
from tariff_engine.proofs.general.translation import Fact, Key, Translator, place_of

_MOST_INSTANCES = 4
_MOST_DEPTH = 7


@dataclass(frozen=True)
class Claim:
    goal: Term
    facts: list[Fact]


State = Callable[[Translator, Key], Claim]


class Search:
    def __init__(self, program: Program, rule: Rule, seconds: float) -> None:
        self._program, self._rule = program, rule
        self._solver = Solver(program, seconds)
        self._guards = preconditions(program, rule, self._solver.tick)

    def invariant(self) -> str | None:
        rule, rules = self._rule, self._program.rules
        used = [rules[name] for name in reach(self._program, rule.name) if name in rules]
        nodes = typed.walk(*(part for each in used for part in each.parts))
        carried = dict.fromkeys(n.target for n in nodes if isinstance(n, typed.Lookup) and n.lagged)
        along = [at for at, index in enumerate(rule.indices) if index.type.is_time][:1] if carried else []

        def state(translator: Translator, key: Key) -> Claim:
            goal, facts = translator.formula(rule, key)
            facts = [Fact(translator.has(rule, key)), *facts]
            for at in along:  # if any row is false there is an earliest, so the row before it is true
                before = (*key[:at], times.shifted(key[at], -1), *key[at + 1 :])
                facts.append(Fact(translator.formula(rule, before)[0], None, translator.has(rule, before)))
            return Claim(goal, facts)

        signs: dict[str, str] = {}
        for name in carried:
            if rules[name].type.kind == "number":
                signs |= self._carried_sign(rules[name], signs)
        method = self._prove(rule, state, signs)
        return method and method + (", with induction along `previous`" if signs or along else "")

    def never_fails_at(self, node: typed.Node) -> bool:
        """Nothing that evaluation shows may be assumed here, nor a precondition that itself gets to `node`."""
        rule = self._rule
        self._guards = [guard for guard in self._guards if rule.name not in reach(self._program, guard.name)]

        def state(translator: Translator, key: Key) -> Claim:
            facts: list[Fact] = []
            for part in rule.parts:
                translator.term(part.body, translator.clauses(part.clauses, place_of(part, key, facts))[2])
            needs = [t.implies(fact.condition, fact.claim) for fact in facts if fact.origin is node]
            return Claim(t.both(*needs) if needs else t.FALSE, [])

        return self._prove(rule, state, {}) is not None

    def _carried_sign(self, rule: Rule, signs: Mapping[str, str]) -> dict[str, str]:
        """By induction on the evaluation, which ends: what `previous` reads was worked out first."""
        for op in (">=", "<="):

            def state(translator: Translator, key: Key, op: str = op) -> Claim:
                value, facts = translator.formula(rule, key)
                return Claim(t.compare(value, op, ZERO), [Fact(translator.has(rule, key)), *facts])

            if self._prove(rule, state, {**signs, rule.name: op}, deepest=3, efforts=(True,)):
                return {rule.name: op}
        return {}

    def _prove(
        self,
        rule: Rule,
        state: State,
        signs: Mapping[str, str],
        deepest: int = _MOST_DEPTH,
        efforts: Sequence[bool] = (False, True),
    ) -> str | None:
        key = tuple(t.fresh() for _ in rule.indices)
        claims: dict[frozenset[str], Claim] = {}
        depths = list(islice(unfoldings(self._program, rule), deepest + 1))
        pending, spent = {effort: list(depths) for effort in efforts}, dict.fromkeys(efforts, 0)
        # Going deeper and trying harder share the work, as either may be what is needed.
        while options := [effort for effort in efforts if pending[effort]]:
            thorough, before = min(options, key=spent.__getitem__), self._solver.work
            unfolded = pending[thorough].pop(0)
            if unfolded not in claims:
                translator = Translator(self._program, unfolded, self._solver.tick, signs)
                claim = state(translator, key)
                claims[unfolded] = Claim(claim.goal, [*claim.facts, *self._assumed(translator, rule, key)])
            if method := self._attempt(claims[unfolded], key, thorough):
                return method
            spent[thorough] += self._solver.work - before
        return None

    def _assumed(self, translator: Translator, rule: Rule, key: Key) -> Iterator[Fact]:
        """Each precondition at the rule's own indices, and for all of its rows."""
        for guard in self._guards:
            fitting = [
                [
                    value
                    for value, own in zip(key, rule.indices, strict=True)
                    if own.type.kind == index.type.kind
                ]
                for index in guard.indices
            ]
            for at in islice(product(*fitting), _MOST_INSTANCES):
                yield Fact(translator.formula(guard, at)[0], None, translator.has(guard, at))
            if at := tuple(t.fresh() for _ in guard.indices):
                yield Fact(translator.formula(guard, at)[0], None, translator.has(guard, at), at)

    def _attempt(self, claim: Claim, key: Key, thorough: bool) -> str | None:
        solver, goal = self._solver, claim.goal
        known, universal = self._statements(claim.facts)
        divisors = None if thorough else arithmetic.divisors_of_identity(goal)
        if divisors is not None and solver.follows(
            known, t.both(*(t.compare(d, "!=", ZERO) for d in divisors))
        ):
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
            return "bounding sums" if sums else "algebra and cases"
        found = list(about.comparisons(own))
        return "comparing sums term by term" if found and solver.follows([*known, *found], goal) else None

    def _statements(self, facts: Sequence[Fact]) -> tuple[list[Term], list[Term]]:
        """Facts about the goal's own indices; and those about every row of something, which cost z3 more."""
        known: dict[Term, None] = {}
        universal: dict[Term, None] = {}
        for fact in facts:
            self._solver.tick()
            granted = t.conjuncts(fact.condition)
            claim = t.both(*(part for part in t.conjuncts(fact.claim) if part not in granted))
            claim = within(fact.variables, fact.condition, claim)
            if claim is not TRUE:
                broken = exists(fact.variables, t.both(fact.condition, t.negate(claim)))
                (universal if claim.uses(fact.variables) else known)[t.negate(broken)] = None
        return list(known), list(universal)
