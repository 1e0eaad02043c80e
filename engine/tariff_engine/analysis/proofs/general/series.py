"""Classical facts about a series: weighted means, gaps that telescope, and Cauchy-Schwarz."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.lemmas import sums_in
from tariff_engine.analysis.proofs.general.sums import exists, whole
from tariff_engine.analysis.proofs.general.terms import ZERO, Term

Follows = Callable[[Term, Term], bool]  # whether a claim holds wherever a condition does


def compared_with_rows(goal: Term) -> list[Term]:
    """The sums that an `any` or an `all` sets against each of its rows."""
    found: list[Term] = []
    for term in t.subterms(goal):
        if term.op == "exists":
            variables, guard, _ = t.unbind(term)
            found += (each for each in sums_in(guard) if not each.uses(variables))
    return list(dict.fromkeys(found))


def weighted_means(sums: Sequence[Term], follows: Follows) -> Iterator[Term]:
    """With no negative weight, the sum lies between all the weight on the least value and on the greatest."""
    for each in sums:
        variables, guard, body = t.unbind(each)
        parts = t.factors(body)
        for at, value in enumerate(parts):
            weight = t.multiply(*parts[:at], *parts[at + 1 :])
            if follows(guard, t.compare(weight, ">=", ZERO)):
                weights = whole(variables, guard, weight)
                yield t.compare(weights, ">=", ZERO)
                for op in ("<=", ">="):
                    row = {variable: t.fresh() for variable in variables}  # where the value is at that end
                    end = t.multiply(t.substitute(value, row), weights)
                    claim = t.both(t.substitute(guard, row), t.compare(each, op, end))
                    yield t.implies(exists(variables, guard), claim)
                    mean = t.multiply(each, t.inverse(weights))
                    yield t.implies(
                        t.compare(weights, ">", ZERO), t.compare(mean, op, t.substitute(value, row))
                    )


def telescopes(sums: Sequence[Term], follows: Follows) -> Iterator[Term]:
    """If each row but the first adds the time since the row before, they add the time from first to last."""
    for each in sums:
        if each.label.size != 1 or each.label.body.op != "real":
            continue
        before, row, other, first, last = (t.fresh() for _ in range(5))
        has = {at: t.unbind(each, [at])[1] for at in (before, row, other, first, last)}
        between = exists(
            [other], t.both(has[other], t.compare(before, "<", other), t.compare(other, "<", row))
        )
        adjacent = t.both(has[before], has[row], t.compare(before, "<", row), t.negate(between))
        if follows(adjacent, t.compare(t.unbind(each, [row])[2], "==", _span(before, row))):
            beyond = t.both(has[other], t.either(t.compare(other, "<", first), t.compare(last, "<", other)))
            ends = t.both(has[first], has[last], t.negate(exists([other], beyond)))
            value = t.add(t.unbind(each, [first])[2], _span(first, last))
            yield t.implies(exists([row], has[row]), t.both(ends, t.compare(each, "==", value)))


def _span(first: Term, last: Term) -> Term:
    return t.make("real", "real", [t.add(last, t.minus(first))])


def cauchy_schwarz(sums: Sequence[Term]) -> Iterator[Term]:
    """The square of a sum of products is at most the product of the sums of squares, where those occur."""
    for each in sums:
        variables, guard, body = t.unbind(each)
        if len(pair := t.factors(body)) == 2 and pair[0] is not pair[1]:
            squares = [whole(variables, guard, t.multiply(part, part)) for part in pair]
            if all(square in sums for square in squares):
                yield t.compare(t.multiply(each, each), "<=", t.multiply(*squares))
