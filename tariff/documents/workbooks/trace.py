"""Follow a charge down to its inputs, making a row for each value of each rule on the way."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from tariff.documents.workbooks import formulas, operations
from tariff.documents.workbooks.cells import (
    FAILED,
    FALSE,
    TRUE,
    Cell,
    Key,
    Row,
    Scope,
    Sheet,
    Term,
    UnavailableError,
)
from tariff.documents.workbooks.inputs import Inputs
from tariff.documents.workbooks.ledger import Ledger
from tariff.documents.workbooks.scans import Member, Scanner
from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import Site
from tariff_engine.evaluation.look_back import Carrier
from tariff_engine.evaluation.symbolic.working_text import one_line
from tariff_engine.support.problems import TariffError
from tariff_engine.values.types import Type

_SHOWN_APART = (typed.Lookup, typed.Aggregate, typed.Allocate, typed.Measure)


class Tracer:
    """Without `all_branches`, what the run did not need is an error value and not a formula."""

    def __init__(self, context: Context, all_branches: bool) -> None:
        self.ledger = Ledger(context)
        self.scanner = Scanner(self)
        self.shares: dict[object, dict[Key, Term]] = {}
        self.all_branches = all_branches
        self.spare_cells = 0  # made for branches that the run did not take
        self.largest: tuple[int, Rule, Key] | None = None  # of the values finished so far
        self._rules = context.program.rules
        self._inputs, self._carrier = Inputs(self.ledger), Carrier()
        self._results: dict[tuple[Rule, Key], Cell] = {}
        self._headings: dict[typed.Expr, str] = {}
        self._in_spare = False

    def term(self, node: typed.Expr, scope: Scope, whole: bool = False) -> Term:
        """A number that is looked up or summed gets a column, unless it is a cell's `whole` formula."""
        guards: list[Term] = []
        try:
            if isinstance(node, typed.Lookup):
                term = self._lookup(node, scope, guards)
            elif isinstance(node, typed.Exists):
                term = self._exists(node, scope, guards)
            else:
                term = operations.translate(self, node, scope, guards)
        except (UnavailableError, TariffError):
            return FAILED
        if guards:
            term = self.ledger.guarded(scope.row, guards, self.ledger.short(scope.row, node.type, term))
        if not whole and isinstance(node, _SHOWN_APART) and node.type.kind == "number":
            return self.ledger.column(scope.row, self.heading(node), node.type, term)
        return self.ledger.short(scope.row, node.type, term)

    def heading(self, node: typed.Expr) -> str:
        if node not in self._headings:
            self._headings[node] = one_line(node.span)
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

    def member(self, rule: Rule, key: Key, guards: list[Term]) -> Member | None:
        return self.scanner.members(rule, dict(enumerate(key)), guards).get(key)

    def result(self, rule: Rule, key: Key, member: Member) -> Cell:
        if (rule, key) not in self._results:
            before = len(self.ledger.cells)
            cell = self._results[rule, key] = self._work_out(rule, key, member)
            cost = len(self.ledger.cells) - before
            if cell.term.exact is not None and "@" not in rule.name and cost > (self.largest or (0,))[0]:
                self.largest = cost, rule, key
        return self._results[rule, key]

    def _work_out(self, rule: Rule, key: Key, member: Member) -> Cell:
        part = member.part
        if part not in self.ledger.sheets:
            labels = tuple((index.label, index.type) for index in part.indices)
            self.ledger.sheets[part] = Sheet("rule", rule.name, part, indices=labels)
        row = Row(self.ledger.sheets[part], key, reads=list(member.reads))
        indices = {index.name: (index, value) for index, value in zip(part.indices, key, strict=True)}
        scope = Scope(part, indices, row)
        body = self.branch(member.included.exact, lambda: self.term(part.body, scope, whole=True))
        if rule.kind == "parameter" and not body.live and not row.reads:
            return self._inputs.parameter(part, rule.type, body.exact)
        row.result = self.ledger.add(row, "Value", rule.type, formulas.choose(member.included, body, FAILED))
        return row.result

    def _lookup(self, node: typed.Lookup, scope: Scope, guards: list[Term]) -> Term:
        key = tuple([self.fix(part, scope, guards) for part in node.key])
        cell: Cell | None = None
        if node.column is not None:
            cell = self._inputs.cell(node.target, key, node.column)
            there = self._filled(cell, scope)
        elif member := self.member(rule := self._rules[node.target], key, guards):
            there = member.included if node.fallback else TRUE  # the rule's own cell fails if it must
            if node.lagged:
                site = Site(self.ledger.context, scope.part, list(scope.indices.values()))
                cell = self._carrier.look_back(
                    (rule, key), lambda: self.result(rule, key, member), lambda: site.circular(node)
                )
            else:
                cell = self.result(rule, key, member)
        else:
            there = FALSE
        found = self.ledger.use(cell) if cell else FAILED
        if cell and not found.live:
            scope.row.reads.append(cell)
        if there is TRUE:
            return found
        if (fallback := node.fallback) is None:
            return formulas.choose(there, found, FAILED)
        if not there.live:
            self.ledger.fixed[scope.part][node] = "missing"
        return formulas.choose(there, found, self.branch(not there.exact, lambda: self.term(fallback, scope)))

    def _exists(self, node: typed.Exists, scope: Scope, guards: list[Term]) -> Term:
        key = tuple([self.fix(part, scope, guards) for part in node.key])
        if node.target in self._rules:
            member = self.member(self._rules[node.target], key, guards)
            scope.row.reads += member.reads if member else ()
            return member.included if member else FALSE
        if node.column in self.ledger.context.table(node.target).blank:
            return self._filled(self._inputs.cell(node.target, key, str(node.column)), scope)
        return TRUE if self._inputs.has(node.target, key) else FALSE

    def _filled(self, cell: Cell | None, scope: Scope) -> Term:
        if cell is None or not cell.optional:
            return FALSE if cell is None else TRUE
        if cell.term.live:
            return Term(cell.term.exact is not None, f"NOT(ISBLANK({cell.reference}))", True)
        scope.row.reads.append(cell)
        return FALSE if cell.term.exact is None else TRUE
