"""Work out a rule on made-up data, within a fixed number of steps."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from tariff_engine.analysis.comparison.made_up_data import Key, MadeUpData
from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.core import calendar_functions, typed
from tariff_engine.core.calendar_functions import MOST_TICKS
from tariff_engine.core.program import Part
from tariff_engine.evaluation.symbolic.algebra import ROUND, SQUARE_ROOT, apportion, fraction, rational
from tariff_engine.tables.schema import Schema
from tariff_engine.values.types import fold

FAILED: Key = ()
_MOST_STEPS, _MOST_BITS = 4000, 2000
_Values = Mapping[str, Any]
_UNARY: dict[str, Callable[[Any], Any]] = {"-": operator.neg, "not": operator.not_, "abs": abs}
_OPERATORS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le},
    **{">": operator.gt, ">=": operator.ge, "min": min, "max": max},
    **{"any": any, "all": all},
}


class NoValueError(Exception):
    """The formula fails on this data, or takes too long: the trial shows nothing."""


class Trial:
    """Evaluates on made-up data. A name means what the first of `sides` that has it says."""

    def __init__(self, data: MadeUpData, sides: Sequence[Side], tables: Callable[[Side, str], Any]) -> None:
        self._data, self._sides, self._tables, self._steps = data, sides, tables, 0

    def results(self, part: Part) -> dict[Key, Key]:
        """A row that fails is `FAILED`, and the rest still count: the data has only one hour of its day."""
        found = {}
        for row in self._rows(part.clauses, {}):
            try:
                result = tuple(n and self._value(n, row) for n in (part.body, part.dated, part.party))
            except NoValueError:
                result = FAILED
            found[_key(part, row)] = result
        return found

    def _spend(self) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise NoValueError

    def _side(self, name: str) -> Side:
        for side in self._sides:
            if name in side.edition.parts or name in side.edition.schemas:
                return side
        raise NoValueError

    def _value(self, node: typed.Expr, row: _Values) -> Any:
        def value(operand: typed.Expr) -> Any:
            return self._value(operand, row)

        self._spend()
        match node:
            case typed.Constant():
                return fold(node.value) if isinstance(node.value, str) else node.value
            case typed.Variable():
                return row[node.name]
            case typed.Step():
                return value(node.value)
            case typed.Exists():
                return self._find(node, tuple(map(value, node.key))) is not None
            case typed.Lookup():
                if (found := self._find(node, tuple(map(value, node.key)))) is not None:
                    return found
                if node.fallback:
                    return value(node.fallback)
            case typed.Given():
                return True
            case typed.PeriodEdge():
                return self._data.edge(node.type.kind, node.last)
            case typed.Unary():
                return _UNARY[node.operator](value(node.operand))
            case typed.Arithmetic() | typed.Compare():
                result = _OPERATORS[node.operator](value(node.left), value(node.right))
                if (result.numerator * result.denominator).bit_length() < _MOST_BITS:
                    return result
            case typed.Logic():
                return _OPERATORS["all" if node.operator == "and" else "any"](
                    map(value, (node.left, node.right))
                )
            case typed.Cases():
                if taken := next((then for when, then in node.branches if value(when)), node.otherwise):
                    return value(taken)
            case typed.Extreme():
                return _OPERATORS[node.operator](map(value, node.operands))
            case typed.Round() | typed.SquareRoot() if value(node.step) > 0:
                function = ROUND[node.mode] if isinstance(node, typed.Round) else SQUARE_ROOT
                return fraction(function(rational(value(node.value)), rational(value(node.step))))
            case typed.CalendarCall():
                kinds, calendar = (
                    (node.type.kind, node.operands[0].type.kind),
                    self._sides[0].program.calendar,
                )
                return calendar_functions.call(calendar, node.function, *kinds, [*map(value, node.operands)])
            case typed.Ticks():
                if (ticks := value(node.value) / node.tick).denominator == 1 and abs(ticks) <= MOST_TICKS:
                    return int(ticks)
            case typed.Measure():
                return value(node.value) * node.tick
            case typed.Aggregate():
                terms = [self._value(node.body, each) for each in self._rows(node.clauses, row)]
                if node.operator in _OPERATORS:
                    return _OPERATORS[node.operator](terms)
                return Fraction(sum(terms)) / (len(terms) if node.operator == "mean" else 1)
            case typed.Allocate() if (step := value(node.step)) > 0 and not value(node.total) % step:
                among = [each.name for each in node.among]
                peers = list(self._rows([node.peers], {n: v for n, v in row.items() if n not in among}))
                peers.sort(key=lambda peer: [peer[name] for name in among])
                shares = apportion(
                    int(value(node.total) / step), [self._value(node.weight, p) for p in peers]
                )
                return shares[peers.index(row)] * step
        raise NoValueError

    def _allowed(self, schema: Schema) -> dict[str, list[str]]:
        """For each column, the names that a reference table or a list of choices confines it to."""
        allowed: dict[str, list[str]] = {}
        for name, column in schema.columns.items():
            allowed[name], seen = [], set()
            while column.references and column.references not in seen:
                seen.add(column.references)
                table, target = column.references
                side = self._side(table)
                column = side.edition.schemas[table].columns[target]
                cells = [row[target].text for row in self._tables(side, table).values()]
                allowed[name] = allowed[name] or list(
                    dict.fromkeys(filter(None, cells or column.type.choices))
                )
        return allowed

    def _cell(self, table: str, key: Key, column: str | None) -> Any:
        side = self._side(table)
        schema = side.edition.schemas[table]
        if schema.rows is not None:
            row = self._tables(side, table).get(key)
            return row and (row[column].value if column else True)
        columns = (c for each in side.edition.schemas.values() for c in each.columns.values())
        referenced = any(each.references and each.references[0] == table for each in columns)
        if not self._data.has(schema, key, allowed := self._allowed(schema), referenced):
            return None
        return self._data.cell(schema, key, column, allowed) if column else True

    def _find(self, node: typed.Lookup | typed.Exists, key: Key) -> Any:
        part = self._side(node.target).edition.parts.get(node.target)
        if part is None:
            return self._cell(node.target, key, node.column)
        for row in self._rows(part.clauses, dict(zip((i.name for i in part.indices), key, strict=True))):
            return isinstance(node, typed.Exists) or self._value(part.body, row)
        return None

    def _rows(self, clauses: Sequence[typed.Clause], row: _Values) -> Iterator[_Values]:
        if not clauses:
            yield row
        elif isinstance(clause := clauses[0], typed.Filter):
            if self._value(clause.condition, row):
                yield from self._rows(clauses[1:], row)
        else:
            slots = dict(enumerate(clause.slots))
            new = {
                at: s.name for at, s in slots.items() if isinstance(s, typed.Variable) and s.name not in row
            }
            known = {at: self._value(slot, row) for at, slot in slots.items() if slot and at not in new}
            found = set()
            for member in (each for source in clause.sources for each in self._members(source, row)):
                self._spend()
                if all(member[at] == value for at, value in known.items()):
                    found.add(tuple(member[at] for at in new))
            for values in sorted(each for each in found if None not in each):
                yield from self._rows(clauses[1:], {**row, **dict(zip(new.values(), values, strict=True))})

    def _members(self, source: typed.Rows, row: _Values) -> Iterator[Key]:
        if isinstance(source, typed.Range):
            first, last = self._value(source.first, row), self._value(source.last, row)
            yield from zip([first] if first == last else range(first, last + 1))  # a list's item may be text
            return
        side = self._side(source.target)
        if isinstance(source, typed.RuleRows):
            part = side.edition.parts[source.target]
            yield from (_key(part, each) for each in self._rows(part.clauses, {}))
            return
        schema = side.edition.schemas[source.target]
        keys = (
            self._tables(side, schema.name)
            if schema.rows is not None
            else self._data.keys(schema, self._allowed(schema))
        )
        for key in keys:
            if self._cell(schema.name, key, None):
                yield tuple(self._cell(schema.name, key, column) for column in source.columns)


def _key(part: Part, row: _Values) -> Key:
    return tuple(row[index.name] for index in part.indices)
