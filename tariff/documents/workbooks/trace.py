"""Follow a charge down to its inputs, making a row for each value of each rule on the way."""

from __future__ import annotations

from typing import cast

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
from tariff.documents.workbooks.scans import Member, Scanner
from tariff.documents.workbooks.writer import Writer
from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import Site
from tariff_engine.evaluation.look_back import Carrier
from tariff_engine.support.problems import TariffError

_SHOWN_APART = (typed.Lookup, typed.Aggregate, typed.Allocate, typed.Measure)


class Tracer(Writer):
    def __init__(self, context: Context, all_branches: bool) -> None:
        super().__init__(context, all_branches)
        self.scanner = Scanner(self)
        self.largest: tuple[int, Rule, Key] | None = None  # of the values finished so far
        self._rules = context.program.rules
        self._inputs, self._carrier = Inputs(self.ledger), Carrier()
        self._results: dict[tuple[Rule, Key], Cell] = {}

    def term(self, node: typed.Expr, scope: Scope, whole: bool = False) -> Term:
        """A number that is looked up or summed gets a column, unless it is a cell's `whole` formula."""
        guards: list[Term] = []
        node = cast(typed.Form, node)
        try:
            if isinstance(node, typed.Lookup):
                term = self._lookup(node, scope, guards)
            elif isinstance(node, typed.Exists):
                term = self._exists(node, scope, guards)
            else:
                term = operations.translate(self.scanner, node, scope, guards)
        except (UnavailableError, TariffError):
            return FAILED
        if guards:
            term = self.ledger.guarded(scope.row, guards, self.ledger.short(scope.row, node.type, term))
        if not whole and isinstance(node, _SHOWN_APART) and node.type.kind == "number":
            return self.ledger.column(scope.row, self.heading(node), node.type, term)
        return self.ledger.short(scope.row, node.type, term)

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
