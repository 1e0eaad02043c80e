"""What the rules tell of their data: which columns hold the same names, and which values matter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction

from tariff_engine.core import typed
from tariff_engine.core.name_kinds import kinds_within
from tariff_engine.core.program import Program
from tariff_engine.tables.schema import plain_name
from tariff_engine.tables.table import Dataset
from tariff_engine.values.types import Type, Written

Place = tuple[str, str]  # a table and a column


class Vocabulary:
    """Columns, indices and values that a rule looks up by or compares with one another form a family."""

    def __init__(self, program: Program, empty: Dataset, names: Iterable[str]) -> None:
        names = list(names)
        rules = [name for name in names if name in program.rules]
        self.family = kinds_within(program, rules, plain_name)
        nodes = list(typed.walk(*program.parts(rules)))
        self._written: list[tuple[Hashable, Type, Written]] = [
            (node, node.type, node.value) for node in nodes if isinstance(node, typed.Constant)
        ]
        self.read: set[Place] = {
            (plain_name(node.target), node.column)
            for node in nodes
            if isinstance(node, typed.Lookup) and node.column
        }
        for name in names:
            if name not in program.rules:
                self._read_table(name, empty)
        self._literals: dict[Hashable, set[Written]] = defaultdict(set)
        for member, _, value in self._written:
            self._literals[self.family(member)].add(value)

    def literals(self, place: Place) -> list[Written]:
        """The text or times that the rules hold this column against."""
        return sorted(self._literals[self.family(place)], key=str)

    def constants(self, of: Type) -> list[Fraction]:
        """Every number or time of this kind in the rules: any may be a threshold."""
        return sorted({Fraction(value) for _, kind, value in self._written if kind.matches(of)})

    def _read_table(self, name: str, empty: Dataset) -> None:
        table = empty.tables[name]
        for column in table.schema.columns.values():
            for row, value in enumerate(table.columns[column.name].tolist()):
                if not table.is_blank(column.name, row):
                    written = empty.words.spellings[int(value)] if column.type.kind == "text" else value
                    self._written.append(((plain_name(name), column.name), column.type, written))
