"""What one case says of some invariants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from tariff_engine.analysis.generation.cases import Case
from tariff_engine.analysis.generation.probe import Key, Probe
from tariff_engine.analysis.generation.scopes import Scopes
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.timeline import uncovered
from tariff_engine.support.problems import TariffError, listing


@dataclass
class Verdict:
    """Each invariant is rejected, reached or neither (it had no rows). A broken one is also reached."""

    case: Case
    context: Context | None = None  # None if the data could not be read
    probe: Probe | None = None
    unmet: tuple[Rule, list[Key]] | None = None  # the first precondition that is broken, and where
    rejected: dict[Rule, str] = field(default_factory=dict)
    reached: set[Rule] = field(default_factory=set)
    broken: dict[Rule, list[Key]] = field(default_factory=dict)


def judge(scopes: Scopes, case: Case, invariants: Sequence[Rule], whole: bool = False) -> Verdict:
    """With `whole`, all else that `tariff run` would work out from this data must succeed too."""
    verdict, program = Verdict(case), scopes.program

    def rejected(reason: str) -> Verdict:
        verdict.rejected = dict.fromkeys(invariants, reason)
        return verdict

    if uncovered(program.timeline, case.period):
        return rejected("no version is in force")
    try:
        verdict.context = scopes.context(case)
        verdict.probe = probe = Probe(verdict.context)
        for rule in scopes.possible(program.of_kind("precondition"), case.tables):
            if broken := probe.test(rule)[1]:
                verdict.unmet = rule, broken
                return rejected(f"the precondition `{rule.name}` is broken")
        if whole:
            others = [
                *(program.rules[name] for name in program.outputs),
                *program.of_kind("invariant", "require"),
            ]
            for rule in scopes.possible(others, case.tables):
                probe.table(rule)
    except TariffError as error:
        return rejected(_reason(error))
    for rule in invariants:
        if lacking := [name for name in scopes.needs(rule, case.tables) if name not in case.tables]:
            verdict.rejected[rule] = f"it needs {listing(lacking)}"
            continue
        try:
            reached, broken = probe.test(rule)
        except TariffError as error:
            verdict.rejected[rule] = _reason(error)
            continue
        if reached or broken:
            verdict.reached.add(rule)
        if broken:
            verdict.broken[rule] = broken
    return verdict


def _reason(error: TariffError) -> str:
    problem = error.problems[0]
    return problem.cause.partition(" for ")[0] + (f", at {problem.span.place}" if problem.span else "")
