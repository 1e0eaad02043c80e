"""A built-in function as an Excel formula."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from tariff.documents.workbooks import formulas, rounding, totals
from tariff.documents.workbooks.cells import FAILED, SCALED, Scope, Term
from tariff.documents.workbooks.writer import Writer
from tariff_engine.core import typed
from tariff_engine.core.function_forms import NoFormError


def call(writer: Writer, node: typed.Call, scope: Scope, guards: list[Term]) -> Term:
    if node.type.kind == "number":
        with suppress(NoFormError):
            return cast(Term, node.function.excel(_Spreadsheet(writer, node, scope)))
    values = [writer.fix(operand, scope, guards) for operand in node.operands]
    if any(need.is_broken_by(values[need.position]) for need in node.function.needs):
        return FAILED
    return writer.ledger.literal(node.function.exact(*values), node.type)


@dataclass(frozen=True)
class _Spreadsheet:
    writer: Writer
    node: typed.Call
    scope: Scope
    rounded = staticmethod(rounding.rounded)

    def call(self, name: str) -> Term:
        terms, exact = (
            [self.writer.term(each, self.scope) for each in self.node.operands],
            self.node.function.exact,
        )
        return self.writer.ledger.call(self.scope.row, self.node.type, name, lambda each: exact(*each), terms)

    def column(self, at: int, heading: str) -> Term:
        operand = self.node.operands[at]
        term = self.writer.term(operand, self.scope, whole=True)
        return self.writer.ledger.column(self.scope.row, heading, operand.type, term)

    def step(self, at: int) -> Term:
        return totals.step(self.writer, self.node.operands[at], self.scope)

    def approximate(self, name: str, number: Term, compute: Callable[[Fraction], Fraction | None]) -> Term:
        value = None if number.exact is None else compute(number.exact)
        size = (
            abs(float(value)) + number.size * abs(float(value / number.exact))
            if value and number.exact
            else 0.0
        )
        return Term(
            value, f"{name}({formulas.true_zero(number)})", number.live or value is None, size, SCALED
        )
