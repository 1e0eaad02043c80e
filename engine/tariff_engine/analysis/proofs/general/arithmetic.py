"""What is true of rounding and division, whatever the data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.terms import ONE, ZERO, Term

_HALF = Fraction(1, 2)
_MOVES = {"floor": (-1, 0), "ceiling": (0, 1), "toward_zero": (-1, 1), "away_from_zero": (-1, 1)}
_ODD_MODES = ("half_away", "half_even", "toward_zero", "away_from_zero")  # round(-x) is -round(x)
_MOST_PAIRED = 12
_MOST_BOUNDS = 6


def facts(ground: Sequence[Term]) -> Iterator[Term]:
    for term in ground:
        if term.op == "inverse":
            divisor = term.args[0]
            yield t.either(t.compare(divisor, "==", ZERO), t.compare(t.multiply(divisor, term), "==", ONE))
            for op in ("<", "==", ">"):
                yield t.implies(t.compare(divisor, op, ZERO), t.compare(term, op, ZERO))
        if term.op == "*":
            yield from _quotient(term)
    roundings = [term for term in ground if _is_rounding(term)]
    for term in roundings:
        yield from _rounding(term)
    for a, b in permutations(roundings[:_MOST_PAIRED], 2):
        if a.label == b.label and a.args[1] is b.args[1]:
            yield t.implies(t.compare(a.args[0], "<=", b.args[0]), t.compare(a, "<=", b))
            for op in ("<=", ">=") if a.label in _ODD_MODES else ():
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


def _is_rounding(term: Term) -> bool:
    return term.op == "round" and term.args[1].op == "const" and term.args[1].label > 0


def _reach(term: Term, upper: bool) -> Term:
    value, step = term.args
    return t.add(value, t.constant(_MOVES.get(term.label, (-_HALF, _HALF))[upper] * step.label))


def _rounding(term: Term) -> Iterator[Term]:
    value, step = term.args
    steps = t.make("real", "real", [t.apply(("steps", term.label), "int", value, step)])
    yield t.compare(term, "==", t.multiply(step, steps))
    for upper, op in ((False, ">"), (True, "<")):
        end = _reach(term, upper)
        whole_step = term.label in _MOVES and _MOVES[term.label][upper] != 0
        yield t.compare(term, op if whole_step else op + "=", end)
        yield t.implies(t.compare(value, op + "=", ZERO), t.compare(term, op + "=", ZERO))
        if term.label in ("toward_zero", "away_from_zero"):
            sides = (value, term) if term.label == "toward_zero" else (term, value)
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
