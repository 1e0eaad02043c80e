"""Copy a typed tree with some of its nodes changed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any

from tariff_engine.core import typed


def with_children(node: typed.N, change: Callable[[Any], typed.Node]) -> typed.N:
    """The node itself, if `change` leaves every child as it is."""

    def changed(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(changed, value))
        return change(value) if isinstance(value, typed.Node) else value

    old = {field.name: getattr(node, field.name) for field in fields(node)}
    new = {name: changed(value) for name, value in old.items()}
    return node if new == old else replace(node, **new)


def rewritten(root: typed.N, change: Callable[[typed.Node], typed.Node]) -> typed.N:
    """`change` sees each node once, after its children. What is shared stays shared."""
    done: dict[typed.Node, Any] = {}

    def visit(node: typed.Node) -> Any:
        if node not in done:
            done[node] = change(with_children(node, visit))
        return done[node]

    result: typed.N = visit(root)
    return result


def retargeted(root: typed.N, rename: Callable[[str], str]) -> typed.N:
    """It refers to other rules and tables."""

    def change(node: typed.Node) -> typed.Node:
        return replace(node, target=rename(node.target)) if isinstance(node, typed.Reference) else node

    return rewritten(root, change)
