"""A small made-up dataset for one day, whose cells are drawn when they are first read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any

from tariff_engine.core import calendar_functions, typed
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.text import show_value
from tariff_engine.values.types import Kind, Type, fold

Key = tuple[Any, ...]
_SOME_DAY = 19_900


class MadeUpData:
    """`constants` are those of the formulas: values are drawn on and around them, to meet boundaries."""

    def __init__(self, seed: int, calendar: Calendar, constants: Sequence[typed.Constant]) -> None:
        self._random, self._calendar = Random(seed), calendar
        self._constants = constants
        self._drawn: dict[Key, Any] = {}
        self._width = 1 + seed % 2
        self._plain = seed % 4 < 2  # every row is there, and numbers are positive
        self._long = seed >= 100 and seed % 3 == 0  # a fine rounding shows only on long decimals
        self.day = self._near("day", _SOME_DAY)
        self.shown: dict[str, None] = {}

    def show(self, name: str, key: Key, types: Sequence[Type]) -> str:
        parts = (show_value(part, of, self._calendar) for part, of in zip(key, types, strict=True))
        return f"{name}[{', '.join(parts)}]" if key else name

    def edge(self, kind: Kind, last: bool = False) -> int:
        if kind == "day":
            return self.day
        return calendar_functions.call(self._calendar, "last" if last else "first", kind, "day", [self.day])

    def _near(self, kind: Kind, usual: int) -> int:
        stated = [int(each.value) for each in self._constants if each.type.kind == kind]
        return self._random.choice([usual, *stated]) + self._random.choice([0, 0, 0, -1, 1, -3, 40])

    def number(self, of: Type) -> Fraction:
        stated = [Fraction(each.value) for each in self._constants if each.type.matches(of)]
        if stated and self._random.random() < 0.25:
            return self._random.choice(stated) + self._random.choice([0, 0, 1, -1]) * of.unit.scale
        whole = self._random.randint(1 if self._plain else -4, 9)
        sizes = ["1.23456789123"] if self._long else ["1", "1", "1", "10", "0.5", "0.125"]
        return whole * Fraction(self._random.choice(sizes)) * of.unit.scale

    def _texts(self, column: Column, allowed: Sequence[str]) -> list[str]:
        """A few names. Columns that are free to hold any name draw the same few, so that their rows join."""
        among = tuple(map(fold, column.type.choices or allowed))
        if ("names", among) not in self._drawn:
            stated = sorted({fold(each.value) for each in self._constants if isinstance(each.value, str)})
            pool = among or ["a", "b", *stated]
            self._drawn["names", among] = self._random.sample(pool, min(self._width, len(pool)))
        return list(self._drawn["names", among])

    def keys(self, schema: Schema, allowed: dict[str, list[str]]) -> Iterator[Key]:
        pools: list[Sequence[Any]] = [
            self._texts(column, allowed[column.name])
            if column.type.kind == "text"
            else [self.edge(column.type.kind)]
            for column in map(schema.columns.__getitem__, schema.key)
        ]
        return product(*pools)

    def has(self, schema: Schema, key: Key, allowed: dict[str, list[str]], referenced: bool) -> bool:
        for name, part in zip(schema.key, key, strict=True):
            column = schema.columns[name]
            if column.type.kind == "text":
                if part not in self._texts(column, allowed[name]):
                    return False
                continue
            first, last = self.edge(column.type.kind), self.edge(column.type.kind, last=True)
            # A row that `keys` omits must lie outside the period.
            if part != first and (name != schema.dated_by or first < part <= last):
                return False
        if (schema.name, key) not in self._drawn:
            self._drawn[schema.name, key] = self._plain or referenced or self._random.random() < 0.8
        return bool(self._drawn[schema.name, key])

    def cell(self, schema: Schema, key: Key, name: str, allowed: dict[str, list[str]]) -> Any:
        if name in schema.key:
            return key[schema.key.index(name)]
        column = schema.columns[name]
        if (schema.name, key, name) not in self._drawn:
            value = self._drawn[schema.name, key, name] = self._draw(schema, column, allowed[name])
            for limit, keep in ((column.minimum, max), (column.maximum, min)):
                bound = self.cell(schema, key, limit, allowed) if isinstance(limit, str) else limit
                if value is not None and bound is not None:
                    value = keep(value, bound)
            self._drawn[schema.name, key, name] = value
        value = self._drawn[schema.name, key, name]
        row = self.show(schema.name, key, [schema.columns[part].type for part in schema.key])
        text = "blank" if value is None else show_value(value, column.type, self._calendar)
        self.shown[f"{row}.{name} = {text}"] = None
        return value

    def _draw(self, schema: Schema, column: Column, allowed: Sequence[str]) -> Any:
        if column.optional and not self._plain and self._random.random() < 0.3:
            return None
        match column.type.kind:
            case "number":
                return self.number(column.type)
            case "boolean":
                return self._random.random() < 0.5
            case "text":
                return self._random.choice(self._texts(column, allowed))
        today = self.edge(column.type.kind)
        return today if column.name == schema.dated_by else self._near(column.type.kind, today)
