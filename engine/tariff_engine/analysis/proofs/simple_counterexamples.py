"""Making a counterexample easy to read: few rows, and short decimals."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from heapq import heappop, heappush
from itertools import islice

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.effort import TICK, Effort, UndecidedError, steps_in
from tariff_engine.analysis.proofs.solver import Solver
from tariff_engine.analysis.proofs.tactics import PLAIN, Columns
from tariff_engine.analysis.proofs.terms import Assignment, Term, Truth
from tariff_engine.tables.schema import Column

_EACH_TRY = steps_in(0.2)


def tidied(
    truth: Truth, assignment: Assignment, columns: Columns, solver: Solver, effort: Effort
) -> Assignment:
    """Once the rows are chosen, each number in turn is made plain while z3 adjusts those that are left."""
    assignment = _one_at_a_time(truth, assignment, columns, effort)
    with suppress(UndecidedError):
        rows: Assignment = {term: value for term, value in assignment.items() if term.operator == "truth"}
        rest = t.substituted(truth, rows, effort.tick)
        for number in [term for term in t.parts(rest) if term.operator == "number"]:
            for value in islice(_simpler(assignment[number], columns[number]), len(PLAIN) + 1):
                found = solver.solve(t.substituted(rest, {number: value}, effort.tick), effort, _EACH_TRY)
                if not isinstance(found, bool):
                    assignment |= found | {number: value}
                    break
            rest = t.substituted(rest, {number: assignment[number]}, effort.tick)
    return _one_at_a_time(truth, assignment, columns, effort)


def _one_at_a_time(truth: Truth, assignment: Assignment, columns: Columns, effort: Effort) -> Assignment:
    """Every simplification that keeps the formula true with nothing else changed."""
    terms = t.parts(truth)
    values = t.evaluated(terms, assignment)
    users: dict[Term, list[Term]] = {term: [] for term in terms}
    for term in terms:
        for operand in term.children:
            users[operand].append(term)

    def change(unknown: Term, value: Fraction | bool) -> bool:
        before, pending = {}, [(unknown.serial, unknown)]
        while pending:
            term = heappop(pending)[1]
            if term not in before:
                effort.spend(TICK)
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
                if effort.left > 0 and change(unknown, value):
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
    for each in dict.fromkeys([*PLAIN, t.ZERO, -t.ONE, *rounded]):
        if each * scale == value:
            return
        yield each * scale
