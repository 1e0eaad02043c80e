"""What was shown of each invariant, divisor and set of cases, over all of a rulebook's versions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from tariff_engine.analysis.proofs import general
from tariff_engine.analysis.proofs.confirmation import Evidence, site_span
from tariff_engine.analysis.proofs.model import Question, of_kind
from tariff_engine.analysis.proofs.scope import Scope, periods
from tariff_engine.analysis.proofs.search import Search
from tariff_engine.analysis.proofs.solver import Deadline, Solver
from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule
from tariff_engine.support.problems import Span
from tariff_engine.values.calendars import Period

Status = Literal["proved", "bounded", "refuted", "unknown"]
Asked = Sequence[tuple[str | None, Question]]  # one question, under each version that has it


@dataclass(frozen=True)
class Answer:
    status: Status
    detail: str = ""  # how it was proved, or why no more was shown
    size: int | None = None
    periods: tuple[Period, ...] = ()
    evidence: Evidence | None = None
    version: str | None = None  # of the evidence


class Prover:
    """`programs` has the rulebook held at each of its versions."""

    def __init__(self, book: str, programs: Mapping[str | None, Program], size: int, solver: Solver) -> None:
        self._book, self._programs, self._size, self._solver = book, programs, size, solver
        self._scopes: dict[tuple[Program, Period, int], Scope] = {}

    def invariants(self) -> Mapping[str, Asked]:
        found: dict[str, list[tuple[str | None, Question]]] = {}
        for version, rule in self._own("invariant"):
            found.setdefault(rule.name, []).append((version, Question(rule)))
        return found

    def sites(self) -> Mapping[Span, Asked]:
        """Each division by anything but a written number, and each set of cases with no `otherwise`."""
        found: dict[Span, list[tuple[str | None, Question]]] = {}
        for version, rule in self._own("rule", "parameter", "set", "invariant", "require", "precondition"):
            for node in typed.walk(*rule.parts):
                if (isinstance(node, typed.Cases) and node.otherwise is None) or (
                    isinstance(node, typed.Arithmetic)
                    and node.operator == "/"
                    and not (isinstance(node.right, typed.Constant) and node.right.value)
                ):
                    found.setdefault(site_span(node), []).append((version, Question(rule, node)))
        return found

    def invariant(self, asked: Asked, deadline: Deadline) -> Answer:
        methods, brief = [], deadline.share(0.4)
        for version, question in asked:
            methods.append(general.prove_for_all(self._programs[version], question.rule, max(brief.left, 0)))
        if all(methods):
            answer = Answer("proved", "; ".join(dict.fromkeys(filter(None, methods))))
        else:
            answer = self.search(asked, deadline.share(0.85))
        if answer.status in ("refuted", "unknown"):
            return answer
        size, rows = answer.size or self._size, []
        for _, _, search in self._searches(asked):
            rows.append(search.finds_row(size, deadline))
            if rows[-1]:
                return answer
        why = "none was found" if None in rows else f"there is none up to size {size}"
        return Answer("unknown", f"it may be true only for want of valid data that gives it a row: {why}")

    def ruled_out(self, asked: Asked, deadline: Deadline) -> bool:
        """Whether a site never fails, for any data."""
        for version, question in asked:
            program, site, seconds = self._programs[version], question.site, max(deadline.left, 0)
            assert site
            if not (
                general.cases_cover(program, question.rule, site, seconds)
                if isinstance(site, typed.Cases)
                else general.never_zero(program, question.rule, site, seconds)
            ):
                return False
        return True

    def search(self, asked: Asked, deadline: Deadline) -> Answer:
        searches, results = list(self._searches(asked)), []
        for done, (version, period, search) in enumerate(searches):
            results.append(search.run(deadline.share(1 / (len(searches) - done))))
            if evidence := results[-1].evidence:
                return Answer("refuted", periods=(period,), evidence=evidence, version=version)
        least = min(results, key=lambda result: result.size)
        if not least.size or any(result.doubted for result in results):
            return Answer("unknown", next((r for r in results if r.doubted), least).reason)
        return Answer("bounded", least.reason, least.size, tuple(dict.fromkeys(p for _, p, _ in searches)))

    def _own(self, *kinds: str) -> Iterator[tuple[str | None, Rule]]:
        for version, program in self._programs.items():
            yield from ((version, r) for r in of_kind(program, *kinds) if r.declaration.book == self._book)

    def _searches(self, asked: Asked) -> Iterator[tuple[str | None, Period, Search]]:
        for version, question in asked:
            program = self._programs[version]
            for period in periods(program):
                bounds = [(program, period, size + 1) for size in range(self._size)]
                scopes = [self._scopes.setdefault(each, Scope(*each)) for each in bounds]
                yield version, period, Search(question, scopes, self._solver)
