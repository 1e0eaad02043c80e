"""The bounds of one search: its period, its names and its times."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

from tariff_engine.analysis.likely_keys import likely_keys
from tariff_engine.analysis.proofs.names import Place, column_names
from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period
from tariff_engine.values.types import Kind

_CLOCK_TIMES = (0, 1800, 3600, 12 * 3600)  # seconds into a day
_WITHIN_HOUR = list(range(0, 3601, 360))
_INSTANTS = "instants only at 00:00, 00:30, 01:00 and 12:00"
_TENTHS = "instants only at each tenth of their hour"
_NEAR = "times only in or next to the period, or that the rulebook names"


@dataclass(frozen=True, eq=False)
class Scope:
    program: Program
    period: Period
    size: int
    inputs_read: dict[Rule, tuple[set[str], list[str]]] = field(default_factory=dict)  # kept for `Model`

    @cached_property
    def _names(self) -> dict[Place, list[str]]:
        return column_names(self.program, self.size)

    @cached_property
    def context(self) -> Context:
        """The reference tables, and a code for every name."""
        words = {*self.program.words, *(name for names in self._names.values() for name in names)}
        dataset = build_dataset(replace(self.program, words=tuple(sorted(words))), [])
        return Context(self.program, dataset, self.period)

    @cached_property
    def read_whole(self) -> set[str]:
        """The tables whose rows outside the period some rule ranges over."""
        nodes = typed.walk(*self.program.parts(self.program.rules))
        return {node.target for node in nodes if isinstance(node, typed.TableRows) and node.extent == "all"}

    @cached_property
    def _written_times(self) -> list[tuple[Kind, int]]:
        nodes = typed.walk(*self.program.parts(self.program.rules))
        constants = (node for node in nodes if isinstance(node, typed.Constant))
        return [(n.type.kind, int(n.value)) for n in constants if n.type.is_time or n.type.kind == "whole"]

    def keys(self, schema: Schema) -> Iterator[tuple[int, ...]]:
        """The keys that a table may have. An instant beside an hour is taken to mark a part of it."""
        columns = [schema.columns[name] for name in schema.key]
        kinds = [column.type.kind for column in columns]
        if grains.HOUR.name not in kinds:
            return product(*(self.domain(schema, column) for column in columns))
        domains = [_WITHIN_HOUR if c.type.is_a(grains.TIME) else self.domain(schema, c) for c in columns]
        return (
            tuple(
                at + key[kinds.index(grains.HOUR.name)] * grains.HOUR.seconds * (kind == grains.TIME.name)
                for at, kind in zip(key, kinds, strict=True)
            )
            for key in product(*domains)
        )

    def time_bounds(self, inputs: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Each way in which only some times are tried, in words, with a column that it holds for."""
        for schema in (self.program.schemas[name] for name in inputs):
            hourly = any(schema.columns[name].type.is_a(grains.HOUR) for name in schema.key)
            for column in schema.columns.values():
                place = f"{schema.name}.{column.name}"
                if column.type.is_a(grains.TIME):
                    yield _TENTHS if hourly and column.name in schema.key else _INSTANTS, place
                if column.type.kind == "whole":
                    yield f"numbered keys among {', '.join(map(str, self.domain(schema, column)))}", place
                if column.type.is_time and not self._keeps_to_period(schema, column):
                    yield _NEAR, place

    def _keeps_to_period(self, schema: Schema, column: Column) -> bool:
        dates_rows = column.name in schema.key and column.name == schema.dated_by
        return dates_rows and schema.name not in self.read_whole

    def domain(self, schema: Schema, column: Column) -> list[int]:
        """What a column that is not a number may hold."""
        kind, dataset = column.type.kind, self.context.dataset
        if kind == "boolean":
            return [0, 1]
        if column.references and (target := dataset.tables.get(column.references[0])) and target.given:
            return sorted(set(target.codes(column.references[1]).tolist()))
        if kind == "whole":
            return likely_keys(column, (key for of, key in self._written_times if of == kind))
        if kind == "text":
            return sorted({int(dataset.encode(name)) for name in self._names[schema.name, column.name]})
        calendar, (start, end) = self.program.calendar, (self.period.first, self.period.last)
        first, last = column.type.grain.within(calendar, self.period)
        if column.type.is_a(grains.TIME):
            inside = [
                grains.DAY.start(calendar, d) + at for d in range(start, end + 1) for at in _CLOCK_TIMES
            ]
            outside = [grains.DAY.start(calendar, start - 1), last + 1]
        else:
            inside, outside = list(range(first, last + 1)), [first - 1, last + 1]
        if self._keeps_to_period(schema, column):
            return inside
        outside += [at + near for of, at in self._written_times if of == kind for near in (-1, 0, 1)]
        outside += [limit for limit in (column.minimum, column.maximum) if isinstance(limit, int)]
        return sorted({*inside, *outside})
