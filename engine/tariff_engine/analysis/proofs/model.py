"""One question about a rule, as formulas over all the data within a scope."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.data import Data, Hours
from tariff_engine.analysis.proofs.effort import Effort
from tariff_engine.analysis.proofs.evaluator import Evaluator
from tariff_engine.analysis.proofs.scope import Scope
from tariff_engine.analysis.proofs.terms import Assignment, Truth
from tariff_engine.analysis.proofs.values import Key
from tariff_engine.core import typed
from tariff_engine.core.needs import Decide, asked_about, inputs_needed, reach
from tariff_engine.core.program import Part, Rule
from tariff_engine.support.problems import Span


class Breadth(NamedTuple):
    """How much of a scope to search. Less than all of it finds data sooner, and proves nothing."""

    hours: Hours
    optional_inputs: bool


@dataclass(frozen=True)
class Question:
    """Can an invariant be false? Or, with a `site`, can that divisor be zero or those cases leave a gap?"""

    rule: Rule
    site: typed.Arithmetic | typed.Cases | None = None

    @property
    def kind(self) -> str:
        if self.site is None:
            return "invariant"
        return "divisor" if isinstance(self.site, typed.Arithmetic) else "cases"

    @property
    def span(self) -> Span:
        if self.site is None:
            return self.rule.declaration.name.span
        return self.site.right.span if isinstance(self.site, typed.Arithmetic) else self.site.span


class Model:
    """With `whole_run`, it is also assumed that nothing else which `run` works out fails."""

    def __init__(
        self, question: Question, scope: Scope, effort: Effort, breadth: Breadth, whole_run: bool = False
    ) -> None:
        effort.tick()
        t.start_afresh()
        hours = breadth.hours
        self._program, self._effort, self._read = scope.program, effort, scope.inputs_read
        self._fixed = Evaluator(Data(scope, scope.program.schemas, hours, effort))
        guards, offered = self._surroundings(question.rule, whole_run)
        kept = [
            name for name in offered if breadth.optional_inputs or not scope.program.schemas[name].optional
        ]
        self._ask(question, Data(scope, kept, hours, effort), ())
        if self.data.missed:
            self._ask(question, Data(scope, kept, hours, effort), self.data.missed)
        assumed = [self._is_run(question.rule), *self._kept(guards, must_hold=True)]
        if whole_run and question.site:
            assumed.append(self._fails_nowhere_else)
        elif whole_run:
            outputs = [self._program.rules[name] for name in self._program.outputs]
            assumed += self._kept([*outputs, *self._program.of_kind("invariant", "require")], must_hold=False)
        self.assumed = t.both(*assumed, *self._evaluator.facts, self.data.valid())
        self.covers_scope = kept == offered and (hours == "all" or not self.data.has_hours)

    def _ask(self, question: Question, data: Data, wanted: Sequence[tuple[str, Key]]) -> None:
        for name, key in wanted:
            data.row(name, key)
        self.data, self._evaluator = data, Evaluator(data)
        rows, listed = self._evaluator.table(question.rule)
        self.has_row = t.both(listed, t.either(*(there for there, _, _ in rows)), *(row[2] for row in rows))
        if question.site is None:
            breaches = [t.both(there, fine, t.negated(holds)) for there, holds, fine in rows]
        else:
            lenient, also_listed = Evaluator(data, question.site).table(question.rule)
            breaches = [t.both(also_listed, t.negated(listed))]
            self._fails_nowhere_else = t.both(also_listed, *(row[2] for row in lenient))
            if len(lenient) == len(rows):
                pairs = zip(rows, lenient, strict=True)
                breaches += [t.both(other[2], t.negated(row[2])) for row, other in pairs]
        self.breaches = [breach for breach in dict.fromkeys(breaches) if breach is not False]

    def _decider(self, given: Assignment) -> Decide:
        def decide(condition: typed.Expr, _: Part) -> bool | None:
            holds = t.substituted(self._fixed.evaluate(condition, {})[0], given, self._effort.tick)
            return holds if isinstance(holds, bool) else None

        return decide

    def _inputs(self, rule: Rule) -> tuple[set[str], list[str]]:
        """The inputs that a rule may read, and those of which it asks whether they are given."""
        if rule not in self._read:
            names, inputs = reach(self._program, rule.name, self._decider({})), set(self._program.inputs)
            asked = inputs.intersection(asked_about(self._program, names))
            self._read[rule] = inputs.intersection(names), sorted(asked)
        return self._read[rule]

    def _surroundings(self, rule: Rule, every_guard: bool) -> tuple[list[Rule], list[str]]:
        """The preconditions that bear on a rule, and the inputs that a run of it may be given.

        An input that only a precondition needs is left out, as a run without it skips that precondition.
        """
        read, asked = self._inputs(rule)
        guards, offered = [], {*read, *asked}
        for guard in self._program.of_kind("precondition"):
            self._effort.tick()
            also_read, also_asked = self._inputs(guard)
            bears = every_guard or not also_read or {*also_read, *also_asked} & {*read, *asked}
            if bears and guard is not rule:
                guards.append(guard)
                offered |= {
                    *also_asked,
                    *(name for name in also_read if self._program.schemas[name].optional),
                }
        return guards, sorted(offered)

    def _is_run(self, rule: Rule) -> Truth:
        """That the rule's inputs are given. Which those are can depend on `given`."""
        asked, ways = self._inputs(rule)[1], []
        for answers in product((False, True), repeat=len(asked)):
            self._effort.tick()
            pairs = list(zip(asked, answers, strict=True))
            decide = self._decider({t.unknown("truth", "given", name): answer for name, answer in pairs})
            needed = map(self.data.given, inputs_needed(self._program, rule.name, decide))
            ways.append(t.both(*needed, *(t.pick_truth(self.data.given(n), a, not a) for n, a in pairs)))
        return t.either(*ways)

    def _kept(self, rules: Iterable[Rule], must_hold: bool) -> list[Truth]:
        facts = []
        for rule in rules:
            if (is_run := self._is_run(rule)) is not False:
                rows, listed = self._evaluator.table(rule)
                each = (t.both(fine, not must_hold or t.implies(there, value)) for there, value, fine in rows)
                facts.append(t.implies(is_run, t.both(listed, *each)))
        return facts
