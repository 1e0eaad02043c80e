"""Getting an answer out of z3 when the arithmetic is hard."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import count
from random import Random
from typing import Any

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.effort import Effort, steps_in
from tariff_engine.analysis.proofs.outlines import outline
from tariff_engine.analysis.proofs.solver import Solver
from tariff_engine.analysis.proofs.terms import Assignment, Term, Truth
from tariff_engine.tables.schema import Column

_FIRST_TRY = steps_in(0.25)  # each round of tries has half as long again
_DEPTHS = (8, 12, 16, 22, 30)  # of outlines
PLAIN = tuple(map(Fraction, ("1", "10", "100", "2", "5", "0.5")))
Columns = Mapping[Term, Column]


def satisfy(
    goal: Truth, assumed: Truth, columns: Columns, solver: Solver, effort: Effort
) -> Assignment | None:
    """Values that make both true, or None if there are none. It tries until the effort runs out."""
    truth = t.both(goal, assumed)
    operators = {term.operator for term in t.parts(truth)}
    for turn in count():
        effort.tick()
        steps = int(_FIRST_TRY * 1.5**turn) if operators & {"*", "/", "floor", "root"} else effort.left
        if (answer := solver.solve(truth, effort, steps, seed=turn)) is not True:
            return None if answer is False else answer
        if fixed := _fixed_factors(truth, columns, Random(turn), effort):
            answer = solver.solve(t.substituted(truth, fixed, effort.tick), effort, steps, seed=turn)
            if not isinstance(answer, bool):
                return answer | fixed
        if (
            operators & {"*", "/"}
            and solver.solve(truth, effort, steps, eased="products", seed=turn) is False
        ):
            return None
        for depth in _DEPTHS:
            answer = solver.solve(outline(goal, assumed, depth, effort), effort, steps, seed=turn)
            if answer is False:
                return None
            if answer is True:
                break  # a deeper outline is harder still
        if (
            operators & {"floor", "root"}
            and solver.solve(truth, effort, steps, eased="rounding", seed=turn) is False
        ):
            return None
    raise AssertionError


def _fixed_factors(truth: Truth, columns: Columns, random: Random, effort: Effort) -> Assignment:
    """Constants for every divisor and one side of each product, which leaves the formula linear."""
    free: set[Term] = set(columns)
    within: dict[Any, frozenset[Term]] = {}
    fixed: Assignment = {}
    for term in t.parts(truth):
        effort.tick()
        operands = term.operands[1:] if term.operator == "ite" else term.operands
        sides = [within.get(each, frozenset()) & free for each in operands]
        within[term] = frozenset([term] if term.operator == "number" else ()).union(*sides)
        if term.operator in ("*", "/"):
            smaller = min(sides, key=lambda side: len(side) * random.uniform(1, 2))
            for number in sorted(sides[1] if term.operator == "/" else smaller, key=lambda n: n.serial):
                fixed[number] = _plain_value(columns[number], random)
                free.remove(number)
    return fixed


def _plain_value(column: Column, random: Random) -> Fraction:
    low, high = (limit if isinstance(limit, Fraction) else None for limit in (column.minimum, column.maximum))
    values = [plain * column.type.unit.scale for plain in PLAIN]
    inside = [value for value in values if (low is None or low < value) and (high is None or value < high)]
    return random.choice(inside or [limit for limit in (low, high) if limit is not None])
