"""The tariff's own symbols: where a formula's values have one, and what each stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.support.problems import Span
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import plain_name

Place = tuple[str, int, int]


class Symbol(NamedTuple):
    text: str
    target: str
    column: str | None = None
    unit: str = ""
    about: str = ""


Symbols = Mapping[Place, Symbol]


def place(span: Span) -> Place:
    return span.source.name, span.start, span.end


def own_symbol(declared: Declaration) -> Symbol:
    unit = declared.type.span.text if declared.type else ""
    return Symbol(declared.symbol, declared.name.name, None, unit, declared.about)


def symbols_in(program: Program, declared: Declaration) -> Symbols:
    """By the place of each lookup. A symbol that would mean two things here is left out."""
    rule = program.rules.get(declared.name.name)
    parts = [part for part in rule.parts if part.declaration is declared] if rule else []
    found: dict[Place, Symbol] = {}
    for node in (node for part in parts for node in typed.walk(part)):
        if isinstance(node, typed.Lookup):
            found.setdefault(place(node.span), _symbol(program, node))
    steps = [Symbol(text, name) for name, text in declared.step_symbols]
    unclear = _shared([own_symbol(declared), *steps, *found.values()])
    return {at: each for at, each in found.items() if each.text and each.text not in unclear}


def _shared(symbols: Iterable[Symbol]) -> set[str]:
    texts = [text for text, _, _ in {each[:3] for each in symbols}]
    return {text for text in texts if texts.count(text) > 1}


def _symbol(program: Program, node: typed.Lookup) -> Symbol:
    if node.column and node.target in program.schemas:
        column = program.schemas[node.target].columns[node.column]
        return Symbol(column.symbol, plain_name(node.target), node.column, str(column.type), column.about)
    rule = program.rules.get(node.target)
    wordings = [own_symbol(part.declaration) for part in rule.parts] if rule else []
    is_steady = len({each.text for each in wordings}) == 1  # a filing may have changed it
    return wordings[-1] if is_steady else Symbol("", node.target)
