"""Trying cases on a program's invariants, and counting what came of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from random import Random

from tariff_engine.analysis.generation.branches import Branch
from tariff_engine.analysis.generation.cases import Case
from tariff_engine.analysis.generation.repairs import mended
from tariff_engine.analysis.generation.rows import Filler
from tariff_engine.analysis.generation.scopes import Scope, Scopes
from tariff_engine.analysis.generation.shrinker import shrink
from tariff_engine.analysis.generation.strategies import draw_recipes, recipes
from tariff_engine.analysis.generation.variations import varied
from tariff_engine.analysis.generation.verdicts import judge
from tariff_engine.analysis.generation.vocabulary import Vocabulary
from tariff_engine.core.program import Program, Rule
from tariff_engine.settlement.findings import Finding, describe_findings

_USES = 2  # of each recipe, spread over the rows in another way
_PATIENCE = 4  # an invariant that no case has reached gets up to so many times the cases
_VARIED_EVERY = 4  # one case in so many starts from a worked example


@dataclass
class Tally:
    reached: int = 0
    varied: int = 0  # those of `reached` that started from an example
    empty: int = 0
    rejected: Counter[str] = field(default_factory=Counter)  # by reason
    breach: tuple[Case, Finding] | None = None


class Search:
    """`examples` are the inputs of the worked examples. Branches that valid cases take go into `taken`."""

    def __init__(self, program: Program, examples: Sequence[Case], seed: int, taken: set[Branch]) -> None:
        self._scopes, self._examples, self._seed, self._taken = Scopes(program), examples, seed, taken

    def run(self, book: str, cases: int) -> dict[Rule, Tally]:
        """The book's own invariants, each tried on `cases` cases or until it breaks."""
        groups: dict[Scope, list[Rule]] = defaultdict(list)
        for rule in self._scopes.conditions("invariant"):
            if rule.declaration.book == book:
                groups[self._scopes.of(rule)].append(rule)
        tallies: dict[Rule, Tally] = {}
        for scope, rules in groups.items():
            tallies |= self._try(scope, rules, cases)
        return tallies

    def _try(self, scope: Scope, rules: Sequence[Rule], cases: int) -> dict[Rule, Tally]:
        scopes, inputs = self._scopes, (*scope.needed, *scope.optional)
        guards = scopes.possible(scopes.conditions("precondition"), inputs)
        names = dict.fromkeys(name for rule in (*rules, *guards) for name in scopes.used(rule))
        vocabulary = Vocabulary(scopes.program, scopes.empty, names)
        strategy = recipes(scopes.program, scope, vocabulary)
        drawn = (recipe for recipe in draw_recipes(strategy, self._seed) for _ in range(_USES))
        examples = self._starts(inputs, rules)
        tallies = {rule: Tally() for rule in rules}
        for number in range(cases * _PATIENCE):
            open_rules = [r for r, t in tallies.items() if not t.breach and (number < cases or not t.reached)]
            if not open_rules:
                break
            random, recipe = Random(f"{self._seed} {number} {inputs}"), next(drawn)
            example = random.choice(examples) if examples and (number + 1) % _VARIED_EVERY == 0 else None
            recipe = replace(recipe, period=example.period) if example else recipe
            filler = Filler(scopes, vocabulary, recipe, random)
            case = varied(example, filler) if example else filler.case(self._given(scope, rules, random))
            verdict = mended(scopes, filler, case, open_rules)
            if verdict.probe and not verdict.rejected:
                self._taken |= verdict.probe.taken
            for rule in open_rules:
                tally = tallies[rule]
                own = (
                    mended(scopes, filler, verdict.case, [rule], whole=True)
                    if rule in verdict.broken
                    else verdict
                )
                if rule in own.rejected:
                    tally.rejected[own.rejected[rule]] += 1
                elif rule in own.reached:
                    tally.reached += 1
                    tally.varied += example is not None
                    tally.breach = self._smallest(own.case, rule) if rule in own.broken else None
                else:
                    tally.empty += 1
        return tallies

    def _given(self, scope: Scope, rules: Sequence[Rule], random: Random) -> list[str]:
        share = random.choice((0.2, 0.6, 1))
        given = [*scope.needed, *(name for name in scope.optional if random.random() < share)]
        asked = {name for rule in rules for name in self._scopes.needs(rule, given)}
        columns = (column for name in given for column in self._scopes.program.schemas[name].columns.values())
        asked |= {column.references[0] for column in columns if column.references}
        return [name for name in (*scope.needed, *scope.optional) if name in given or name in asked]

    def _starts(self, inputs: Sequence[str], rules: Sequence[Rule]) -> list[Case]:
        """The examples that hold data for these invariants, cut down to the inputs that they read."""
        cut = [Case(e.period, {n: e.tables[n] for n in inputs if n in e.tables}) for e in self._examples]
        return [c for c in cut if any(c.tables.values()) and self._scopes.possible(rules, c.tables) == rules]

    def _smallest(self, case: Case, rule: Rule) -> tuple[Case, Finding]:
        def breaks(trial: Case) -> bool:
            return rule in judge(self._scopes, trial, [rule], whole=True).broken

        verdict = judge(self._scopes, shrink(case, self._scopes.program, breaks), [rule])
        assert verdict.context and verdict.probe
        return verdict.case, describe_findings(
            verdict.context, verdict.probe, rule, verdict.broken[rule][:1]
        )[0]
