"""A function as a rule whose arguments are parameters, so that two wordings are compared for all of them."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.core.rewriting import rewritten
from tariff_engine.syntax import tree
from tariff_engine.values.types import Written

_UNREAD: dict[str, Written] = {"number": Fraction(0), "boolean": False, "text": ""}


def as_rules(name: str, old: Side, new: Side) -> tuple[Side, Side, frozenset[str]]:
    """Also the parameters' names. Their values are never read: a proof or a witness leaves them free."""
    function = new.edition.parts[name]
    parameters = {}
    for argument in function.indices:
        own = tree.Name(argument.span, f"{argument.name} of {name}")
        value = typed.Constant(argument.type, argument.span, _UNREAD.get(argument.type.kind, 0))
        parameters[own.name] = Part(tree.Declaration("parameter", own, argument.span), (), (), value)
    return _as_rule(name, old, parameters), _as_rule(name, new, parameters), frozenset(parameters)


def _as_rule(name: str, side: Side, parameters: dict[str, Part]) -> Side:
    edition, function = side.edition, side.edition.parts[name]
    targets = {argument.name: own for argument, own in zip(function.indices, parameters, strict=True)}

    def change(node: typed.Node) -> typed.Node:
        if isinstance(node, typed.Variable) and node.name in targets:
            return typed.Lookup(node.type, node.span, targets[node.name], ())
        return node

    rule = Part(replace(function.declaration, kind="rule"), (), (), rewritten(function.body, change))
    parts = {**parameters, name: rule}
    edition = replace(
        edition,
        declarations={**edition.declarations, **{each: part.declaration for each, part in parts.items()}},
        parts={**edition.parts, **parts},
        types={**edition.types, **{each: part.body.type for each, part in parameters.items()}},
    )
    return Side(side.program, edition)
