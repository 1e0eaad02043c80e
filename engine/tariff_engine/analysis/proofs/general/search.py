"""Look for a proof: with few rules unfolded and cheap lemmas first."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general import times
from tariff_engine.analysis.proofs.general.attempts import (
    Claim,
    as_series,
    branch_by_branch,
    quickly,
    row_by_row,
    thoroughly,
)
from tariff_engine.analysis.proofs.general.premises import (
    connecting,
    down_to_shared,
    formulas,
    preconditions,
    rules_used,
    through_first_sums,
    totals,
    unfoldings,
    widening,
)
from tariff_engine.analysis.proofs.general.solver import Solver
from tariff_engine.analysis.proofs.general.sums import total, whole
from tariff_engine.analysis.proofs.general.terms import ONE, ZERO, Term
from tariff_engine.analysis.proofs.general.translation import Fact, Key, Limits, Summed, Translator, place_of
from tariff_engine.core import typed
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Program, Rule

_MOST_INSTANCES = 4
_MOST_FACTS = 400  # beyond this, unfolding further only swamps z3

State = Callable[[Translator, Key], Claim]
Unfoldings = Iterable[frozenset[str]]
Attempt = Callable[[Solver, Claim, Key], str | None]


class Search:
    def __init__(self, program: Program, rule: Rule, seconds: float) -> None:
        self._program, self._rule = program, rule
        self._solver = Solver(program, seconds)
        self._guards = preconditions(program, rule, self._solver.tick)
        self._limits: dict[str, tuple[tuple[str, Term], ...]] = {}
        self._used = rules_used(program, rule)
        nodes = (node for each in (rule, *self._used) for part in each.parts for node in part.references)
        self._carried = {node.target for node in nodes if isinstance(node, typed.Lookup) and node.lagged}

    def invariant(self) -> str | None:
        rule = self._rule
        along = [at for at, index in enumerate(rule.indices) if index.type.is_time and self._carried][:1]

        def state(translator: Translator, key: Key) -> Claim:
            goal, facts = translator.formula(rule, key)
            facts = [Fact(translator.has(rule, key)), *facts]
            for at in along:  # if any row is false there is an earliest, so the row before it is true
                before = (*key[:at], times.shifted(key[at], -1), *key[at + 1 :])
                facts.append(translator.is_kept(rule, before))
            return Claim(goal, facts)

        nodes = typed.walk(*(part.body for part in rule.parts))
        operators = {node.operator for node in nodes if isinstance(node, typed.Compare)}
        method = self._search(state, with_limits=bool(operators - {"==", "!="}), equation="==" in operators)
        return method and method + (", with induction along `previous`" if self._carried else "")

    def never_fails_at(self, node: typed.Node) -> bool:
        """Success of the evaluation may not be assumed here, nor a precondition that gets to `node`."""
        rule = self._rule
        self._guards = [guard for guard in self._guards if rule.name not in reach(self._program, guard.name)]

        def state(translator: Translator, key: Key) -> Claim:
            facts: list[Fact] = []
            for part in rule.parts:
                translator.term(part.body, translator.clauses(part.clauses, place_of(part, key, facts))[2])
            needs = [t.implies(fact.condition, fact.claim) for fact in facts if fact.origin is node]
            return Claim(t.both(*needs) if needs else t.FALSE, [])

        return self._search(state, with_limits=True) is not None

    def _search(self, state: State, with_limits: bool, equation: bool = False) -> str | None:
        program, rule = self._program, self._rule
        levels = list(unfoldings(program, rule))
        by_rows = [*widening(program, rule), down_to_shared(program, rule)] if equation else []
        if method := (
            self._prove(rule, state, levels[:3], quickly)
            or self._prove(rule, state, {formulas(program, rule)}.difference(levels[:3]), quickly)
            or self._prove(rule, state, levels[:3], as_series, summed=whole)
            or self._prove(rule, state, dict.fromkeys(by_rows), row_by_row)
            or self._prove(rule, state, () if with_limits else levels[3:], quickly)
        ):
            return method
        if with_limits and self._used:
            self._find_limits()
            tries = [frozenset(), connecting(program, rule), totals(program, rule)]
            if method := self._prove(rule, state, dict.fromkeys(tries)):
                return f"{method}, within the limits of each rule"
        return self._prove(rule, state, levels) or self._prove(
            rule, state, levels[-1:] if equation else (), regroups=True
        )

    def _find_limits(self) -> None:
        """Which rules are never negative or never positive, and which ratios are at most one."""
        numbers = [rule for rule in self._used if rule.type.kind == "number" and rule.kind == "rule"]
        carried = [rule for rule in numbers if rule.name in self._carried]
        # What reads a carried rule may have a limit only once that rule is known to have one.
        later = [rule for rule in numbers if self._carried & set(reach(self._program, rule.name))]
        for rule in (*(rule for rule in numbers if rule not in carried), *carried, *later):
            tries = [totals(self._program, rule) if rule in carried else frozenset()]
            is_ratio = rule.type.unit.name in ("ratio", "%")
            signed = rule.name in self._limits or any(
                self._limit(rule, op, ZERO, tries) for op in (">=", "<=")
            )
            if is_ratio and not signed:  # a share often owes its sign to the sets that choose its rows
                self._limit(
                    rule, ">=", ZERO, [*islice(unfoldings(self._program, rule), 3)][-1:], branch_by_branch
                )
            if is_ratio and self._limits.get(rule.name) == ((">=", ZERO),):
                self._limit(rule, "<=", ONE, [*tries, through_first_sums(self._program, rule)])

    def _limit(self, rule: Rule, op: str, end: Term, tries: Unfoldings, how: Attempt = thoroughly) -> bool:
        """By induction on the evaluation, which ends: what `previous` reads was worked out first."""

        def state(translator: Translator, key: Key) -> Claim:
            value, facts = translator.formula(rule, key)
            return Claim(t.compare(value, op, end), [Fact(translator.has(rule, key)), *facts])

        supposed = {**self._limits, rule.name: (*self._limits.get(rule.name, ()), (op, end))}
        if self._prove(rule, state, tries, how, supposed):
            self._limits = supposed
        return self._limits is supposed

    def _prove(
        self,
        rule: Rule,
        state: State,
        tries: Unfoldings,
        how: Attempt = thoroughly,
        supposed: Limits | None = None,
        summed: Summed = total,
        regroups: bool = False,
    ) -> str | None:
        key = tuple(t.fresh() for _ in rule.indices)
        for unfolded in tries:
            # A precondition may read any value of the rule, so the induction hypothesis must not reach it.
            translator = Translator(
                self._program, unfolded, self._solver.tick, self._limits, summed, regroups
            )
            claim = state(
                Translator(self._program, unfolded, self._solver.tick, supposed) if supposed else translator,
                key,
            )
            if len(claim.facts) > _MOST_FACTS and unfolded:
                break
            assumed = (
                self._assumed(translator, rule, key) if not supposed or rule.name in self._carried else ()
            )
            if method := how(self._solver, Claim(claim.goal, [*claim.facts, *assumed]), key):
                return method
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
                yield translator.is_kept(guard, at)
            if at := tuple(t.fresh() for _ in guard.indices):
                yield translator.is_kept(guard, at, variables=at)
