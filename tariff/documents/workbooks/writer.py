"""What every form needs to write its formula: its operands' terms, spare branches and guards."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import FAILED, Key, Scope, Term, UnavailableError
from tariff.documents.workbooks.ledger import Ledger
from tariff_engine.core import typed
from tariff_engine.evaluation.context import Context
from tariff_engine.values.types import Type


class Writer(ABC):
    """Without `all_branches`, what the run did not need is an error value and not a formula."""

    def __init__(self, context: Context, all_branches: bool) -> None:
        self.ledger = Ledger(context)
        self.shares: dict[object, dict[Key, Term]] = {}
        self.all_branches = all_branches
        self.spare_cells = 0  # made for branches that the run did not take
        self._headings: dict[typed.Expr, str] = {}
        self._in_spare = False

    @abstractmethod
    def term(self, node: typed.Expr, scope: Scope, whole: bool = False) -> Term: ...

    def heading(self, node: typed.Expr) -> str:
        if node not in self._headings:
            self._headings[node] = node.span.one_line
        return self._headings[node]

    def branch(self, taken: bool | None, make: Callable[[], Term]) -> Term:
        """A formula that the run needed only if `taken`."""
        if taken or (self._in_spare and self.all_branches):
            return make()
        if not self.all_branches:
            return FAILED
        self._in_spare, before = True, len(self.ledger.cells)
        try:
            return make()
        finally:
            self._in_spare = False
            self.spare_cells += len(self.ledger.cells) - before

    def condition(self, node: typed.Expr, scope: Scope) -> Term:
        holds = self.term(node, scope)
        if not holds.live:
            self.ledger.fixed[scope.part][node] = "condition"
        return holds

    def fix(self, node: typed.Expr, scope: Scope, guards: list[Term]) -> Any:
        """The run's value of something that no formula can follow; `guards` learns to notice a change."""
        if isinstance(node, typed.Variable):
            return scope.indices[node.name][1]
        term = self.term(node, scope)
        if term.live:
            guards.append(self.pin(term, node.type))
            self.ledger.fixed[scope.part][node] = "guarded"
        return term.exact

    def pin(self, term: Term, of: Type) -> Term:
        """Whether `term` still has the run's value."""
        if term.exact is None:
            raise UnavailableError
        if of.kind == "boolean":
            return term if term.exact else formulas.negation(term)
        same = self.ledger.literal(term.exact, of)
        if of.kind == "number":
            return formulas.compare("==", term, same)
        return Term(True, f"EXACT({term.formula},{same.formula})", True)
