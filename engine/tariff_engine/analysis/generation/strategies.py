"""Hypothesis strategies, built from the input schemas."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import ceil, floor
from unittest.mock import patch

import hypothesis
from hypothesis import strategies as st

from tariff_engine.analysis.generation.cases import ANY_YEAR
from tariff_engine.analysis.generation.scopes import Scope
from tariff_engine.analysis.generation.vocabulary import Place, Vocabulary
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.timeline import uncovered
from tariff_engine.tables.schema import Column, Schema
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period, day_date
from tariff_engine.values.types import DAY

_WIDTH = 1_000  # of a range with an open end, in the column's own unit
_LEVELS = 3
_BATCH = 8


@dataclass(frozen=True)
class Recipe:
    """What is drawn for one case. `Filler` spreads it over the rows."""

    period: Period
    sizes: Mapping[Hashable, int]  # how many names each family of text columns has
    levels: Mapping[Place, Sequence[Fraction]]  # the few values of each column of numbers


def recipes(program: Program, scope: Scope, vocabulary: Vocabulary) -> st.SearchStrategy[Recipe]:
    schemas = [program.schemas[name] for name in (*scope.needed, *scope.optional)]
    columns = [(schema, column) for schema in schemas for column in schema.columns.values()]
    hourly = any(column.type.is_a(grains.HOUR) and column.name in schema.key for schema, column in columns)
    families = dict.fromkeys(vocabulary.family((s.name, c.name)) for s, c in columns if c.type.kind == "text")
    numbers = {(s.name, c.name): _numbers(s, c, vocabulary) for s, c in columns if c.type.kind == "number"}
    return st.builds(
        lambda period, sizes, levels: Recipe(
            period, dict(zip(families, sizes, strict=True)), dict(zip(numbers, levels, strict=True))
        ),
        _periods(program, vocabulary, (1, 2, 1, 3) if hourly else (1, 2, 3, 7, 35)),
        st.tuples(*(st.sampled_from((2, 3, 1, 2, 3, 4)) for _ in families)),
        st.tuples(*(st.tuples(*[each] * _LEVELS) for each in numbers.values())),
    )


def draw_recipes(strategy: st.SearchStrategy[Recipe], seed: int) -> Iterator[Recipe]:
    """Without end, a batch at a time, so that asking for more cases does not change the first ones."""
    for batch in count():
        yield from _batch(strategy, f"{seed} {batch}")


def _batch(strategy: st.SearchStrategy[Recipe], seed: str) -> list[Recipe]:
    drawn: list[Recipe] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=_BATCH + 1,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def keep(recipe: Recipe) -> None:
        drawn.append(recipe)

    with _only_the_seed():
        keep()
    return drawn[1:] or drawn  # the first is always the same, the simplest


@contextmanager
def _only_the_seed() -> Iterator[None]:
    """Hypothesis also draws constants from whatever modules are loaded, and has no setting to stop it."""
    from hypothesis.internal.conjecture import providers

    with ExitStack() as stack:
        if hasattr(providers, "_get_local_constants"):
            from hypothesis.internal.constants_ast import Constants

            stack.enter_context(patch.object(providers, "_get_local_constants", Constants))
            providers.CONSTANTS_CACHE.cache.clear()
            stack.callback(providers.CONSTANTS_CACHE.cache.clear)
        yield


def bound(schema: Schema, column: Column, upper: bool) -> Fraction | None:
    """A column's limit in base units, following any limit that is another column."""
    for _ in schema.columns:
        limit = column.maximum if upper else column.minimum
        if not isinstance(limit, str):
            return None if limit is None else Fraction(limit)
        column = schema.columns[limit]
    return None


def _numbers(schema: Schema, column: Column, vocabulary: Vocabulary) -> st.SearchStrategy[Fraction]:
    scale = column.type.unit.scale
    least, most = bound(schema, column, upper=False), bound(schema, column, upper=True)
    width = Fraction(1) if column.type.unit.name in ("ratio", "%") else _WIDTH * scale
    low = least if least is not None else min(most or Fraction(0), Fraction(0)) - width
    high = most if most is not None else max(low, Fraction(0)) + width
    cent = min(scale, width) / 100
    edges = [Fraction(0), scale, *(limit for limit in (least, most) if limit is not None)]
    near = [each + move for each in vocabulary.constants(column.type) for move in (0, -cent, cent)]

    def allowed(values: list[Fraction]) -> st.SearchStrategy[Fraction]:
        kept = [v for v in values if (least is None or least <= v) and (most is None or v <= most)]
        return st.sampled_from(kept or [low])

    def grid(start: Fraction, end: Fraction, step: Fraction) -> st.SearchStrategy[Fraction]:
        first, last = ceil(start / step), floor(end / step)
        return st.integers(first, last).map(step.__mul__) if first <= last else st.just(low)

    modest = max(low, cent), min(high, max(low, Fraction(0)) + 100 * scale)
    return st.one_of(
        grid(*modest, scale if width > scale and high > scale else cent),
        grid(*modest, cent),
        grid(low, high, cent),
        grid(low, high, cent / 10),
        allowed(edges),
        allowed(near or edges),
    )


def _periods(program: Program, vocabulary: Vocabulary, lengths: Sequence[int]) -> st.SearchStrategy[Period]:
    """Short runs of days on which a version is in force, most of them over an awkward day."""
    calendar, edges = program.calendar, [int(day) for day in vocabulary.constants(DAY)]
    days: list[int] = []
    for stretch in program.timeline:
        first = stretch.first if stretch.first is not None else min((stretch.last or 10**6) - 365, ANY_YEAR)
        days += range(first, first + 366)
        edges += [day for day in (stretch.first, stretch.last) if day is not None]
    changes = [
        day for day in days if grains.DAY.start(calendar, day + 1) - grains.DAY.start(calendar, day) != 86_400
    ]
    month_edges = [day for day in days if 1 in (day_date(day).day, day_date(day + 1).day)]
    kinds = [
        [day for day in kind if not uncovered(program.timeline, Period(day, day))]
        for kind in (days, changes, month_edges, edges)
    ]

    def around(day: int, length: int, before: int) -> Period:
        period = Period(day - before % length, day - before % length + length - 1)
        return Period(day, day) if uncovered(program.timeline, period) else period

    anchors = st.one_of([st.sampled_from(kind) for kind in kinds if kind])
    return st.builds(around, anchors, st.sampled_from(lengths), st.integers(0, max(lengths) - 1))
