"""Getting an answer out of z3 when the arithmetic is hard, and making that answer easy to read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from random import Random
from typing import Any

from tariff_engine.proofs import terms as t
from tariff_engine.proofs.solving import Deadline, Solver
from tariff_engine.proofs.terms import Assignment, Term, Truth
from tariff_engine.tables.schema import Column

_FIRST_TRY = 0.25  # seconds; each round of tries has half as long again
_PLAIN = tuple(map(Fraction, ("1", "10", "100", "2", "5", "0.5")))
Columns = Mapping[Term, Column]


def satisfy(truth: Truth, columns: Columns, solver: Solver, deadline: Deadline) -> Assignment | None:
    """Values that make it true, or None if there are none. It tries until the time runs out."""
    operators = {term.operator for term in t.parts(truth)}
    for turn in count():
        deadline.tick()
        seconds = _FIRST_TRY * 1.5**turn if operators & {"*", "/", "floor", "root"} else deadline.left
        if (answer := solver.solve(truth, deadline, seconds, seed=turn)) is not True:
            return None if answer is False else answer
        if operators & {"floor", "root"} and not solver.solve(
            truth, deadline, seconds, loose=True, seed=turn
        ):
            return None
        if fixed := _fixed_factors(truth, columns, Random(turn), deadline):
            answer = solver.solve(t.substituted(truth, fixed, deadline.tick), deadline, seconds, seed=turn)
            if not isinstance(answer, bool):
                return answer | fixed
    raise AssertionError


def _fixed_factors(truth: Truth, columns: Columns, random: Random, deadline: Deadline) -> Assignment:
    """Constants for every divisor and one side of each product, which leaves the formula linear."""
    free: set[Term] = set(columns)
    within: dict[Any, frozenset[Term]] = {}
    fixed: Assignment = {}
    for term in t.parts(truth):
        deadline.tick()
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
    values = [plain * column.type.unit.scale for plain in _PLAIN]
    inside = [value for value in values if (low is None or low < value) and (high is None or value < high)]
    return random.choice(inside or [limit for limit in (low, high) if limit is not None])


def tidied(truth: Truth, assignment: Assignment, columns: Columns, deadline: Deadline) -> Assignment:
    """With as few rows and as short decimals as changing one thing at a time can reach."""
    terms = t.parts(truth)
    values: dict[Any, Any] = {True: True}
    users: dict[Term, list[Term]] = {term: [] for term in terms}
    for term in terms:
        if term.operator in t.UNKNOWNS:
            values[term] = assignment.get(term, False if term.operator == "truth" else t.ZERO)
        else:
            values[term] = t.rebuilt(term, values)
            for operand in term.operands:
                users.get(operand, []).append(term)

    def change(unknown: Term, value: Fraction | bool) -> bool:
        before, pending = {}, [(unknown.serial, unknown)]
        while pending:
            term = heappop(pending)[1]
            if term not in before:
                before[term] = values[term]
                values[term] = value if term is unknown else t.rebuilt(term, values)
                for user in users[term] if values[term] != before[term] else ():
                    heappush(pending, (user.serial, user))
        if not values[truth]:
            values.update(before)
            return False
        return True

    unknowns = [term for term in terms if term.operator in t.UNKNOWNS]
    improving = True
    while improving:
        improving = False
        for unknown in reversed(unknowns):
            for value in _simpler(values[unknown], columns.get(unknown)):
                if deadline.left > 0 and change(unknown, value):
                    improving = True
                    break
    return {unknown: values[unknown] for unknown in unknowns}


def _simpler(value: Fraction | bool, column: Column | None) -> Iterator[Fraction | bool]:
    """Values to try in its place, best first."""
    if column is None:
        yield from [False] * bool(value)
        return
    scale = column.type.unit.scale
    rounded = (round(value / scale, places) for places in range(-2, 7))
    for each in dict.fromkeys([*_PLAIN, t.ZERO, -t.ONE, *rounded]):
        if each * scale == value:
            return
        yield each * scale
