"""Which text columns hold the same kind of name, and which names the rules write for each kind."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from tariff_engine import typed
from tariff_engine.program import Part, Program
from tariff_engine.value_types import fold

Place = tuple[str, str]  # a table and a column


def column_names(program: Program, size: int) -> dict[Place, list[str]]:
    """What each text column may hold: the names that rules write for its kind, and `size` others.

    Two columns are of one kind if a reference or a rule lets their values meet.
    """
    leaders: dict[Hashable, Hashable] = {}

    def kind(thing: Hashable) -> Hashable:
        while thing in leaders:
            thing = leaders[thing]
        return thing

    for one, other in _links(program):
        if kind(one) != kind(other):
            leaders[kind(one)] = kind(other)
    written: dict[Hashable, list[str]] = {}
    for node in typed.walk(*(part for rule in program.rules.values() for part in rule.parts)):
        if isinstance(node, typed.Constant) and isinstance(node.value, str):
            written.setdefault(kind(node), []).append(node.value)
    columns = {}
    for name, schema in program.schemas.items():
        for at, column in enumerate(schema.columns.values()):
            if column.type.kind == "text":
                columns[name, column.name] = column
                cells = [row[at].text.strip() for row in schema.rows or ()]
                written.setdefault(kind((name, column.name)), []).extend([*cells, *column.type.choices])
    taken = {fold(word) for words in written.values() for word in words}
    made_up: dict[Hashable, list[str]] = {}
    for place in columns:
        if kind(place) not in made_up:
            stem = place[1]
            while any(fold(f"{stem} {number + 1}") in taken for number in range(size)):
                stem = f"other {stem}"
            made_up[kind(place)] = [f"{stem} {number + 1}" for number in range(size)]
    return {
        place: list(column.type.choices or [*filter(None, written[kind(place)]), *made_up[kind(place)]])
        for place, column in columns.items()
    }


def _links(program: Program) -> Iterator[tuple[Hashable, Hashable]]:
    for name, schema in program.schemas.items():
        for column in schema.columns.values():
            if column.references:
                yield (name, column.name), column.references
    for name, rule in program.rules.items():
        for part in rule.parts:
            yield part.body, (name, None)
            yield from ((index, (name, at)) for at, index in enumerate(part.indices))
            for node in typed.walk(part):
                for expression, other in _meetings(program, part, node):
                    if expression is not None and expression.type.kind == "text":
                        yield expression, other


def _meetings(program: Program, part: Part, node: typed.Node) -> Iterator[tuple[typed.Expr | None, Hashable]]:
    match node:
        case typed.Variable():
            yield node, (part, node.name)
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
        case typed.Expr(type=of) if of.kind == "text":
            yield from ((child, node) for child in node.children if isinstance(child, typed.Expr))
