"""Formulas over unknown numbers and truths. Constants fold, and equal formulas are one object.

z3's own terms take far longer to build from Python, and cannot be handed to another process.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from math import floor as whole_part
from math import isqrt
from typing import Any

ZERO, HALF, ONE = Fraction(0), Fraction(1, 2), Fraction(1)


@dataclass(eq=False)
class Term:
    """The operands of a `sum` are its constant, and then each factor followed by its term."""

    operator: str
    operands: tuple[Any, ...]
    serial: int = field(default_factory=count().__next__)

    @property
    def children(self) -> list[Term]:
        return [operand for operand in self.operands if isinstance(operand, Term)]

    def __bool__(self) -> bool:
        raise TypeError("a formula is neither true nor false until it is solved")


Truth = Term | bool
Number = Term | Fraction
Assignment = dict[Term, Fraction | bool]
UNKNOWNS = ("number", "truth")
_made: ContextVar[dict[tuple[Any, ...], Term]] = ContextVar("terms")


def start_afresh() -> None:
    """Forget the terms made so far. z3's work follows their order, so earlier questions must not count."""
    _made.set({})


def _term(operator: str, *operands: Any) -> Term:
    if (made := _made.get(None)) is None:
        _made.set(made := {})
    found = made.get((operator, operands))
    if found is None:
        found = made[operator, operands] = Term(operator, operands)
    return found


def unknown(sort: str, *name: object) -> Term:
    return _term(sort, *name)


def negated(truth: Truth) -> Truth:
    if isinstance(truth, bool):
        return not truth
    return truth.operands[0] if truth.operator == "not" else _term("not", truth)


def both(*truths: Truth) -> Truth:
    if any(truth is False for truth in truths):
        return False
    kept = {truth for truth in truths if isinstance(truth, Term)}
    if len(kept) < 2:
        return next(iter(kept), True)
    if any(truth.operator == "not" and truth.operands[0] in kept for truth in kept):
        return False
    return _term("and", *sorted(kept, key=lambda truth: truth.serial))


def either(*truths: Truth) -> Truth:
    return negated(both(*map(negated, truths)))


def implies(condition: Truth, then: Truth) -> Truth:
    return negated(both(condition, negated(then)))


def pick_truth(condition: Truth, then: Truth, otherwise: Truth) -> Truth:
    return then if then is otherwise else either(both(condition, then), both(negated(condition), otherwise))


def pick(condition: Truth, then: Number, otherwise: Number) -> Number:
    if isinstance(condition, bool):
        return then if condition else otherwise
    return then if then == otherwise else _term("ite", condition, then, otherwise)


def weighted(pairs: Iterable[tuple[Fraction, Number]]) -> Number:
    constant = ZERO
    factors: dict[Term, Fraction] = {}
    for factor, number in pairs:
        if not isinstance(number, Term):
            constant += factor * number
        elif number.operator == "sum":
            constant += factor * number.operands[0]
            for inner, term in zip(number.operands[1::2], number.operands[2::2], strict=True):
                factors[term] = factors.get(term, ZERO) + factor * inner
        else:
            factors[number] = factors.get(number, ZERO) + factor
    terms = sorted((term for term in factors if factors[term]), key=lambda term: term.serial)
    if not terms:
        return constant
    if len(terms) == 1 and not constant and factors[terms[0]] == 1:
        return terms[0]
    return _term("sum", constant, *(part for term in terms for part in (factors[term], term)))


def plus(*numbers: Number) -> Number:
    return weighted((ONE, number) for number in numbers)


def minus(left: Number, right: Number) -> Number:
    return weighted(((ONE, left), (-ONE, right)))


def times(left: Number, right: Number) -> Number:
    if not isinstance(left, Term):
        return weighted([(left, right)])
    if not isinstance(right, Term):
        return weighted([(right, left)])
    return _term("*", *sorted((left, right), key=lambda term: term.serial))


def over(left: Number, right: Number) -> Number:
    """Zero for a zero divisor, here and in the solver. Whoever divides must also say that this fails."""
    if isinstance(right, Term):
        if isinstance(left, Term) and left.operator == "sum" and left.operands[:-1] == (ZERO, -ONE):
            return minus(ZERO, over(left.operands[-1], right))  # so that -a / b is seen to cancel a / b
        return ZERO if left == ZERO else _term("/", left, right)
    return times(left, 1 / right) if right else ZERO


def floor(number: Number) -> Number:
    return _term("floor", number) if isinstance(number, Term) else Fraction(whole_part(number))


def nearest_root(number: Number) -> Number:
    """The whole number nearest to the root, a half going up; zero for a negative number."""
    if isinstance(number, Term):
        return _term("root", number)
    return Fraction((isqrt(whole_part(4 * max(number, ZERO))) + 1) // 2)


def below(left: Number, right: Number) -> Truth:
    gap = minus(left, right)
    return _term("negative", gap) if isinstance(gap, Term) else gap < 0


def equal(left: Number, right: Number) -> Truth:
    gap = minus(left, right)
    return _term("zero", gap) if isinstance(gap, Term) else gap == 0


_BUILDERS: dict[str, Callable[..., Any]] = {
    "not": negated,
    "and": both,
    "ite": pick,
    "sum": lambda constant, *rest: weighted([(ONE, constant), *zip(rest[::2], rest[1::2], strict=True)]),
    "*": times,
    "/": over,
    "floor": floor,
    "root": nearest_root,
    "negative": lambda gap: below(gap, ZERO),
    "zero": lambda gap: equal(gap, ZERO),
}


def rebuilt(term: Term, values: Mapping[Term, Any]) -> Any:
    """The term with `values` in place of its own operands."""
    operands = (values.get(each, each) if isinstance(each, Term) else each for each in term.operands)
    return _BUILDERS[term.operator](*operands)


def parts(*roots: Truth | Number) -> list[Term]:
    """Each term within the roots, operands first."""
    found = {root for root in roots if isinstance(root, Term)}
    pending = list(found)
    while pending:
        for operand in pending.pop().operands:
            if isinstance(operand, Term) and operand not in found:
                found.add(operand)
                pending.append(operand)
    return sorted(found, key=lambda term: term.serial)


def evaluated(terms: Iterable[Term], assignment: Assignment) -> dict[Any, Any]:
    """The value of each term, given operands first. What the assignment leaves open is zero or false."""
    values: dict[Any, Any] = {True: True, False: False, **assignment}
    for term in terms:
        if term.operator not in UNKNOWNS:
            values[term] = rebuilt(term, values)
        values.setdefault(term, False if term.operator == "truth" else ZERO)
    return values


def substituted(truth: Truth, assignment: Assignment, tick: Callable[[], None]) -> Truth:
    values: dict[Term, Any] = dict(assignment)
    for term in parts(truth):
        tick()
        if term.operator not in UNKNOWNS:
            values[term] = rebuilt(term, values)
    return values.get(truth, truth) if isinstance(truth, Term) else truth
