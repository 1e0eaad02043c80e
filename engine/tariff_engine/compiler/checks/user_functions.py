"""A rulebook's own functions: their arguments, and calls of them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from tariff_engine.compiler.checks.agreement import expect
from tariff_engine.compiler.checks.references import BUILT_IN_NAMES, check_not_repealed
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.support.mistakes import Collector, already_reported, map_all, refuse
from tariff_engine.syntax import tree
from tariff_engine.values.types import Type

# Any other built-in name gives way, so that a later release cannot break a rulebook by adding one.
_KEPT = (
    *("abs", "min", "max", "round", "square_root", "sum", "mean", "count", "any", "all"),
    *("if_missing", "exists", "given", "previous", "union", "in_period", "all_rows"),
)


@dataclass(frozen=True, eq=False)
class Apply(typed.Lookup):
    """A call, with its arguments as the key. So it is dated, and checked for circles, like a use of any
    rule with no time. Only an edition has this form: the weaver writes it out.
    """


def check_arguments(
    declared: tree.Declaration, parse: Callable[[tree.TypeName], Type], mistakes: Collector
) -> tuple[typed.Variable, ...]:
    arguments: dict[str, typed.Variable] = {}
    with mistakes.step():
        if declared.kind == "function" and declared.name.name in _KEPT:
            refuse(declared.name.span, f"`{declared.name.name}` is built in", "Choose another name.")
    for name, written in declared.arguments:
        with mistakes.step():
            if name.name in (*arguments, *BUILT_IN_NAMES):
                cause = f"`{name.name}` already has a meaning here"
                refuse(name.span, cause, "Give the argument another name.")
            arguments[name.name] = typed.Variable(parse(written), name.span, name.name)
    return tuple(arguments.values())


def with_arguments(scope: Scope, arguments: tuple[typed.Variable, ...]) -> Scope:
    """An argument is a value like a step, and no index: it cannot be counted or shared among."""
    local = {each.name: typed.Step(each.type, each.span, each.name, each) for each in arguments}
    return replace(scope, local={**scope.local, **local})


def is_own_function(scope: Scope, use: tree.Name, *, is_built_in: bool) -> bool:
    """A function hides a built-in one only from its own rulebook and those that import it."""
    catalog, name = scope.catalog, use.name
    declared = catalog.declarations.get(name)
    if is_built_in:
        family = catalog.imports.get(scope.declaration.book, ())
        if not declared or name in _KEPT or declared.book not in family:
            return False
    elif name in catalog.broken:
        already_reported()
    else:
        check_not_repealed(scope, use)
    return declared is not None and declared.kind == "function"


def check_own_call(scope: Scope, node: tree.Call) -> Apply:
    name, function = node.name.name, scope.catalog.signature(node.name)
    if len(node.arguments) != len(function.indices):
        too = "few" if len(node.arguments) < len(function.indices) else "many"
        usage = ", ".join(f"{own.name}: {of.span.text}" for own, of in function.declaration.arguments)
        refuse(node.span, f"`{name}` is given too {too} values", f"It takes ({usage}).")

    def argument(written: tree.Expr, own: typed.Variable) -> typed.Expr:
        return expect(scope.check(written), own.type, scope.catalog.calendar, f"the `{own.name}` of `{name}`")

    values = map_all(argument, node.arguments, function.indices)
    for share in (each for each in typed.walk(*values) if isinstance(each, typed.Allocate)):
        cause = "a function might leave this share out, and the shares would then not add up"
        refuse(share.span, cause, "Give allocate(...) a rule of its own.")
    return Apply(function.type, node.span, name, tuple(values))
