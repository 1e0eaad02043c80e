"""The names that each text column may hold in a search."""

from __future__ import annotations

from collections.abc import Hashable

from tariff_engine.core import typed
from tariff_engine.core.name_kinds import name_kinds
from tariff_engine.core.program import Program
from tariff_engine.values.names import fold

Place = tuple[str, str]  # a table and a column


def column_names(program: Program, size: int) -> dict[Place, list[str]]:
    """What each text column may hold: the names that rules write for its kind, and `size` others."""
    kind = name_kinds(program)
    written: dict[Hashable, list[str]] = {}
    for node in typed.walk(*program.parts(program.rules)):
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
