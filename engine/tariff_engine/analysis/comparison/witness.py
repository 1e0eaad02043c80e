"""Look for generated data on which the evaluator gives two wordings of a rule different results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice
from random import Random

from tariff_engine.analysis.comparison.pairs import Pair
from tariff_engine.analysis.comparison.records import CHANGED, Judgement
from tariff_engine.analysis.comparison.trials import Difference, Trials
from tariff_engine.analysis.generation.cases import Case
from tariff_engine.analysis.generation.repairs import mended
from tariff_engine.analysis.generation.rows import Filler
from tariff_engine.analysis.generation.scopes import Scope
from tariff_engine.analysis.generation.shrinker import shrink
from tariff_engine.analysis.generation.strategies import Limits, Recipe, draw_recipes, recipes
from tariff_engine.analysis.generation.vocabulary import Vocabulary
from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.support.problems import listing
from tariff_engine.values.types import PLAIN_NUMBER, Type

# All are counts and none is a time, so that every machine finds the same witness.
_CASES = 64  # for each choice of free rules
_USES = 8  # of each recipe
_SHRINKS = 40
_LONG_TAIL = Fraction("0.0001234567890123")  # a fine rounding shows only on long decimals
_FEW_RULES = 8  # with more, data that gets through them all is slow to find and long to read


def find_witness(pair: Pair, arguments: frozenset[str]) -> Judgement | None:
    """A function's `arguments` are always made up."""
    for free in dict.fromkeys(each | arguments for each in _freedoms(pair)):
        trials = Trials(pair, free)
        if found := _search(trials):
            reason = "the two differ for these made-up values"
            if given := sorted(free - arguments):
                reason += f", with {listing(given)} taken as given (real data may never lead to them)"
            if changed := sorted(pair.changed.intersection(pair.reached(pair.names, free)) - free):
                reason += f"; both use the new {listing(changed)}"
            return Judgement(CHANGED, reason, tuple(trials.lines(_smallest(trials, found))))
    return None


def _freedoms(pair: Pair) -> list[frozenset[str]]:
    """Which rules to take as inputs: none; those that both wordings rest on; and their parameters too."""
    program = pair.program()
    shared = {name for name in program.rules if pair.is_shared(name)} - {pair.name}
    both = shared.intersection(*(pair.reached([name]) for name in pair.names))
    formulas = [name for name in program.rules if name not in pair.parameters]
    choices: list[set[str]] = [set()] if len(formulas) <= _FEW_RULES else []
    choices += [both - pair.parameters, both]
    reached = ({*pair.reached(pair.names, free)} & free for free in choices)
    return list(dict.fromkeys(map(frozenset, reached)))


def _search(trials: Trials) -> Difference | None:
    """Different values or rows, if there are any; or else data for which only one of the two fails."""
    failure = None
    for number, (case, filler) in enumerate(islice(_cases(trials), _CASES)):
        found = trials.difference(case)
        if trials.failed and (repaired := mended(trials.scopes, filler, case, trials.checks).case) != case:
            found = trials.difference(repaired) or found
        if found and not found.is_failure:
            return found
        failure = failure or found
        if failure and number >= _CASES // 4:
            break
    return failure


def _cases(trials: Trials) -> Iterator[tuple[Case, Filler]]:
    scopes, program = trials.scopes, trials.scopes.program
    inputs = tuple(program.inputs)
    vocabulary = Vocabulary(program, scopes.empty, [*program.rules, *program.schemas])
    one, other = (_constants([program.rules[name].parts[0]]) for name in trials.names)
    edited = [*(c for c in one if c not in other), *(c for c in other if c not in one)]
    everywhere = _constants(program.parts(program.rules))
    random = Random(0)
    for recipe in draw_recipes(recipes(program, Scope(inputs, ()), vocabulary), 0):
        for use in range(_USES):
            stated = (edited or everywhere) if use % 4 == 1 else everywhere
            drawn = _on_edges(recipe, program, stated, random) if use % 4 else recipe
            filler = Filler(scopes, vocabulary, drawn, random)
            given = [name for name in inputs if not program.schemas[name].optional or random.random() < 0.8]
            yield filler.case(given), filler


def _constants(roots: Sequence[typed.Node]) -> list[tuple[Type, Fraction]]:
    nodes = (n for n in typed.walk(*roots) if isinstance(n, typed.Constant) and n.type.kind == "number")
    return list(dict.fromkeys((node.type, Fraction(node.value)) for node in nodes))


def _on_edges(
    recipe: Recipe, program: Program, stated: Sequence[tuple[Type, Fraction]], random: Random
) -> Recipe:
    """Numbers on and beside those that the formulas state, where two wordings most often part."""
    levels = {}
    for (table, name), drawn in recipe.levels.items():
        schema = program.schemas[table]
        column = schema.columns[name]
        scale = column.type.unit.scale
        edges = [value for of, value in stated if of.matches(column.type)]
        edges += [value * scale for of, value in stated if of.matches(PLAIN_NUMBER)]
        near = [edge + scale * move for edge in edges for move in (0, 0, 1, -1)]
        long = [value + scale * _LONG_TAIL for value in drawn]
        pools = [pool for pool in (near, near, [Fraction(0), scale], [*drawn, *long]) if pool]
        values = (random.choice(random.choice(pools)) for _ in drawn)
        levels[table, name] = Limits.of(schema, column).allowed(values) or drawn
    return replace(recipe, levels=levels)


def _smallest(trials: Trials, found: Difference) -> Difference:
    tries, best = count(), [found]

    def differs(case: Case) -> bool:
        smaller = trials.difference(case) if next(tries) < _SHRINKS else None
        if smaller and smaller.is_failure == found.is_failure:
            best.append(smaller)
        return smaller is best[-1]

    shrink(found.case, trials.scopes.program, differs)
    return best[-1]
