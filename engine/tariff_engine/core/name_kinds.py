"""Which columns and values hold the same kind of name, or the same times."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import lru_cache

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program


@lru_cache(maxsize=2)  # damaged copies of the data all ask about one program
def name_kinds(program: Program) -> Callable[[Hashable], Hashable]:
    """The kind of a `(table, column)` or a node. Two share one if a reference or a rule lets them meet."""
    return kinds_within(program, program.rules, str)


def kinds_within(
    program: Program, rules: Iterable[str], named: Callable[[str], str]
) -> Callable[[Hashable], Hashable]:
    """The same, by some rules alone. Tables and rules count as one if `named` gives them one name."""
    leaders: dict[Hashable, Hashable] = {}

    def kind(thing: Hashable) -> Hashable:
        while thing in leaders:
            thing = leaders[thing]
        return thing

    def place(thing: Hashable) -> Hashable:
        return (
            (named(thing[0]), thing[1]) if isinstance(thing, tuple) and isinstance(thing[0], str) else thing
        )

    for link in _links(program, rules):
        one, other = map(place, link)
        if kind(one) != kind(other):
            leaders[kind(one)] = kind(other)
    return kind


def _links(program: Program, rules: Iterable[str]) -> Iterator[tuple[Hashable, Hashable]]:
    for name, schema in program.schemas.items():
        for column in schema.columns.values():
            if column.references:
                yield (name, column.name), column.references
    for name in rules:
        for part in program.rules[name].parts:
            yield part.body, (name, None)
            yield from ((index, (name, at)) for at, index in enumerate(part.indices))
            for node in typed.walk(part):
                for expression, other in _meetings(program, part, node):
                    if expression is not None and (expression.type.kind == "text" or expression.type.is_time):
                        yield expression, other


def _meetings(program: Program, part: Part, node: typed.Node) -> Iterator[tuple[typed.Expr | None, Hashable]]:
    """Only the forms in which texts meet."""
    match node:
        case typed.Variable():
            yield node, (part, node.name, node.type.kind)
        case typed.Lookup() | typed.Exists():
            schema = program.schemas.get(node.target)
            for at, key in enumerate(node.key):
                yield key, (node.target, schema.key[at] if schema else at)
            if isinstance(node, typed.Lookup):
                yield node, (node.target, node.column)
                yield node.fallback, node
        case typed.Compare():
            yield node.left, node.right
        case typed.Scan():
            for source in node.sources:
                for at, slot in enumerate(node.slots):
                    if isinstance(source, typed.Range):
                        yield from ((slot, source.first), (slot, source.last))
                    else:
                        column = source.columns[at] if isinstance(source, typed.TableRows) else at
                        yield slot, (source.target, column)
        case typed.Expr(type=of) if of.kind == "text" or isinstance(
            node, typed.Step | typed.Aggregate | typed.Cases
        ):
            alike = (
                each for each in node.children if isinstance(each, typed.Expr) and each.type.kind == of.kind
            )
            yield from ((child, node) for child in alike)
