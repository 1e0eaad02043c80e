"""The pieces of the typed tree from which these functions are built."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from tariff_engine.compiler.checks.generators import check_generators
from tariff_engine.compiler.checks.scope import Row, Scope
from tariff_engine.core import typed
from tariff_engine.core.aggregates import AGGREGATES
from tariff_engine.core.functions import FUNCTIONS
from tariff_engine.core.rewriting import rewritten
from tariff_engine.core.typed import Expr
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Span
from tariff_engine.syntax import tree
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER, Type


@dataclass(frozen=True)
class Forms:
    """Every node has the span of the whole call, so that an explanation shows the call as one value."""

    scope: Scope
    span: Span

    def number(self, value: int, of: Type = PLAIN_NUMBER) -> Expr:
        return typed.Constant(of, self.span, Fraction(value))

    def truth(self, value: bool) -> Expr:
        return typed.Constant(BOOLEAN, self.span, value)

    def compare(self, left: Expr, operator: str, right: Expr) -> Expr:
        return typed.Compare(BOOLEAN, self.span, operator, left, right)

    def join(self, operator: str, conditions: Sequence[Expr]) -> Expr:
        return reduce(lambda left, right: typed.Logic(BOOLEAN, self.span, operator, left, right), conditions)

    def work(self, left: Expr, operator: str, right: Expr) -> Expr:
        of = left.type
        if operator in "*/" and right.type.unit.dimension:
            of = Type("number", of.unit.times(right.type.unit, 1 if operator == "*" else -1))
        return typed.Arithmetic(of, self.span, operator, left, right)

    def extreme(self, name: str, left: Expr, right: Expr) -> Expr:
        return typed.Call(left.type, self.span, FUNCTIONS[name], (left, right))

    def cases(self, *branches: tuple[Expr, Expr], otherwise: Expr) -> Expr:
        return typed.Cases(otherwise.type, self.span, branches, otherwise)

    def unless(self, fault: Expr, cause: str, remedy: str, value: Expr) -> Expr:
        return self.cases((fault, typed.Fail(value.type, self.span, cause, remedy)), otherwise=value)

    def named(self, name: str, value: Expr) -> Expr:
        """A step, so that it is worked out once. A step may use only the rule's own indices."""
        in_a_rule = self.scope.indices is not None and self.scope.declaration.kind != "function"
        if not in_a_rule or value.variables & _sum_variables(self.scope):
            return value
        return typed.Step(value.type, self.span, name, value, is_written=False)


@dataclass(frozen=True)
class Rows:
    """What a function ranges over. Each total of them has variables of its own, so totals can nest."""

    forms: Forms
    clauses: tuple[typed.Clause, ...]
    variables: tuple[typed.Variable, ...]

    def where(self, *conditions: Expr) -> Rows:
        return replace(self, clauses=(*self.clauses, *map(typed.Filter, conditions)))

    def new_names(self) -> dict[str, str]:
        return {each.name: f"{each.label}#{next(self.forms.scope.numbers)}" for each in self.variables}

    def total(self, operator: str, body: Expr, role: str = "") -> Expr:
        """Explanations list its terms only if it has a `role`."""
        of = AGGREGATES[operator].gives or body.type
        total = typed.Aggregate(of, self.forms.span, operator, self.clauses, body, role)
        return renamed(total, self.new_names())

    def count(self, role: str = "") -> Expr:
        return self.total("count", self.forms.truth(True), role)

    def any(self) -> Expr:
        return self.total("any", self.forms.truth(True))

    def none(self) -> Expr:
        return typed.Unary(BOOLEAN, self.forms.span, "not", self.any())

    def several(self) -> Expr:
        return self.forms.compare(self.count(), ">", self.forms.number(1))


def check_rows(forms: Forms, scope: Scope, generators: Sequence[tree.Generator]) -> tuple[Rows, Scope]:
    collector = Collector()
    ranging = check_generators(scope, generators, collector)
    collector.finish()
    return Rows(forms, ranging.clauses, ranging.variables), ranging.scope


def renamed(root: typed.N, names: Mapping[str, str]) -> typed.N:
    """A step that comes to use a sum's variable is written out."""
    new = set(names.values())

    def change(node: typed.Node) -> typed.Node:
        if isinstance(node, typed.Variable) and node.name in names:
            return replace(node, name=names[node.name])
        return node.value if isinstance(node, typed.Step) and node.variables & new else node

    return rewritten(root, change)


def _sum_variables(scope: Scope) -> set[str]:
    """Those of the sums around this place."""
    found: set[str] = set()
    for meaning in scope.local.values():
        for part in meaning.key if isinstance(meaning, Row) else (meaning,):
            if isinstance(part, typed.Variable) and "#" in part.name:
                found.add(part.name)
    return found
