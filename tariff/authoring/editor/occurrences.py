"""Each use of a name in a declaration that parses, and what binds it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Literal

from tariff_engine.support.problems import Span
from tariff_engine.syntax import tree

Bound = Mapping[str, Span]


@dataclass(frozen=True)
class Occurrence:
    span: Span
    role: Literal["value", "call", "type", "column", "matched"] = "value"
    binder: Span | None = None  # where an index, step or argument is named; None for any other name


def occurrences(declared: tree.Declaration) -> Iterator[Occurrence]:
    yield Occurrence(declared.name.span)
    for written in (declared.type, *(of for _, of in declared.arguments)):
        if written and not written.choices:
            yield Occurrence(written.span, "type")
    for cell in declared.rows[0] if declared.rows else ():
        if of := cell.text.partition(":")[2].strip():
            yield Occurrence(Span(cell.source, cell.end - len(of), cell.end), "type")
    bound: dict[str, Span] = {}
    yield from _generators(declared.generators, bound)
    for name, _ in declared.arguments:
        yield _bind(name, bound)
    for name, value in declared.steps:
        yield from _within(value, bound)
        yield _bind(name, bound)
    yield from _within((declared.dated, declared.party, declared.body), bound)


def _bind(name: tree.Name, bound: dict[str, Span]) -> Occurrence:
    bound[name.name] = name.span
    return Occurrence(name.span, binder=name.span)


def _generators(generators: Sequence[tree.Generator], bound: dict[str, Span]) -> Iterator[Occurrence]:
    for each in generators:
        named = [slot for slot in (*each.slots, each.row) if isinstance(slot, tree.Name)]
        yield from _source(each.source, bound)
        yield from _within(tuple(slot for slot in each.slots if slot not in named), bound)
        yield from (Occurrence(name.span, "matched", bound.get(name.name)) for name in each.matching)
        yield from (_bind(name, bound) for name in named if name.name != "_")
        yield from _within(each.condition, bound)


def _source(node: tree.Expr, bound: Bound) -> Iterator[Occurrence]:
    """After `in`, a name alone is a table, set or rule, even if an index is called the same."""
    return _within(node, {} if isinstance(node, tree.Name) else bound)


def _within(node: object, bound: Bound) -> Iterator[Occurrence]:
    match node:
        case tuple():
            for each in node:
                yield from _within(each, bound)
        case tree.Name():
            yield Occurrence(node.span, binder=bound.get(node.name))
        case tree.Subscript():
            yield Occurrence(node.name.span)
            yield from _within(node.key, bound)
        case tree.Attribute():
            yield from _within(node.owner, bound)
            yield Occurrence(node.name.span, "column")
        case tree.Call():
            yield Occurrence(node.name.span, "call")
            yield from _within(node.arguments, bound)
        case tree.Aggregate():
            inner = dict(bound)
            yield from _generators(node.generators, inner)
            yield from _within(node.body, inner)
        case tree.Binary(operator="in" | "not in"):
            yield from _within(node.left, bound)
            yield from _source(node.right, bound)
        case tree.Expr():
            yield from _within(tuple(getattr(node, field.name) for field in fields(node)), bound)
