"""What names mean at one place in a rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from tariff_engine.core import typed
from tariff_engine.support.mistakes import map_all
from tariff_engine.syntax import tree
from tariff_engine.tables.schema import Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type


@dataclass(frozen=True)
class Signature:
    """What other rules need to know of a rule."""

    declaration: tree.Declaration
    indices: tuple[typed.Variable, ...]
    type: Type


@dataclass(frozen=True)
class Row:
    """A row of a table, set or rule that has been given a name."""

    target: str
    key: tuple[typed.Expr, ...]
    indices: tuple[str, ...] = ()  # the names of the key's parts, if the row is known to be there
    alone: typed.Step | None = None  # what the name means with no column after it


Meaning = typed.Variable | typed.Step | Row
# By rulebook and symbol: each rule, or table and column, that has it.
Symbols = Mapping[tuple[str, str], Sequence[tuple[str, str | None]]]


@dataclass(frozen=True)
class Catalog:
    """Everything declared in one edition of a rulebook and its imports."""

    declarations: Mapping[str, tree.Declaration]
    schemas: Mapping[str, Schema]
    broken: frozenset[str]  # names whose own declaration is at fault
    repealed: Mapping[str, tree.Declaration]
    calendar: Calendar
    units: tuple[str, ...]
    signature: Callable[[tree.Name], Signature]
    symbols: Symbols
    imports: Mapping[str, frozenset[str]]  # each rulebook, with itself and all that it imports
    homes: Mapping[str, str]  # the rulebook that declares each name


@dataclass(frozen=True)
class Scope:
    catalog: Catalog
    declaration: tree.Declaration
    checker: Callable[[Scope, tree.Expr], typed.Expr]
    local: Mapping[str, Meaning | None] = field(default_factory=dict)  # None: at fault
    indices: tuple[typed.Variable, ...] | None = None  # None within the rule's own brackets
    numbers: Iterator[int] = field(default_factory=lambda: count(1))
    # The row that each index stands on, if it ranges over a rule that has no other.
    ranged: Mapping[str, Row] = field(default_factory=dict)

    def check(self, node: tree.Expr) -> typed.Expr:
        return self.checker(self, node)

    def check_all(self, nodes: Iterable[tree.Expr]) -> list[typed.Expr]:
        return map_all(self.check, nodes)

    def sees(self, name: str) -> bool:
        """Whether this rulebook or an import declares the name. An importer's names do not count."""
        home, family = self.catalog.homes.get(name), self.catalog.imports.get(self.declaration.book)
        return home is not None and (family is None or home in family)

    def bind(self, name: str, meaning: Meaning | None) -> Scope:
        return replace(self, local={**self.local, name: meaning})
