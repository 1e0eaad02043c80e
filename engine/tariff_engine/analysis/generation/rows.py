"""From a recipe to rows: keys that agree across tables, and cells within their limits."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod
from random import Random
from string import ascii_lowercase

from tariff_engine.analysis.generation.cases import Case, Row, cell_text, cell_value, dangling, key_of
from tariff_engine.analysis.generation.scopes import Scopes
from tariff_engine.analysis.generation.strategies import Limits, Recipe
from tariff_engine.analysis.generation.vocabulary import Vocabulary
from tariff_engine.analysis.likely_keys import likely_keys
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain

_MOST_ROWS = 1_600  # in one table
_HOUR, _DAY = grains.HOUR.seconds, grains.DAY.seconds
# Seconds from the start of a row's own hour or day to another time in that row.
_IN_AN_HOUR = (_HOUR, _HOUR, 300, 1_800, 0)
_NEAR_A_DAY = (-3 * _DAY, -3 * _DAY, -2 * _DAY, -36 * _HOUR, -_DAY, -13 * _HOUR, -_HOUR, 0, 9_000, 12 * _HOUR)
_GRID = range(300, _HOUR + 1, 300)
_WHOLE_DAYS = (-3 * _DAY, -2 * _DAY, -_DAY, 0)


class Filler:
    def __init__(self, scopes: Scopes, vocabulary: Vocabulary, recipe: Recipe, random: Random) -> None:
        self.program, self.random = scopes.program, random
        self._calendar, self._empty = scopes.program.calendar, scopes.empty
        self._vocabulary, self._recipe = vocabulary, recipe
        self._names: dict[Hashable, list[str]] = {}
        self._dense = recipe.whole or random.random() < 0.6  # every table has every key
        self._blanks = 0 if recipe.whole else random.choice((0, 0, 0.2, 0.5))
        # The same for every row of a case, so that tables meet.
        self._choices, self._times = cache(self._find_choices), cache(self._find_times)
        self._order = cache(self._find_order)

    def case(self, given: Iterable[str]) -> Case:
        tables = {name: self._table(self.program.schemas[name]) for name in given}
        return self.with_referred_rows(Case(self._recipe.period, tables))

    def with_referred_rows(self, case: Case) -> Case:
        for _ in range(len(case.tables) + 1):  # a new row may refer to another in turn
            before = case
            for table in case.tables:
                for column in self.program.schemas[table].columns.values():
                    if column.references and (lost := dangling(case, table, column)):
                        target, name = column.references
                        rows = [self.row(self.program.schemas[target], {name: text}) for text in lost]
                        case = case.having(target, [*case.tables[target], *rows])
            if case is before:
                break
        return case

    def row(self, schema: Schema, known: Row, filled: Collection[str] = ()) -> Row:
        """The `known` cells, and a draw for each other. Those in `filled` are not left blank."""
        row, (clock, columns) = dict(known), self._order(schema.name)
        for column in columns:
            if column.name in row:
                continue
            if column.optional and column.name not in filled and self.random.random() < self._blanks:
                row[column.name] = ""
            elif column.type.is_time and column is not clock:
                row[column.name] = self._time_near(schema, column, row)
            else:
                row[column.name] = self.random.choice(self._choices(schema.name, column.name))
        for column in schema.columns.values():
            if column.alias and column.alias not in known:  # a shared alias would merge two names
                row[column.alias] = f"id of {row[column.name]}"
        return self.within_limits(schema, row)

    def _find_order(self, table: str) -> tuple[Column | None, list[Column]]:
        """The row's own time is drawn first, as its other times lie near it."""
        clock = _clock(schema := self.program.schemas[table])
        return clock, sorted(schema.columns.values(), key=lambda column: column is not clock)

    def within_limits(self, schema: Schema, row: dict[str, str]) -> Row:
        """Bring a cell whose limit is another cell back to it."""
        for column in schema.columns.values():
            for limit, side in ((column.minimum, -1), (column.maximum, 1)):
                if isinstance(limit, str) and row[column.name] and row[limit]:
                    own, other = self._value(column, row), self._value(schema.columns[limit], row)
                    if (own - other) * side > 0:
                        row[column.name] = cell_text(other, column.type, self._calendar)
        return row

    def _value(self, column: Column, row: Row) -> Fraction | int:
        value = cell_value(row[column.name], column.type, self._calendar)
        assert not isinstance(value, str)
        return value

    def _table(self, schema: Schema) -> tuple[Row, ...]:
        """Every combination of keys, or some of them. Cells vary row by row, or stay level over time."""
        random, clock = self.random, _clock(schema)
        axes = {
            name: list(self._choices(schema.name, name))
            for name in schema.key
            if not schema.columns[name].type.is_time or schema.columns[name] is clock
        }
        while prod(map(len, axes.values())) > _MOST_ROWS:
            names = [name for name in axes if len(axes[name]) > 1]
            axes[max(names, key=lambda name: (schema.columns[name] is not clock, len(axes[name])))].pop()
        share = 1 if self._dense else random.choice((1, 0.5, 0.2) if schema.optional else (1, 1, 0.7))
        untimed = [name for name in schema.value_columns if not schema.columns[name].type.is_time]
        steady = [name for name in untimed if random.random() < 0.3]
        if self._recipe.whole:  # a limit on a long run is met only by a state that lasts
            steady = [name for name in untimed if random.random() < 0.7]
        times = axes.pop(clock.name, None) if clock else None
        regular = self._regular_moves(schema) if times else {}
        rows: dict[tuple[str, ...], Row] = {}
        for key in product(*axes.values()):
            if random.random() > share and (rows or schema.optional):
                continue
            known = dict(zip(axes, key, strict=True))
            first = self.row(schema, known)
            known |= {name: first[name] for name in steady}
            for time in times[: 3 if _GRID in regular.values() else None] if times else [None]:
                own = known | {clock.name: time} if clock and time else known
                for moves in product(*regular.values()):
                    cells = own | {
                        n: self._moved(schema, n, own, m) for n, m in zip(regular, moves, strict=True)
                    }
                    for _ in range(1 if cells.keys() >= set(schema.key) else random.randint(1, 3)):
                        row = self.row(schema, cells)
                        rows[key_of(schema, row)] = row
        return tuple(rows.values())

    def _regular_moves(self, schema: Schema) -> dict[str, Sequence[int]]:
        """A second time in the key often keeps step with the first, as postings and intervals do."""
        clock = _clock(schema)
        moves: dict[str, Sequence[int]] = {}
        for column in (schema.columns[name] for name in schema.key):
            if clock and column.type.is_time and column is not clock and self.random.random() < 0.6:
                in_hour = (clock.type.grain, column.type.grain) == (grains.HOUR, grains.TIME)
                moves[column.name] = _GRID if in_hour else self.random.sample(_WHOLE_DAYS, 3)
        return moves

    def _moved(self, schema: Schema, name: str, row: Row, seconds: int) -> str:
        """A time so long after the start of the row's own; days are counted by the calendar."""
        clock, column = _clock(schema), schema.columns[name]
        assert clock
        start = clock.type.grain.start(self._calendar, int(self._value(clock, row)))
        if column.type.is_a(grains.DAY):
            value = grains.DAY.containing(self._calendar, start) + seconds // _DAY
        else:
            value = column.type.grain.containing(self._calendar, start + seconds)
        return cell_text(_limited(schema, column, value), column.type, self._calendar)

    def _find_choices(self, table: str, name: str) -> Sequence[str]:
        column = self.program.schemas[table].columns[name]
        if column.type.kind == "boolean":
            return self.random.choice((("false", "true"), ("false", "true"), ("false",), ("true",)))
        if column.type.kind == "text":
            return self._words(table, column)
        if column.type.kind == "whole":
            named = map(int, self._vocabulary.constants(column.type))
            return self._listed(column) or [str(key) for key in likely_keys(column, named)]
        if column.type.kind == "number":
            values: Sequence[Fraction | int] = self._recipe.levels[table, name]
        else:
            values = self._times(column.type.grain)
            if not self.program.schemas[table].dated_by:
                written = [int(each) for each in self._vocabulary.literals((table, name))]
                values = sorted({*values, *written[:8]})
            values = [_limited(self.program.schemas[table], column, int(value)) for value in values]
        return [cell_text(value, column.type, self._calendar) for value in values]

    def _words(self, table: str, column: Column) -> Sequence[str]:
        allowed = list(column.type.choices) or self._listed(column)
        family = self._vocabulary.family((table, column.name))
        if family not in self._names:
            size = self._recipe.sizes[family]
            written = [str(each) for each in self._vocabulary.literals((table, column.name))]
            names = allowed or [
                *written,
                *written,
                *(f"{column.name}_{letter}" for letter in ascii_lowercase[:size]),
            ]
            everything = 0 < len(written) <= 12 and self.random.random() < (0.8 if self._dense else 0.2)
            drawn = [*written, names[-1]] if everything else self.random.sample(names, min(size, len(names)))
            self._names[family] = list(dict.fromkeys(drawn))
        return [name for name in self._names[family] if not allowed or name in allowed] or allowed

    def _listed(self, column: Column) -> list[str]:
        """The names in the reference table that a column refers to, directly or not."""
        for _ in self.program.schemas:
            table = self._empty.tables.get(column.references[0]) if column.references else None
            if not table or not column.references:
                break
            column = table.schema.columns[column.references[1]]
            if table.schema.rows is not None:
                rows = [row for row in range(len(table)) if not table.is_blank(column.name, row)]
                return sorted(
                    {self._empty.show(code, column.type) for code in table.codes(column.name)[rows]}
                )
            if column.type.choices:
                return list(column.type.choices)
        return []

    def _find_times(self, grain: Grain) -> Sequence[int]:
        if grain is grains.TIME:
            starts = [hour * _HOUR for hour in self._times(grains.HOUR)]
            return sorted({starts[0], *(self.random.choice(starts) + late for late in (0, 0, 300))})
        first, last = grain.within(self._calendar, self._recipe.period)
        if grain.has_clock and not self._recipe.whole and self.random.random() < 0.4:
            first = self.random.randint(first, last)
            last = min(last, first + self.random.randint(0, 3))
        return range(first, last + 1)

    def _time_near(self, schema: Schema, column: Column, row: Mapping[str, str]) -> str:
        """Near the row's own time; or else on either side of the period, or inside it."""
        clock, grain = _clock(schema), column.type.grain
        if isinstance(column.minimum, str) and row.get(column.minimum):
            start = grain.start(self._calendar, int(self._value(schema.columns[column.minimum], row)))
            instant = start + self.random.choice((0, _HOUR, 5_400, _DAY, _DAY, 3 * _DAY, 40 * _DAY))
        elif clock and row.get(clock.name):
            moves = _IN_AN_HOUR if (clock.type.grain, grain) == (grains.HOUR, grains.TIME) else _NEAR_A_DAY
            return self._moved(schema, column.name, row, self.random.choice(moves))
        else:
            instant = self.random.choice(self._times(grains.TIME)) + self.random.choice(
                (0, 0, 0, -_DAY, _DAY)
            )
        value = _limited(schema, column, grain.containing(self._calendar, instant))
        return cell_text(value, column.type, self._calendar)


def _limited(schema: Schema, column: Column, value: int) -> int:
    return int(Limits.of(schema, column).nearest(value))


def _clock(schema: Schema) -> Column | None:
    return schema.columns[schema.time_column] if schema.time_column else None
