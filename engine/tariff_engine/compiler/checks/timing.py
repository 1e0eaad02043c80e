"""`value on time`: which day's version applies to what has no time of its own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from tariff_engine.compiler.checks.calendar_calls import expect_time
from tariff_engine.compiler.checks.references import resolve
from tariff_engine.compiler.checks.scope import Scope, Signature
from tariff_engine.core import typed
from tariff_engine.support.mistakes import refuse
from tariff_engine.syntax import tree


@dataclass(frozen=True, eq=False)
class On(typed.Expr):
    """Only an edition has this form. The weaver lowers it to cases, one for each wording."""

    value: typed.Expr
    time: typed.Expr


def finest_time(indices: Iterable[typed.Variable]) -> typed.Variable | None:
    """The index that dates a rule. Of two that are equally fine, the first."""
    times = [index for index in indices if index.type.dates_rules]
    return min(times, key=lambda index: index.type.grain.seconds, default=None)


def check_on(scope: Scope, node: tree.Binary) -> On:
    value, time = scope.check_all((node.left, node.right))
    within = list(typed.walk(value))
    if any(isinstance(each, typed.Allocate) for each in within):
        cause = "shares that fall under different versions would not add up"
        refuse(node.span, cause, "Put `on` inside allocate(...), after the total or the weight.")
    if not can_be_dated(scope, value):
        cause = "`on` would change nothing here: it dates parameters, reference tables and rules with no time"
        remedy = "Put it straight after such a value, as in `fee on d`. A rule with a time has its own date."
        refuse(node.span, cause, remedy)
    return On(value.type, node.span, value, expect_time(time, "`on`"))


def can_be_dated(scope: Scope, value: typed.Expr) -> bool:
    used = (each.target for each in typed.walk(value) if isinstance(each, typed.Reference))
    return any(_takes_a_date(scope, tree.Name(value.span, name)) for name in used)


def _takes_a_date(scope: Scope, name: tree.Name) -> bool:
    if (declared := scope.catalog.declarations.get(name.name)) and declared.kind == "function":
        return True
    target = resolve(scope, name)
    if isinstance(target, Signature):
        return not target.declaration.dated and not any(index.type.dates_rules for index in target.indices)
    return target.rows is not None
