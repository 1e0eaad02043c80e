"""Searching all the data within growing bounds for an answer to a question."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from tariff_engine.proofs import terms as t
from tariff_engine.proofs.confirming import Evidence, confirm, has_row
from tariff_engine.proofs.model import Model, Question
from tariff_engine.proofs.scope import Scope
from tariff_engine.proofs.solving import Deadline, OutOfTimeError, Solver, UndecidedError
from tariff_engine.proofs.tactics import satisfy, tidied


@dataclass
class Searched:
    size: int = 0  # no answer exists with this many names of each kind
    evidence: Evidence | None = None
    reason: str = ""  # why the search stopped early
    doubted: bool = False  # z3 found an answer that the evaluator did not confirm


class Search:
    """`scopes` are of one program and period, and of sizes 1, 2 and so on."""

    def __init__(self, question: Question, scopes: Sequence[Scope], solver: Solver) -> None:
        self._question, self._scopes, self._solver = question, scopes, solver

    def run(self, deadline: Deadline) -> Searched:
        searched = Searched()
        try:
            # Most counterexamples need no two hours to differ, and are found far sooner that way.
            with suppress(OutOfTimeError):
                self._grow(searched, deadline, alike=True)
            if not searched.evidence and not searched.doubted:
                self._grow(searched, deadline, alike=False)
        except OutOfTimeError as error:
            searched.reason = f"{error} at size {searched.size + 1}"
        except UndecidedError as error:
            searched.reason = str(error)
        except RecursionError:
            searched.reason = "its rules are nested too deeply"
        return searched

    def finds_row(self, size: int, deadline: Deadline) -> bool | None:
        """Whether valid data within that size gives the invariant a row; None if that was not settled."""
        name, settled = self._question.rule.name, True
        with suppress(UndecidedError, RecursionError):
            for alike in (True, False):
                for scope in self._scopes[:size]:
                    model = Model(self._question, scope, deadline, alike=alike)
                    rows = t.both(model.assumed, model.has_row)
                    if (found := satisfy(rows, model.data.numbers, self._solver, deadline)) is not None:
                        if has_row(scope.program, name, model.data.written(found), scope.period):
                            return True
                        settled = False
            return False if settled else None
        return None

    def _grow(self, searched: Searched, deadline: Deadline, alike: bool) -> None:
        brief = deadline.share(0.6)
        for scope in self._scopes[searched.size :]:
            model = Model(self._question, scope, deadline, alike=alike)
            whole = not (alike and model.data.has_hours)
            inputs = self._breach(model, deadline if whole else brief)
            if inputs is not None:
                searched.evidence = self._evidence(inputs, scope, deadline, alike)
                if searched.evidence is None:
                    searched.doubted, searched.reason = (
                        True,
                        "z3 found data that the evaluator did not confirm",
                    )
                return
            if whole:
                searched.size = scope.size

    def _breach(self, model: Model, deadline: Deadline) -> dict[str, str] | None:
        truth = t.both(model.assumed, t.either(*model.breaches))
        found = satisfy(truth, model.data.numbers, self._solver, deadline)
        if found is None:
            return None
        return model.data.written(tidied(truth, found, model.data.numbers, deadline.share(0.5)))

    def _evidence(
        self, inputs: dict[str, str], scope: Scope, deadline: Deadline, alike: bool
    ) -> Evidence | None:
        evidence = confirm(scope.program, self._question, inputs, scope.period)
        if evidence is None or evidence.obstacle:
            with suppress(UndecidedError):
                model = Model(self._question, scope, deadline, alike=alike, whole_run=True)
                if (better := self._breach(model, deadline)) is not None:
                    evidence = confirm(scope.program, self._question, better, scope.period) or evidence
        return evidence
