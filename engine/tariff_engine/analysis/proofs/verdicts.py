"""What was shown of each invariant, divisor and set of cases, over every program that `run` can use."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from tariff_engine.analysis.proofs import general
from tariff_engine.analysis.proofs.confirmation import Evidence
from tariff_engine.analysis.proofs.dated_programs import DatedProgram
from tariff_engine.analysis.proofs.effort import STEPS_PER_SECOND, Effort, steps_in
from tariff_engine.analysis.proofs.model import Question
from tariff_engine.analysis.proofs.periods import periods
from tariff_engine.analysis.proofs.scope import Scope
from tariff_engine.analysis.proofs.search import Search
from tariff_engine.analysis.proofs.solver import Solver
from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule
from tariff_engine.support.problems import Span
from tariff_engine.values.calendars import Period

Status = Literal["proved", "bounded", "refuted", "unknown"]
Asked = Sequence[tuple[DatedProgram, Question]]  # one question, in each program where its meaning differs
Exemplified = Callable[[Program, str], bool]  # whether data at hand is valid and gives an invariant a row
_GENERAL, _SEARCH, _ROW = 0.4, 0.8, 0.5  # shares of an invariant's seconds; seldom are all used up


@dataclass(frozen=True)
class Answer:
    status: Status
    detail: str = ""  # how it was proved, or why no more was shown
    size: int | None = None
    periods: tuple[Period, ...] = ()
    bounds: tuple[str, ...] = ()  # besides the size and the periods
    evidence: Evidence | None = None
    under: DatedProgram | None = None  # of the evidence


class Prover:
    def __init__(self, book: str, programs: Sequence[DatedProgram], size: int, solver: Solver) -> None:
        self._book, self._programs, self._size, self._solver = book, programs, size, solver
        self._scopes: dict[tuple[Program, Period, int], Scope] = {}

    def invariants(self) -> Mapping[str, Asked]:
        found: dict[str, list[tuple[DatedProgram, Question]]] = {}
        asked = [(d, Question(r)) for d, r in self._own() if r.kind == "invariant" and "@" not in r.name]
        for dated, question in _distinct(asked):
            found.setdefault(question.rule.name, []).append((dated, question))
        return found

    def sites(self) -> Mapping[Span, Asked]:
        """Each division by anything but a written number, and each set of cases with no `otherwise`."""
        found: dict[Span, list[tuple[DatedProgram, Question]]] = {}
        asked = [(d, Question(rule)) for d, rule in self._own() if rule.kind != "check" and any(_sites(rule))]
        for dated, question in _distinct(asked):
            for at_site in (Question(question.rule, node) for node in _sites(question.rule)):
                found.setdefault(at_site.span, []).append((dated, at_site))
        return found

    def invariant(self, asked: Asked, seconds: float, exemplified: Exemplified) -> Answer:
        """Each period has its own effort, so that a filing or a clock change takes none from the others."""
        methods = [general.prove_for_all(d.program, q.rule, _GENERAL * seconds) for d, q in asked]
        if left := [each for each, method in zip(asked, methods, strict=True) if not method]:
            weight = sum(_weight(period) for _, period, _ in self._searches(left))
            answer = self._search(left, Effort(steps_in(_SEARCH * seconds * weight)))
        else:
            answer = Answer("proved", "; ".join(dict.fromkeys(filter(None, methods))))
        if answer.status in ("refuted", "unknown"):
            return answer
        # A bounded verdict needs a row within its own bounds, so only the search can supply that.
        if answer.status == "proved" and any(exemplified(d.program, q.rule.name) for d, q in asked):
            return answer
        size, rows, effort = answer.size or self._size, [], Effort(steps_in(_ROW * seconds))
        for _, _, search in self._searches(asked):
            rows.append(search.finds_row(size, effort))
            if rows[-1]:
                return answer
        why = "none was found" if None in rows else f"there is none up to size {size}"
        return Answer("unknown", f"it may be true only for want of valid data that gives it a row: {why}")

    def site(self, asked: Asked, effort: Effort) -> Answer:
        seconds = effort.left / STEPS_PER_SECOND / 2
        left = [
            (d, q)
            for d, q in asked
            if not (q.site and general.never_fails(d.program, q.rule, q.site, seconds))
        ]
        return self._search(left, effort) if left else Answer("proved")

    def _search(self, asked: Asked, effort: Effort) -> Answer:
        searches, results, size = list(self._searches(asked)), [], self._size
        weights = [_weight(period) for _, period, _ in searches]
        for done, (dated, period, search) in enumerate(searches):
            results.append(search.run(size, effort.share(weights[done] / sum(weights[done:]))))
            if evidence := results[-1].evidence:
                return Answer("refuted", periods=(period,), evidence=evidence, under=dated)
            size = results[-1].size or 1  # the verdict can claim no more
        least = min(results, key=lambda result: result.size)
        if not least.size or any(result.doubted for result in results):
            return Answer("unknown", next((r for r in results if r.doubted), least).reason)
        settled = sorted({period for _, period, _ in searches}, key=lambda each: (each.first, each.last))
        columns: dict[str, list[str]] = {}
        for bound, column in dict.fromkeys(each for result in results for each in result.bounds):
            columns.setdefault(bound, []).append(column)
        bounds = tuple(f"{bound}: {', '.join(names)}" for bound, names in columns.items())
        return Answer("bounded", least.reason, least.size, tuple(settled), bounds)

    def _own(self) -> Iterator[tuple[DatedProgram, Rule]]:
        for dated in self._programs:
            yield from ((dated, r) for r in dated.program.rules.values() if r.declaration.book == self._book)

    def _searches(self, asked: Asked) -> Iterator[tuple[DatedProgram, Period, Search]]:
        for dated, question in asked:
            for period in periods(dated.program, question.rule, dated.combinations(question.rule)):
                bounds = [(dated.program, period, size + 1) for size in range(self._size)]
                scopes = [self._scopes.setdefault(each, Scope(*each)) for each in bounds]
                yield dated, period, Search(question, scopes, self._solver)


def _weight(period: Period) -> float:
    """Its share of the effort, where two days have 1: the work grows faster than the rows."""
    return (period.last - period.first + 1) ** 2 / 4


def _distinct(asked: Asked) -> Asked:
    found: dict[Hashable, tuple[DatedProgram, Question]] = {}
    for dated, question in asked:
        found.setdefault((question.rule.name, dated.meaning(question.rule)), (dated, question))
    return list(found.values())


def _sites(rule: Rule) -> Iterator[typed.Arithmetic | typed.Cases]:
    for node in typed.walk(*rule.parts):
        if (isinstance(node, typed.Cases) and node.otherwise is None) or (
            isinstance(node, typed.Arithmetic)
            and node.operator == "/"
            and not (isinstance(node.right, typed.Constant) and node.right.value)
        ):
            yield node
