"""Rounding, extremes and division as terms, and what is true of them whatever the data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import permutations
from typing import Any

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.terms import ONE, ZERO, Term
from tariff_engine.values.rounding import Mode

_HALF = Fraction(1, 2)
_MOST_PAIRED = 12
_MOST_BOUNDS = 6


class Algebra:
    """For a built-in function's solver form."""

    negative = staticmethod(t.minus)

    def times(self, left: Term, right: Term) -> Term:
        return t.multiply(left, right)

    def over(self, left: Term, right: Term) -> Term:
        return t.multiply(left, t.inverse(right))

    def extreme(self, name: str, values: Sequence[Term]) -> Term:
        return reduce(lambda a, b: t.make(name, a.sort, [a, b]), values)

    def rounded(self, number: Term, step: Term, mode: Mode) -> Term:
        return t.make("round", "real", [number, step], mode)

    def nearest_root(self, number: Term) -> Term:
        return t.make("real", "real", [t.make("root", "int", [number])])


def facts(ground: Sequence[Term]) -> Iterator[Term]:
    for term in ground:
        if term.op == "inverse":
            divisor = term.args[0]
            yield t.either(t.compare(divisor, "==", ZERO), t.compare(t.multiply(divisor, term), "==", ONE))
            for op in ("<", "==", ">"):
                yield t.implies(t.compare(divisor, op, ZERO), t.compare(term, op, ZERO))
        if term.op == "*":
            yield from _quotient(term)
        if term.op == "root":
            yield from _root(term)
    roundings = [term for term in ground if _is_rounding(term)]
    for term in roundings:
        yield from _rounding(term)
    for a, b in permutations(roundings[:_MOST_PAIRED], 2):
        if a.label == b.label and a.args[1] is b.args[1]:
            yield t.implies(t.compare(a.args[0], "<=", b.args[0]), t.compare(a, "<=", b))
            for op in ("<=", ">=") if a.label.is_symmetric else ():
                yield t.implies(t.compare(a.args[0], op, t.minus(b.args[0])), t.compare(a, op, t.minus(b)))


def _quotient(term: Term) -> Iterator[Term]:
    """z3 seldom finds for itself that a factor over a greater divisor is at most one."""
    rest = t.factors(term)
    for at, factor in enumerate(rest):
        if factor.op == "if" and any(p.op == "inverse" for side in factor.args[1:] for p in t.factors(side)):
            sides = [t.multiply(*rest[:at], side, *rest[at + 1 :]) for side in factor.args[1:]]
            yield t.compare(term, "==", t.choose(factor.args[0], *sides))
            yield from (fact for side in sides for fact in _quotient(side))
            return
    inverse = next((part for part in rest if part.op == "inverse"), None)
    if inverse is None:
        return
    divisor = inverse.args[0]
    rest.remove(inverse)
    for at, factor in enumerate(rest):
        others = t.multiply(*rest[:at], *rest[at + 1 :])
        at_most_one = t.both(t.compare(ZERO, "<", divisor), t.compare(factor, "<=", divisor))
        yield t.implies(t.both(at_most_one, t.compare(ZERO, "<=", others)), t.compare(term, "<=", others))


def _root(term: Term) -> Iterator[Term]:
    """The whole number nearest to the root, a half going up; zero for a negative number."""
    number, root = term.args[0], t.make("real", "real", [term])
    low, high = t.add(root, t.constant(-_HALF)), t.add(root, t.constant(_HALF))
    yield t.compare(root, ">=", ZERO)
    yield t.either(t.compare(root, "==", ZERO), t.compare(t.multiply(low, low), "<=", number))
    yield t.compare(number, "<", t.multiply(high, high))


def _is_rounding(term: Term) -> bool:
    return term.op == "round" and term.args[1].op == "const" and term.args[1].label > 0


def _most_moved(mode: Mode, upper: bool) -> Fraction | int:
    """In steps. A whole step is never quite reached."""
    most = _HALF if mode.nearest else int(("up" if upper else "down") in (mode.positive, mode.negative))
    return most if upper else -most


def _reach(term: Term, upper: bool) -> Term:
    value, step = term.args
    return t.add(value, t.constant(_most_moved(term.label, upper) * step.label))


def _rounding(term: Term) -> Iterator[Term]:
    value, step = term.args
    steps = t.make("real", "real", [t.apply(("steps", term.label), "int", value, step)])
    yield t.compare(term, "==", t.multiply(step, steps))
    for upper, op in ((False, ">"), (True, "<")):
        end = _reach(term, upper)
        whole_step = abs(_most_moved(term.label, upper)) == 1
        yield t.compare(term, op if whole_step else op + "=", end)
        yield t.implies(t.compare(value, op + "=", ZERO), t.compare(term, op + "=", ZERO))
        if term.label.is_symmetric and not term.label.nearest:
            sides = (value, term) if term.label.positive == "down" else (term, value)
            yield t.implies(t.compare(value, op, ZERO), t.compare(sides[0], op + "=", sides[1]))


def bounds(term: Term, upper: bool) -> list[Term]:
    """Simpler terms that are never below it (or never above it)."""
    if term.op == ("min" if upper else "max"):
        nearest = list(term.args)
    else:
        nearest = [_reach(term, upper)] if _is_rounding(term) else []
    return [bound for near in nearest for bound in (near, *bounds(near, upper))][:_MOST_BOUNDS]


def divisors_of_identity(goal: Term) -> list[Term] | None:
    """If the goal is an identity of rational functions, the divisors that must not be zero for it to hold."""
    if goal.op != "==" or goal.args[0].sort != "real":
        return None
    parts = list(t.subterms(*goal.args, stop=lambda term: term.op not in ("+", "*", "inverse")))
    if len(parts) > 60 or _size(goal) > 200:  # sympy cannot be interrupted, so it gets only small ones
        return None
    import sympy

    symbols = {part: sympy.Dummy() for part in parts}

    def convert(term: Term) -> Any:
        if term.op == "const":
            return sympy.Rational(term.label.numerator, term.label.denominator)
        if term.op == "inverse":
            return 1 / convert(term.args[0])
        if term.op in ("+", "*"):
            return (sympy.Add if term.op == "+" else sympy.Mul)(*map(convert, term.args))
        return symbols[term]

    if sympy.cancel(convert(goal.args[0]) - convert(goal.args[1])) != 0:
        return None
    return [part.args[0] for part in parts if part.op == "inverse"]


def _size(term: Term) -> int:
    """Roughly how many products it has when multiplied out."""
    size = 0 if term.op == "+" else 1
    for part in term.args if term.op in ("==", "+", "*", "inverse") else ():
        size = size + _size(part) if term.op == "+" else size * _size(part)
        if size > 200:
            break
    return size
