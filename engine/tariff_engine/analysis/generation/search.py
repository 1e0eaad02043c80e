"""Trying cases on a program's invariants, and counting what came of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from tariff_engine.analysis.generation.branches import Branch
from tariff_engine.analysis.generation.cases import Case
from tariff_engine.analysis.generation.margins import Margin, margins
from tariff_engine.analysis.generation.repairs import mended
from tariff_engine.analysis.generation.scopes import Scope, Scopes
from tariff_engine.analysis.generation.shrinker import shrink
from tariff_engine.analysis.generation.steering import Pushes, pushed, steer
from tariff_engine.analysis.generation.strategies import LONG, SMALL, WIDE
from tariff_engine.analysis.generation.trials import Trial, Trials
from tariff_engine.analysis.generation.verdicts import judge
from tariff_engine.analysis.generation.vocabulary import Vocabulary
from tariff_engine.core.program import Program, Rule
from tariff_engine.settlement.findings import Finding, describe_findings
from tariff_engine.support.problems import Span

_SHAPES = (SMALL, WIDE, LONG, SMALL, WIDE, SMALL, LONG, WIDE)  # by turns
_TRIES = 3  # at a turn for a long or wide case, if it reaches nothing
_PATIENCE = 4  # an invariant that no case has reached gets up to so many times the cases
_STEERED_EVERY = 2  # for so many cases, one more is steered toward a bound


@dataclass
class Tally:
    reached: int = 0
    varied: int = 0  # those of `reached` that started from an example
    empty: int = 0
    rejected: Counter[str] = field(default_factory=Counter)  # by reason
    breach: tuple[Case, Finding] | None = None
    nearest: dict[Span, tuple[Margin, Trial]] = field(default_factory=dict)  # by bound


class Search:
    """`examples` are the inputs of the worked examples. Branches that valid cases take go into `taken`."""

    def __init__(self, program: Program, examples: Sequence[Case], seed: int, taken: set[Branch]) -> None:
        self._scopes, self._examples, self._seed, self._taken = Scopes(program), examples, seed, taken

    def run(self, book: str, cases: int) -> dict[Rule, Tally]:
        """The book's own invariants, each tried on `cases` cases or until it breaks."""
        groups: dict[Scope, list[Rule]] = defaultdict(list)
        for rule in self._scopes.program.of_kind("invariant"):
            if rule.declaration.book == book:
                groups[self._scopes.of(rule)].append(rule)
        tallies: dict[Rule, Tally] = {}
        for scope, rules in groups.items():
            tallies |= self._try(scope, rules, cases)
        return tallies

    def replay(self, example: Case, rule: Rule) -> Tally:
        """What a worked example says of an invariant just as it stands."""
        verdict = judge(self._scopes, example, [rule])
        if rule in verdict.broken:
            verdict = judge(self._scopes, example, [rule], whole=True)
        reached = int(rule in verdict.reached)
        return Tally(reached, reached, breach=self._smallest(example, rule) if verdict.broken else None)

    def _try(self, scope: Scope, rules: Sequence[Rule], cases: int) -> dict[Rule, Tally]:
        trials = Trials(self._scopes, scope, rules, self._examples, self._seed)
        tallies = {rule: Tally() for rule in rules}
        turn = misses = 0
        for _ in range(cases * _PATIENCE):
            wanted = {r: t for r, t in tallies.items() if not t.breach and (turn < cases or not t.reached)}
            if not wanted:
                break
            shape, before = _SHAPES[turn % len(_SHAPES)], sum(t.reached for t in wanted.values())
            self._count(trials.make(shape, turn), wanted)
            misses += 1
            if shape is SMALL or misses == _TRIES or sum(t.reached for t in wanted.values()) > before:
                turn, misses = turn + 1, 0
        self._steer(tallies, trials.vocabulary, cases // _STEERED_EVERY)
        return tallies

    def _steer(self, tallies: dict[Rule, Tally], vocabulary: Vocabulary, times: int) -> None:
        """Toward the bounds that no case has touched."""
        aims = [
            (r, b) for r, t in tallies.items() if not t.breach for b in t.nearest if t.nearest[b][0].share
        ]
        starts = [tallies[rule].nearest[bound][1] for rule, bound in aims]
        places = [
            (name, column)
            for name, schema in self._scopes.program.schemas.items()
            if any(start.case.tables.get(name) for start in starts)
            for column in schema.value_columns
            if schema.columns[column].type.kind == "number" and (name, column) in vocabulary.read
        ]

        def attempt(at: int, pushes: Pushes) -> dict[str, Fraction]:
            start, wanted = starts[at], {r: tallies[r] for r, _ in aims if not tallies[r].breach}
            if not wanted:
                return {}
            found = self._count(replace(start, case=pushed(start.case, pushes, start.filler)), wanted)
            return {str(number): found[aim].share for number, aim in enumerate(aims) if aim in found}

        if places and times:
            steer(len(starts), places, attempt, times, str(self._seed))

    def _count(self, trial: Trial, tallies: dict[Rule, Tally]) -> dict[tuple[Rule, Span], Margin]:
        verdict = mended(self._scopes, trial.filler, trial.case, list(tallies))
        if verdict.probe and not verdict.rejected:
            self._taken |= verdict.probe.taken
        found = {}
        for rule, tally in tallies.items():
            own = verdict
            if rule in verdict.broken:
                own = mended(self._scopes, trial.filler, verdict.case, [rule], whole=True)
            if rule in own.rejected:
                tally.rejected[own.rejected[rule]] += 1
                continue
            if rule not in own.reached:
                tally.empty += 1
                continue
            tally.reached += 1
            tally.varied += trial.from_example
            if rule in own.broken:
                tally.breach = self._smallest(own.case, rule)
                continue
            assert own.context and own.probe
            for bound, margin in margins(own.context, own.probe.formulas, rule).items():
                found[rule, bound] = margin
                if bound not in tally.nearest or margin.share < tally.nearest[bound][0].share:
                    tally.nearest[bound] = margin, replace(trial, case=own.case)
        return found

    def _smallest(self, case: Case, rule: Rule) -> tuple[Case, Finding]:
        def breaks(trial: Case) -> bool:
            return rule in judge(self._scopes, trial, [rule], whole=True).broken

        verdict = judge(self._scopes, shrink(case, self._scopes.program, breaks), [rule])
        assert verdict.context and verdict.probe
        return verdict.case, describe_findings(
            verdict.context, verdict.probe, rule, verdict.broken[rule][:1]
        )[0]
