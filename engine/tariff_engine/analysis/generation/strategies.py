"""Hypothesis strategies, built from the input schemas."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import ceil, floor
from random import Random
from typing import NamedTuple

from hypothesis import strategies as st

from tariff_engine.analysis.generation.draws import among, explore, whole_numbers
from tariff_engine.analysis.generation.periods import anchors, around
from tariff_engine.analysis.generation.scopes import Scope
from tariff_engine.analysis.generation.vocabulary import Place, Vocabulary
from tariff_engine.core.program import Program
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period

_WIDTH = 1_000  # of a range with an open end, in the column's own unit
_LEVELS = 3
_BATCH = 8


@dataclass(frozen=True)
class Shape:
    """How large a case is. It is long or it has many names, as both at once would be slow."""

    hourly_days: Sequence[int]  # the lengths of period, if an input is hourly
    days: Sequence[int]
    names: Sequence[int]  # in a family
    optional: Sequence[float]  # the share of the optional inputs that is given
    whole: bool  # every table has every key, and no cell is blank


SMALL = Shape((1, 2, 1, 3), (1, 2, 3, 7, 35), (2, 3, 1, 2, 3, 4), (0.2, 0.6, 1, 1), whole=False)
WIDE = Shape((1,), (1, 2), (3, 4, 5, 6), (0, 0, 0.3), whole=True)
LONG = Shape((9, 12, 16, 32), (35, 70, 100, 400), (1, 2), (0, 0, 0.2), whole=True)


@dataclass(frozen=True)
class Recipe:
    """What is drawn for one case. `Filler` spreads it over the rows."""

    period: Period
    sizes: Mapping[Hashable, int]  # how many names each family of text columns has
    levels: Mapping[Place, Sequence[Fraction]]  # the few values of each column of numbers
    whole: bool = False


def recipes(
    program: Program, scope: Scope, vocabulary: Vocabulary, shape: Shape = SMALL
) -> st.SearchStrategy[Recipe]:
    schemas = [program.schemas[name] for name in (*scope.needed, *scope.optional)]
    columns = [(schema, column) for schema in schemas for column in schema.columns.values()]
    hourly = any(column.type.is_a(grains.HOUR) and column.name in schema.key for schema, column in columns)
    families = dict.fromkeys(vocabulary.family((s.name, c.name)) for s, c in columns if c.type.kind == "text")
    numbers = {(s.name, c.name): _numbers(s, c, vocabulary) for s, c in columns if c.type.kind == "number"}

    def recipe(days: Sequence[int], length: int, seed: int) -> Recipe:
        random = Random(seed)
        period = around(program, random.choice(days), length, random.randrange(length))
        sizes = {family: random.choice(shape.names) for family in families}
        levels = {place: [draw(random) for _ in range(_LEVELS)] for place, draw in numbers.items()}
        return Recipe(period, sizes, levels, shape.whole)

    lengths = shape.hourly_days if hourly else shape.days
    return st.builds(recipe, among(anchors(program, vocabulary)), among(lengths), whole_numbers(32))


def draw_recipes(strategy: st.SearchStrategy[Recipe], seed: int | str) -> Iterator[Recipe]:
    """Without end, a batch at a time, so that asking for more cases does not change the first ones."""
    for batch in count():
        drawn: list[Recipe] = []
        explore(strategy, drawn.append, _BATCH + 1, f"{seed} {batch}")
        yield from drawn[1:]  # the first is always the same


class Limits(NamedTuple):
    """A column's, in base units, following any limit that is another column."""

    least: Fraction | None
    most: Fraction | None

    @staticmethod
    def of(schema: Schema, column: Column) -> Limits:
        return Limits(_limit(schema, column, upper=False), _limit(schema, column, upper=True))

    def nearest(self, value: Fraction | int) -> Fraction | int:
        value = value if self.least is None else max(value, self.least)
        return value if self.most is None else min(value, self.most)

    def allowed(self, values: Iterable[Fraction]) -> list[Fraction]:
        least, most = self
        return [v for v in values if (least is None or least <= v) and (most is None or v <= most)]


def _limit(schema: Schema, column: Column, upper: bool) -> Fraction | None:
    for _ in schema.columns:
        limit = column.maximum if upper else column.minimum
        if not isinstance(limit, str):
            return None if limit is None else Fraction(limit)
        column = schema.columns[limit]
    return None


def _numbers(schema: Schema, column: Column, vocabulary: Vocabulary) -> Callable[[Random], Fraction]:
    scale = column.type.unit.scale
    least, most = limits = Limits.of(schema, column)
    width = Fraction(1) if column.type.unit.name in ("ratio", "%") else _WIDTH * scale
    low = least if least is not None else min(most or Fraction(0), Fraction(0)) - width
    high = most if most is not None else max(low, Fraction(0)) + width
    cent = min(scale, width) / 100
    edges = [Fraction(0), scale, *(limit for limit in (least, most) if limit is not None)]
    near = [each + move for each in vocabulary.constants(column.type) for move in (0, -cent, cent)]

    def allowed(values: list[Fraction]) -> Callable[[Random], Fraction]:
        kept = limits.allowed(values)
        return lambda random: random.choice(kept or [low])

    def grid(start: Fraction, end: Fraction, step: Fraction) -> Callable[[Random], Fraction]:
        first, last = ceil(start / step), floor(end / step)
        return lambda random: step * random.randint(first, last) if first <= last else low

    modest = max(low, cent), min(high, max(low, Fraction(0)) + 100 * scale)
    kinds = (
        grid(*modest, scale if width > scale and high > scale else cent),
        grid(*modest, cent),
        grid(low, high, cent),
        grid(low, high, cent / 10),
        allowed(edges),
        allowed(near or edges),
    )
    return lambda random: random.choice(kinds)(random)
