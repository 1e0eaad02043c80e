"""The normal form of sums. Each step is an identity of finite sums, so it needs no condition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.terms import FALSE, ONE, TRUE, ZERO, Term

_MOST_PRODUCTS = 64  # a longer expansion is left as it is


def exists(variables: Sequence[Term], guard: Term) -> Term:
    if pinned := _pinned(variables, guard):
        return exists([v for v in variables if v not in pinned], t.substitute(guard, pinned))
    variables = [variable for variable in variables if guard.uses([variable])]
    if not variables:
        return guard
    outer, inner = _split(t.conjuncts(guard), variables)
    return t.both(*outer, t.bind("exists", variables, t.both(*inner), TRUE))


def for_all(variables: Sequence[Term], guard: Term, claim: Term) -> Term:
    return t.negate(exists(variables, t.both(guard, t.negate(claim))))


def total(variables: Sequence[Term], guard: Term, body: Term) -> Term:
    """The sum of `body` where `guard` holds, as it does for finitely many values of `variables`."""
    if guard is FALSE or body is ZERO:
        return ZERO
    if not variables:
        return t.choose(guard, body, ZERO)
    if cases := [pinned] if (pinned := _pinned(variables, guard)) else _listed(variables, guard):
        rest = [variable for variable in variables if variable not in cases[0]]
        return t.add(*(total(rest, t.substitute(guard, case), t.substitute(body, case)) for case in cases))
    outer, inner = _split(t.conjuncts(guard), variables)
    return t.choose(t.both(*outer), _linear(variables, t.both(*inner), within(variables, guard, body)), ZERO)


def count(variables: Sequence[Term], guard: Term, test: Term) -> Term:
    """A choice that is the same for every row is made outside the count, as it is outside a sum."""
    for side in test.args if test.op in ("<", "<=", ">", ">=") else ():
        if side.op == "if" and not side.args[0].uses(variables):
            counts = (count(variables, guard, t.substitute(test, {side: value})) for value in side.args[1:])
            return t.choose(side.args[0], *counts)
    return total(variables, t.both(guard, test), ONE)


def whole(variables: Sequence[Term], guard: Term, body: Term) -> Term:
    """The same sum as `total`, with nothing multiplied out."""
    outer, inner = _split(t.factors(body), variables)
    if not inner:
        return total(variables, guard, body)
    return t.multiply(*outer, t.bind("sum", variables, guard, t.multiply(*inner)))


def within(variables: Sequence[Term], guard: Term, term: Term) -> Term:
    """The same value wherever `guard` holds, depending less on the variables."""
    same = {a: b for a, b in _equations(guard) if a.uses(variables) and not b.uses(variables)}
    return t.substitute(term, same) if same else term


def _split(parts: Sequence[Term], variables: Sequence[Term]) -> tuple[list[Term], list[Term]]:
    return [p for p in parts if not p.uses(variables)], [p for p in parts if p.uses(variables)]


def _equations(guard: Term) -> Iterator[tuple[Term, Term]]:
    for part in t.conjuncts(guard):
        if part.op == "==":
            yield part.args[0], part.args[1]
            yield part.args[1], part.args[0]


def _pinned(variables: Sequence[Term], guard: Term) -> dict[Term, Term]:
    """A variable that can take only one value, and that value."""
    return next(({a: b} for a, b in _equations(guard) if a in variables and not b.uses([a])), {})


def _listed(variables: Sequence[Term], guard: Term) -> list[dict[Term, Term]]:
    """The different constants that a variable is confined to."""
    for part, variable in product(t.conjuncts(guard), variables):
        if part.op == "or":
            values = [_pinned([variable], option).get(variable) for option in part.args]
            if all(value and value.op == "const" for value in values):
                return [{variable: value} for value in dict.fromkeys(values) if value]
    return []


def _linear(variables: Sequence[Term], guard: Term, body: Term) -> Term:
    if body.op == "+":
        return t.add(*(_linear(variables, guard, part) for part in body.args))
    outer, inner = _split(t.factors(body), variables)
    return ZERO if body is ZERO else t.multiply(*outer, _product(variables, guard, inner))


def _product(variables: Sequence[Term], guard: Term, factors: Sequence[Term]) -> Term:
    """The sum of a product, each of whose factors depends on the variables."""
    expand = prod(len(factor.args) for factor in factors if factor.op == "+") <= _MOST_PRODUCTS
    for position, factor in enumerate(factors):

        def using(part: Term, position: int = position) -> Term:
            return t.multiply(*factors[:position], part, *factors[position + 1 :])

        if factor.op == "+" and expand:
            return t.add(*(_linear(variables, guard, using(part)) for part in factor.args))
        if factor.op == "sum":
            more, rows, body = t.unbind(factor)
            return total([*variables, *more], t.both(guard, rows), using(body))
        if factor.op == "if":
            condition, then, otherwise = factor.args
            if not condition.uses(variables):
                return t.choose(condition, *(_linear(variables, guard, using(x)) for x in (then, otherwise)))
            if otherwise is ZERO:
                return total(variables, t.both(guard, condition), using(then))
            if then is ZERO:
                return total(variables, t.both(guard, t.negate(condition)), using(otherwise))
    return t.bind("sum", variables, guard, t.multiply(*factors) if factors else ONE)
