"""The cases that are tried on a group of invariants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from tariff_engine.analysis.generation.cases import Case
from tariff_engine.analysis.generation.periods import around, effective_days
from tariff_engine.analysis.generation.rows import Filler
from tariff_engine.analysis.generation.scopes import Scope, Scopes
from tariff_engine.analysis.generation.strategies import (
    LONG,
    SMALL,
    WIDE,
    Recipe,
    Shape,
    draw_recipes,
    recipes,
)
from tariff_engine.analysis.generation.variations import varied
from tariff_engine.analysis.generation.vocabulary import Vocabulary
from tariff_engine.core.program import Rule

_VARIED_EVERY = 4  # one case in so many starts from a worked example
_MOST_VARIED_ROWS = 1_000  # a longer example is too slow to vary


@dataclass(frozen=True)
class Trial:
    case: Case
    filler: Filler
    from_example: bool


class Trials:
    def __init__(
        self, scopes: Scopes, scope: Scope, rules: Sequence[Rule], examples: Sequence[Case], seed: int
    ) -> None:
        self._scopes, self._scope, self._rules, self._seed = scopes, scope, rules, seed
        self._inputs = (*scope.needed, *scope.optional)
        guards = scopes.possible(scopes.program.of_kind("precondition"), self._inputs)
        names = dict.fromkeys(name for rule in (*rules, *guards) for name in scopes.used(rule))
        self.vocabulary = Vocabulary(scopes.program, scopes.empty, names)
        self._recipes = {
            shape: draw_recipes(recipes(scopes.program, scope, self.vocabulary, shape), f"{seed} {at}")
            for at, shape in enumerate((SMALL, WIDE, LONG))
        }
        self._examples, self._changes = self._starts(examples), effective_days(scopes.program)
        self._made = self._crossed = 0

    def make(self, shape: Shape, turn: int) -> Trial:
        self._made += 1
        random, recipe = Random(f"{self._seed} {self._made} {self._inputs}"), next(self._recipes[shape])
        example = (
            random.choice(self._examples) if self._examples and (turn + 1) % _VARIED_EVERY == 0 else None
        )
        if example:
            recipe = replace(recipe, period=example.period, whole=False)
        elif self._changes and (self._crossed < len(self._changes) or turn % 3 == 0):
            recipe = self._across_a_change(recipe)
        filler = Filler(self._scopes, self.vocabulary, recipe, random)
        case = varied(example, filler) if example else filler.case(self._given(shape, random))
        return Trial(case, filler, example is not None)

    def _across_a_change(self, recipe: Recipe) -> Recipe:
        """Each effective day in turn, the latest first."""
        day = self._changes[-1 - self._crossed % len(self._changes)]
        self._crossed += 1
        length = max(recipe.period.last - recipe.period.first + 1, 2)
        return replace(recipe, period=around(self._scopes.program, day, length, length // 2))

    def _given(self, shape: Shape, random: Random) -> list[str]:
        share, scopes = random.choice(shape.optional), self._scopes
        given = [*self._scope.needed, *(name for name in self._scope.optional if random.random() < share)]
        asked = {name for rule in self._rules for name in scopes.needs(rule, given)}
        columns = (column for name in given for column in scopes.program.schemas[name].columns.values())
        asked |= {column.references[0] for column in columns if column.references}
        return [name for name in self._inputs if name in given or name in asked]

    def _starts(self, examples: Sequence[Case]) -> list[Case]:
        """The examples that hold data for these invariants, cut down to the inputs that they read."""
        cut = [Case(e.period, {n: e.tables[n] for n in self._inputs if n in e.tables}) for e in examples]
        small = (case for case in cut if 0 < sum(map(len, case.tables.values())) <= _MOST_VARIED_ROWS)
        return [case for case in small if self._scopes.possible(self._rules, case.tables) == self._rules]
