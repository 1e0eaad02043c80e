"""What the rules tell of their data: which columns hold the same names, and which values matter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program
from tariff_engine.tables.schema import plain_name
from tariff_engine.tables.table import Dataset
from tariff_engine.values.types import Type, Written

Place = tuple[str, str]  # a table and a column


class Vocabulary:
    """Columns, indices and values that a rule looks up by or compares with one another form a family."""

    def __init__(self, program: Program, empty: Dataset, names: Iterable[str]) -> None:
        self._program = program
        self._parents: dict[Hashable, Hashable] = {}
        self._written: list[tuple[Hashable, Type, Written]] = []
        for schema in program.schemas.values():
            for column in schema.columns.values():
                if column.references:
                    self._join((plain_name(schema.name), column.name), column.references)
        for name in names:
            if name in program.rules:
                for part in program.rules[name].parts:
                    self._read_part(name, part)
            else:
                self._read_table(name, empty)
        self._literals: dict[Hashable, set[Written]] = defaultdict(set)
        for member, _, value in self._written:
            self._literals[self.family(member)].add(value)

    def family(self, member: Hashable) -> Hashable:
        while member in self._parents:
            member = self._parents[member]
        return member

    def literals(self, place: Place) -> list[Written]:
        """The text or times that the rules hold this column against."""
        return sorted(self._literals[self.family(place)], key=str)

    def constants(self, of: Type) -> list[Fraction]:
        """Every number or time of this kind in the rules: any may be a threshold."""
        return sorted({Fraction(value) for _, kind, value in self._written if kind.matches(of)})

    def _join(self, one: Hashable, other: Hashable) -> None:
        if (one := self.family(one)) != (other := self.family(other)):
            self._parents[one] = other

    def _read_table(self, name: str, empty: Dataset) -> None:
        table = empty.tables[name]
        for column in table.schema.columns.values():
            for row, value in enumerate(table.columns[column.name].tolist()):
                if not table.is_blank(column.name, row):
                    written = empty.words.spellings[int(value)] if column.type.kind == "text" else value
                    self._written.append(((plain_name(name), column.name), column.type, written))

    def _read_part(self, name: str, part: Part) -> None:
        def member(node: typed.Expr) -> Hashable:
            return (part, node.name) if isinstance(node, typed.Variable) else node

        def join(members: Iterable[Hashable], nodes: Iterable[typed.Expr | None]) -> None:
            for other, node in zip(members, nodes, strict=False):
                if node and node.type.kind not in ("number", "boolean"):
                    self._join(other, member(node))

        join(self._keys(name), part.indices)
        join([(plain_name(name), None)], [part.body])
        for node in typed.walk(part):
            match node:
                case typed.Constant():
                    self._written.append((node, node.type, node.value))
                case typed.Lookup():
                    join(self._keys(node.target), node.key)
                    join([(plain_name(node.target), node.column)] * 2, [node, node.fallback])
                case typed.Exists():
                    join(self._keys(node.target), node.key)
                case typed.Compare():
                    join([member(node.left)], [node.right])
                case typed.Step():
                    join([node], [node.value])
                case typed.Aggregate():
                    join([node], [node.body])
                case typed.Cases():
                    values = [*(value for _, value in node.branches), node.otherwise]
                    join([node] * len(values), values)
                case typed.Scan():
                    for source in node.sources:
                        if isinstance(source, typed.Range):
                            join([member(source.first)], node.slots)
                            join([member(source.last)], node.slots)
                        elif isinstance(source, typed.TableRows):
                            join([(plain_name(source.target), c) for c in source.columns], node.slots)
                        else:
                            join(self._keys(source.target), node.slots)

    def _keys(self, target: str) -> list[Hashable]:
        rule = self._program.rules.get(target)
        keys = range(len(rule.indices)) if rule else self._program.schemas[target].key
        return [(plain_name(target), key) for key in keys]
