"""How a formula inside a sum depends on the sum's own (inner) variables, and on those around it (outer)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from tariff_engine.core import typed
from tariff_engine.planner.comparisons import MIRRORED, rearranged
from tariff_engine.planner.stages import Names, Stage, bare, introduced
from tariff_engine.values.types import BOOLEAN


class Link(NamedTuple):
    """A comparison that sorting can answer: `sought` is the same for all of the inner rows."""

    key: typed.Expr
    operator: str
    sought: typed.Expr


def link_of(node: typed.Node, inner: Names, outer: Names) -> Link | None:
    if isinstance(node, typed.Compare):
        mirrored = Link(node.right, MIRRORED[node.operator], node.left)
        for link in (Link(node.left, node.operator, node.right), mirrored):
            sought = link.sought.variables
            if link.key.variables & inner and sought & outer and not sought & inner:
                return link
    return None


def searchable(node: typed.Expr, inner: Names, outer: Names) -> typed.Expr:
    """The same condition, as comparisons that each have the inner row on one side, if it can be."""
    match node := bare(node):
        case typed.Compare() if any(
            side.variables & inner and side.variables & outer for side in node.children
        ):
            return rearranged(node, inner, outer)
        case typed.Aggregate(
            operator="any",
            clauses=(typed.Scan(sources=(typed.Range(last=last),)) as scan,),
            body=typed.Constant(value=True),
        ) if not introduced(scan, inner | outer):
            # `x in first to last` works out `last` even where `x` is too early, and so fails where it does.
            worked_out = typed.Compare(BOOLEAN, node.span, "==", last, last)
            if isinstance(ends := condition_of(scan), typed.Logic):
                return replace(ends, left=replace(ends, left=worked_out, right=ends.left))
    return node


def leading_search(stages: Sequence[Stage], outer: Names) -> Sequence[Stage]:
    """The first scan and its filters, if one of those links its rows to the outer ones."""
    inner = frozenset(introduced(stages[0], outer))
    filters = list(takewhile(lambda stage: isinstance(stage, typed.Filter), stages[1:]))
    tests = (searchable(node, inner, outer) for node in typed.walk(*filters) if isinstance(node, typed.Expr))
    return (stages[0], *filters) if any(link_of(node, inner, outer) for node in typed.walk(*tests)) else ()


def condition_of(clause: typed.Clause) -> typed.Expr:
    """What a clause asks, once all its variables have values."""
    match clause:
        case typed.Filter():
            return clause.condition
        case typed.Scan(sources=(typed.Range(first=first, last=last),), slots=(typed.Expr() as slot,)) if (
            first.variables | last.variables
        ):
            ends = (
                typed.Compare(BOOLEAN, clause.span, "<=", *pair) for pair in ((first, slot), (slot, last))
            )
            return typed.Logic(BOOLEAN, clause.span, "and", *ends)
    return typed.Aggregate(BOOLEAN, clause.span, "any", (clause,), typed.Constant(BOOLEAN, clause.span, True))


def anchors(node: typed.Node, inner: Names, outer: Names) -> list[typed.Expr]:
    """Outer rows that agree on these agree on `node`, for each inner row.

    Each is a variable, or is worked out whenever `node` is, so it may be worked out first.
    """
    if not node.variables & outer:
        return []
    if isinstance(node, typed.Expr) and not node.variables & inner:
        return [node]
    if isinstance(node, typed.Lookup) and node.fallback:
        keys = [each for part in node.key for each in anchors(part, inner, outer)]
        return [*keys, *_variables(node.fallback, outer)]
    if isinstance(
        node, typed.Operation | typed.Lookup | typed.Exists | typed.Step | typed.Scan | typed.Range
    ):
        return list(dict.fromkeys(each for child in node.children for each in anchors(child, inner, outer)))
    return _variables(node, outer)


def _variables(node: typed.Node, names: Names) -> list[typed.Expr]:
    found = (each for each in typed.walk(node) if isinstance(each, typed.Variable) and each.name in names)
    return list({each.name: each for each in found}.values())
