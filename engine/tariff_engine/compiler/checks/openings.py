"""Where `previous` takes its opening value: at the first of a rule's own rows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from itertools import takewhile

from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.core import typed
from tariff_engine.support.closure import closure
from tariff_engine.syntax import tree
from tariff_engine.values import grains
from tariff_engine.values.types import BOOLEAN, Type


def opens(scope: Scope, earlier: typed.Lookup, now: typed.Expr) -> typed.Expr:
    """Whether no row comes before `now`. After a hole in a series it is false, so the hole is an error."""
    span, target = earlier.span, scope.catalog.declarations[earlier.target]
    if (_has_whole_period(target) and not _is_added_later(scope, target)) or _rows_need_this(scope, target):
        edge = typed.PeriodEdge(now.type, span, last=False, implied=True)
        return typed.Compare(BOOLEAN, span, "==", now, edge)
    time = typed.Variable(Type(now.type.kind), span, f"earlier#{next(scope.numbers)}")
    slots = tuple(time if part.type.is_time else part for part in earlier.key)
    rows = typed.Scan((typed.RuleRows(earlier.target),), slots, False, span)
    some = typed.Aggregate(BOOLEAN, span, "any", (rows,), typed.Compare(BOOLEAN, span, "<", time, now))
    latest = typed.Exists(BOOLEAN, span, earlier.target, earlier.key)  # spares all but one row the search
    return typed.Unary(BOOLEAN, span, "not", typed.Logic(BOOLEAN, span, "or", latest, some))


def _has_whole_period(rule: tree.Declaration) -> bool:
    """Whether it ends in a plain `day in days` or the like, so that its first row is the period's."""
    for generator in reversed(rule.generators):
        if generator.condition or generator.matching or not isinstance(generator.source, tree.Name):
            return False
        if generator.source.name in grains.SETS:
            return True
        if not all(isinstance(slot, tree.Name) for slot in generator.slots):
            return False
    return False


def _is_added_later(scope: Scope, rule: tree.Declaration) -> bool:
    """Whether a filing adds it, so that its rows start with that filing. Names stand in the order added."""
    older = takewhile(lambda each: each is not rule, scope.catalog.declarations.values())
    return rule.change == "add" and any(
        (each.version != rule.version) == (each.change == "add") for each in older if each.book == rule.book
    )


def _rows_need_this(scope: Scope, target: tree.Declaration) -> bool:
    """Whether the rule's rows rest on the very `previous` being checked, which then cannot ask for them."""

    def needs(use: tuple[str, bool]) -> list[tuple[str, bool]]:
        name, values = use
        if not (declared := scope.catalog.declarations.get(name)):
            return []
        formulas = (declared.body, *(step for _, step in declared.steps)) if values else ()
        return list(_uses((declared.generators, declared.dated, formulas)))

    used = closure([(target.name.name, False)], needs)
    return any(
        name == scope.declaration.name.name and (values or scope.indices is None) for name, values in used
    )


def _uses(node: object, values: bool = True) -> Iterator[tuple[str, bool]]:
    """Each name, and whether its values are read or only its rows."""
    match node:
        case tree.Name():
            yield node.name, values
        case tree.Generator():
            yield from _uses(node.source, values=False)
            yield from _uses((tuple(s for s in node.slots if not isinstance(s, tree.Name)), node.condition))
        case tree.Binary(operator="in" | "not in"):
            yield from _uses(node.left)
            yield from _uses(node.right, values=False)
        case tree.Call(name=tree.Name(name="union" | "in_period")):
            yield from _uses(node.arguments, values)
        case tuple():
            for each in node:
                yield from _uses(each, values)
        case tree.Expr() if is_dataclass(node):
            yield from _uses(tuple(getattr(node, f.name) for f in fields(node) if f.name != "span"))
