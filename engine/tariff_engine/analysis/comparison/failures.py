"""The prover's reading of a formula, made to note every way in which the formula can fail."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.sums import exists, for_all
from tariff_engine.analysis.proofs.general.terms import Term
from tariff_engine.analysis.proofs.general.translation import Fact, Key, Place, Translator, place_of
from tariff_engine.core import typed
from tariff_engine.core.calendar_functions import ENTRIES


def succeeds(facts: Iterable[Fact]) -> Term:
    """That no failure is met. A fact with no origin is true of all data, and is no failure."""
    return t.both(*(_holds(fact) for fact in facts if fact.origin))


def _holds(fact: Fact) -> Term:
    if fact.claim is t.TRUE or {*t.conjuncts(fact.claim)} <= {*t.conjuncts(fact.condition)}:
        return t.TRUE
    return for_all(fact.variables, fact.condition, fact.claim)


class StrictTranslator(Translator):
    """Where it is not known when something fails, that is an unknown function of its operands."""

    def term(self, node: typed.Expr, at: Place) -> Term:
        if isinstance(node, typed.Aggregate) and node.operator in ("min", "max"):
            return self._extreme_of_rows(node, at)
        if isinstance(node, typed.Lookup | typed.Exists) and node.target in self.program.rules:
            self._note_rows(node, tuple(self.term(part, at) for part in node.key), at)
        value = super().term(node, at)
        if isinstance(node, typed.Call):
            for need in node.function.needs:
                operand = self.term(node.operands[need.position], at)
                at.note(Fact(t.compare(operand, ">=" if need.may_be_zero else ">", t.ZERO), node))
            if node.function.has_faults:
                given = (self.term(each, at) for each in node.operands)
                at.note(Fact(t.apply(("no fault", node.function.symbol), "bool", *given), node))
        elif isinstance(node, typed.Ticks):
            at.note(Fact(t.apply(("is whole", node.tick), "bool", self.term(node.value, at)), node))
        elif isinstance(node, typed.CalendarCall) and ENTRIES[node.function].may_fail:
            operands = (self.term(each, at) for each in node.operands)
            at.note(Fact(t.apply(("in calendar", node.function, node.type.kind), "bool", *operands), node))
        return value

    def rule_value(self, node: typed.Lookup, key: Key, at: Place) -> Term:
        parts = self.program.rules[node.target].parts
        if node.target not in self.unfolded and not all(isinstance(p.body, typed.Constant) for p in parts):
            at.note(Fact(t.apply(("works", node.target), "bool", *key), node))
        return super().rule_value(node, key, at)

    def scan(self, scan: typed.Scan, new: Mapping[str, Term], at: Place) -> Term:
        for source in (each for each in scan.sources if isinstance(each, typed.RuleRows)):
            known = (self.term(s, at) if s and not s.variables & new.keys() else None for s in scan.slots)
            self._note_rows(source, tuple(known), at)
        return super().scan(scan, new, at)

    def _note_rows(
        self, node: typed.Lookup | typed.Exists | typed.RuleRows, key: tuple[Term | None, ...], at: Place
    ) -> None:
        """Asking a rule for rows can fail, unless its clauses fail for no key."""
        rule = self.program.rules[node.target]
        anywhere = [t.fresh() for _ in rule.indices]
        facts: list[Fact] = []
        for part in rule.parts:
            self.clauses(part.clauses, place_of(part, anywhere, facts))
        never = for_all(anywhere, t.TRUE, succeeds(facts))
        label = "lists", rule.name, tuple(each is None for each in key)
        at.note(Fact(t.either(never, t.apply(label, "bool", *filter(None, key))), node))

    def _extreme_of_rows(self, node: typed.Aggregate, at: Place) -> Term:
        """It fails if there is no row; that some row attains it is then simply true."""
        facts: list[Fact] = []
        value = super().term(node, replace(at, facts=facts))
        some = exists(*self.clauses(node.clauses, at)[:2])
        for fact in facts:
            attained = replace(fact, origin=None, condition=t.both(fact.condition, some))
            at.facts.append(attained if fact.origin is node else fact)
        at.note(Fact(some, node))
        return value

    def allocate(self, node: typed.Allocate, at: Place) -> Term:
        """A share depends on the total, the step, and the peers' weights and caps, and on nothing else."""
        among = [index.name for index in node.among]
        _, peers, inner = self.clauses([node.peers], at.among_peers(node))
        own = [inner.values[name] for name in among]
        each = [t.bind("weights", own, peers, self.term(operand, inner)) for operand in node.of_each_peer]
        label = (node.down, *(bound.label for bound in each))
        operands = self.term(node.total, at), self.term(node.step, at), *(a for b in each for a in b.args)
        at.note(Fact(t.apply(("can share", label), "bool", *operands), node))
        return t.apply(("share", label), "real", *operands, *(at.values[name] for name in among))
