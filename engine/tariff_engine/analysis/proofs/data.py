"""Input tables of which nothing is known: not which rows they have, nor what their cells hold."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any, Literal

from tariff_engine.analysis.generation.cases import shown
from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.effort import Effort
from tariff_engine.analysis.proofs.scope import Scope
from tariff_engine.analysis.proofs.terms import Assignment, Term, Truth
from tariff_engine.analysis.proofs.values import Choice, Key, Unknown, combinations, compared, gathered, known
from tariff_engine.core import typed
from tariff_engine.tables.raw import csv_text
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains

Hours = Literal["first", "alike", "all"]
Cell = tuple[Truth, Unknown]  # whether the row is there with this cell filled, and the value


class Data:
    """Rows and cells are made when first read. Only the inputs in `offered` can have been given.

    `hours` can leave rows only in the period's first hour, or make all hours of a day alike.
    """

    def __init__(self, scope: Scope, offered: Collection[str], hours: Hours, effort: Effort) -> None:
        self.scope, self.offered, self.effort = scope, offered, effort
        self.numbers: dict[Term, Column] = {}  # the column of each unknown number
        self.missed: list[tuple[str, Key]] = []  # looked up too late: a scan had already gone without them
        self.has_hours = False
        self._hours = hours
        self._first_hour = grains.HOUR.within(scope.program.calendar, scope.period)[0]
        self._schemas = scope.program.schemas
        self._hourly = {  # which parts of each table's key are hours
            name: [schema.columns[part].type.is_a(grains.HOUR) for part in schema.key]
            for name, schema in self._schemas.items()
        }
        self._rows: dict[str, dict[Key, Truth]] = {name: {} for name in self._schemas}
        self._cells: dict[tuple[str, Key, str], Cell] = {}
        self._scanned: set[str] = set()
        self._scans: dict[tuple[str, tuple[str, ...], bool], dict[Key, Truth]] = {}
        for name, schema in self._schemas.items():
            if schema.rows is not None:
                self._copy(name)

    def given(self, name: str) -> Truth:
        if self._schemas[name].rows is not None:
            return True
        return t.unknown("truth", "given", name) if name in self.offered else False

    def readable(self, name: str) -> Truth:
        return self._schemas[name].optional or self.given(name)

    def row(self, name: str, key: Key) -> Truth:
        rows = self._rows[name]
        if key not in rows and name in self.offered and self._is_open(name, key):
            if name in self._scanned and (name in self.scope.read_whole or self._in_period(name, key)):
                self.missed.append((name, key))
            else:
                rows[key] = t.both(self.given(name), t.unknown("truth", "row", *self._label(name, key)))
        return rows.get(key, False)

    def cell(self, name: str, key: Key, column: str) -> Cell:
        if (name, key, column) not in self._cells:
            self._cells[name, key, column] = self._new_cell(name, key, self._schemas[name].columns[column])
        return self._cells[name, key, column]

    def scan(self, source: typed.TableRows) -> dict[Key, Truth]:
        asked = source.target, source.columns, source.extent != "all"
        if asked not in self._scans:
            self._scans[asked] = gathered(self._tuples(*asked))
        return self._scans[asked]

    def valid(self) -> Truth:
        """That the rows keep their schemas. Ask last, as it covers the rows that have been read."""
        facts: list[Truth] = []
        targets: dict[tuple[str, str], dict[Key, Truth]] = {}
        done: set[tuple[str, Key]] = set()
        while rows := [(n, key) for n in self.offered for key in self._rows[n] if (n, key) not in done]:
            done.update(rows)
            for name, key in rows:
                for column in self._schemas[name].columns.values():
                    if not column.optional or (name, key, column.name) in self._cells:
                        facts += self._cell_facts(name, key, column, targets)
        return t.both(*facts)

    def written(self, assignment: Assignment) -> dict[str, str]:
        """Each input that is given, as CSV."""
        truths = [self.given(name) for name in self.offered]
        truths += [there for rows in self._rows.values() for there in rows.values()]
        for there, value in self._cells.values():
            truths += [there, *(value.values() if isinstance(value, dict) else [value])]
        values = t.evaluated(t.parts(*truths), assignment)
        return {name: self._csv(name, values) for name in self.offered if values[self.given(name)]}

    def _csv(self, name: str, values: Mapping[Any, Any]) -> str:
        columns = self._schemas[name].columns
        keys = sorted(key for key, there in self._rows[name].items() if values[there])
        rows = ([self._text(name, key, column, values) for column in columns.values()] for key in keys)
        return csv_text([columns, *rows])

    def _text(self, name: str, key: Key, column: Column, values: Mapping[Any, Any]) -> str:
        filled, value = self._cells.get((name, key, column.name), (False, None))
        if not values[filled]:
            return ""
        code = next(c for c in value if values[value[c]]) if isinstance(value, dict) else values[value]
        return shown(code, column.type, self.scope.context.dataset)

    def _copy(self, name: str) -> None:
        table = self.scope.context.dataset.tables[name]
        for row in range(len(table)):
            key = tuple(int(table.codes(column)[row]) for column in table.schema.key)
            self._rows[name][key] = True
            for title, column in table.schema.columns.items():
                value = known(table.columns[title].item(row), column.type.kind)
                self._cells[name, key, title] = not table.is_blank(title, row), value

    def _is_open(self, name: str, key: Key) -> bool:
        hours = {at for at, is_hour in zip(key, self._hourly[name], strict=True) if is_hour}
        self.has_hours |= bool(hours)
        return self._hours != "first" or hours <= {self._first_hour}

    def _label(self, name: str, key: Key) -> tuple[object, ...]:
        calendar, pairs = self.scope.program.calendar, zip(key, self._hourly[name], strict=True)
        return name, *(
            grains.DAY.first(calendar, grains.HOUR, at) if hour and self._hours == "alike" else at
            for at, hour in pairs
        )

    def _new_cell(self, name: str, key: Key, column: Column) -> Cell:
        schema, kind, there = self._schemas[name], column.type.kind, self.row(name, key)
        if there is False:
            return False, known(0, kind)
        if column.name in schema.key:
            return there, known(key[schema.key.index(column.name)], kind)
        label = (*self._label(name, key), column.name)
        filled = t.both(there, t.unknown("truth", "filled", *label)) if column.optional else there
        if kind == "number":
            self.numbers[t.unknown("number", *label)] = column
            return filled, t.unknown("number", *label)
        if kind == "boolean":
            return filled, t.unknown("truth", "cell", *label)
        choice: Choice = {}
        rest: Truth = True
        domain = self.scope.domain(schema, column)
        for code in domain:
            taken = code == domain[-1] or t.unknown("truth", "is", *label, code)
            choice[code], rest = t.both(rest, taken), t.both(rest, t.negated(taken))
        return filled, choice

    def _in_period(self, name: str, key: Key) -> Truth:
        schema = self._schemas[name]
        if not schema.dated_by:
            return True
        grain = schema.columns[schema.dated_by].type.grain
        first, last = grain.within(self.scope.program.calendar, self.scope.period)
        if schema.dated_by in schema.key:
            return first <= key[schema.key.index(schema.dated_by)] <= last
        if key not in self._rows[name]:
            return True
        filled, dates = self.cell(name, key, schema.dated_by)
        return t.both(filled, t.either(*(when for at, when in dates.items() if first <= at <= last)))

    def _tuples(self, name: str, columns: tuple[str, ...], dated: bool) -> Iterator[tuple[Key, Truth]]:
        schema = self._schemas[name]
        if name in self.offered and name not in self._scanned:
            for key in self.scope.keys(schema):
                self.effort.tick()
                self.row(name, key)
            self._scanned.add(name)
        for key, there in list(self._rows[name].items()):
            self.effort.tick()
            cells = [self.cell(name, key, column) for column in columns]
            wanted = t.both(there, not dated or self._in_period(name, key), *(cell[0] for cell in cells))
            for values, when in combinations([value for _, value in cells]):
                yield values, t.both(wanted, when)

    def _cell_facts(
        self, name: str, key: Key, column: Column, targets: dict[tuple[str, str], dict[Key, Truth]]
    ) -> Iterator[Truth]:
        self.effort.tick()
        kind, (filled, value) = column.type.kind, self.cell(name, key, column.name)
        for sign, limit in ((">=", column.minimum), ("<=", column.maximum)):
            if limit is not None:
                there, bound = (
                    self.cell(name, key, limit) if isinstance(limit, str) else (True, known(limit, kind))
                )
                yield t.implies(t.both(filled, there), compared(sign, kind, value, bound))
        if column.type.choices:
            allowed = {self.scope.context.dataset.encode(choice) for choice in column.type.choices}
            yield t.implies(filled, t.either(*(when for code, when in value.items() if code in allowed)))
        if (target := column.references) and target[0] in self._schemas and kind != "number":
            if target not in targets:
                targets[target] = gathered(self._tuples(target[0], target[1:], dated=False))
            held = (t.both(when, targets[target].get(code, False)) for code, when in combinations([value]))
            yield t.implies(t.both(filled, self.given(target[0])), t.either(*held))
