"""Searching all the data within growing bounds for an answer to a question."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.confirmation import Evidence, confirm, has_row
from tariff_engine.analysis.proofs.effort import Effort, OutOfEffortError, UndecidedError
from tariff_engine.analysis.proofs.model import Breadth, Model, Question
from tariff_engine.analysis.proofs.scope import Scope
from tariff_engine.analysis.proofs.simple_counterexamples import tidied
from tariff_engine.analysis.proofs.solver import Solver
from tariff_engine.analysis.proofs.tactics import satisfy

_STAGES = (  # each with its share of the effort that is left
    (Breadth("first", optional_inputs=False), 0.15),
    (Breadth("alike", optional_inputs=False), 0.35),
    (Breadth("first", optional_inputs=True), 0.15),
    (Breadth("alike", optional_inputs=True), 0.15),
    (Breadth("all", optional_inputs=True), 1.0),
)


@dataclass
class Searched:
    size: int = 0  # no answer exists with this many names of each kind
    evidence: Evidence | None = None
    reason: str = ""  # why the search stopped early
    doubted: bool = False  # z3 found an answer that the evaluator did not confirm
    bounds: tuple[tuple[str, str], ...] = ()  # as `Scope.time_bounds` gives them


class Search:
    """`scopes` are of one program and period, and of sizes 1, 2 and so on."""

    def __init__(self, question: Question, scopes: Sequence[Scope], solver: Solver) -> None:
        self._question, self._scopes, self._solver = question, scopes, solver

    def run(self, size: int, effort: Effort) -> Searched:
        searched = Searched()
        try:
            for breadth, share in _STAGES:
                try:
                    self._grow(searched, size, effort, breadth, share)
                except OutOfEffortError:
                    effort.tick()  # only a narrowed search's share may have run out
                if searched.evidence or searched.doubted:
                    break
        except OutOfEffortError as error:
            searched.reason = f"{error} at size {searched.size + 1}"
        except UndecidedError as error:
            searched.reason = str(error)
        except RecursionError:
            searched.reason = "its rules are nested too deeply"
        return searched

    def finds_row(self, size: int, effort: Effort) -> bool | None:
        """Whether valid data within that size gives the invariant a row; None if that was not settled."""
        name, none_at_all = self._question.rule.name, False
        for scope, (breadth, share) in product(self._scopes[:size], _STAGES):
            with suppress(UndecidedError, RecursionError):
                model = Model(self._question, scope, effort, breadth)
                limit = effort.share(max(share, 0.5))
                found = satisfy(model.has_row, model.assumed, model.data.numbers, self._solver, limit)
                if found is None:
                    none_at_all |= model.covers_scope and scope.size == size
                elif has_row(scope.program, name, model.data.written(found), scope.period):
                    return True
        return False if none_at_all else None

    def _grow(self, searched: Searched, size: int, effort: Effort, breadth: Breadth, share: float) -> None:
        """A narrowed search has only its `share` of the effort."""
        brief = effort.share(share)
        for scope in self._scopes[searched.size : size]:
            model = Model(
                self._question, scope, effort if scope.size == searched.size + 1 else brief, breadth
            )
            inputs = self._breach(model, effort if model.covers_scope else brief, effort)
            if inputs is not None:
                searched.evidence = self._evidence(inputs, scope, effort, breadth)
                if searched.evidence is None:
                    searched.doubted = True
                    searched.reason = "z3 found data that the evaluator did not confirm"
                return
            if model.covers_scope:
                searched.size = scope.size
                searched.bounds = tuple(scope.time_bounds(model.data.offered))

    def _breach(self, model: Model, limit: Effort, effort: Effort) -> dict[str, str] | None:
        goal, numbers = t.either(*model.breaches), model.data.numbers
        found = satisfy(goal, model.assumed, numbers, self._solver, limit)
        if found is None:
            return None
        truth = t.both(goal, model.assumed)
        return model.data.written(tidied(truth, found, numbers, self._solver, effort.share(0.5)))

    def _evidence(
        self, inputs: dict[str, str], scope: Scope, effort: Effort, breadth: Breadth
    ) -> Evidence | None:
        evidence = confirm(scope.program, self._question, inputs, scope.period)
        if evidence is None or evidence.obstacle:
            with suppress(UndecidedError):
                model = Model(self._question, scope, effort, breadth, whole_run=True)
                if (better := self._breach(model, effort, effort)) is not None:
                    evidence = confirm(scope.program, self._question, better, scope.period) or evidence
        return evidence
