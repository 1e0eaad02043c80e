"""What can be shown about the sums in a goal. To z3 a sum is an unknown number, so it needs to be told."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, permutations

from tariff_engine.analysis.proofs.general import arithmetic, instances
from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.solver import Solver
from tariff_engine.analysis.proofs.general.sums import exists, total
from tariff_engine.analysis.proofs.general.terms import ONE, ZERO, Term

_MOST_ORDERS = 24
_MOST_COMPARED = 4


def sums_in(*roots: Term) -> list[Term]:
    return [term for term in t.subterms(*roots) if term.op == "sum"]


def emptiness(sums: Sequence[Term]) -> Iterator[Term]:
    """A sum of no rows is zero, and a count of some is at least one."""
    for each in sums:
        variables, guard, body = t.unbind(each)
        some = exists(variables, guard)
        yield t.either(some, t.compare(each, "==", ZERO))
        if body is ONE:
            yield t.implies(some, t.compare(each, ">=", ONE))


def bounds(sums: Sequence[Term]) -> Iterator[Term]:
    for each in sums:
        variables, guard, body = t.unbind(each)
        for op, upper in (("<=", True), (">=", False)):
            for bound in arithmetic.bounds(body, upper):
                yield t.compare(each, op, total(variables, guard, bound))


class Lemmas:
    """Each is shown for an arbitrary row, from what is `known`."""

    def __init__(self, solver: Solver, known: Sequence[Term], indices: Sequence[Term]) -> None:
        self._solver, self._known, self._indices = solver, known, indices

    def equalities(self, sums: Sequence[Term]) -> Iterator[Term]:
        """Sums of one product over the same rows, however those are described and ordered."""
        joined: set[Term] = set()
        for a, b in combinations(sums, 2):
            if a in joined or b in joined:
                continue
            for (guard, body), (other_guard, other_body) in self._aligned(a, b):
                if Counter(t.factors(body)) == Counter(t.factors(other_body)) and all(
                    self.follows(*pair) for pair in permutations((guard, other_guard))
                ):
                    joined.add(b)
                    yield t.compare(a, "==", b)
                    break

    def signs(self, sums: Sequence[Term], nested: bool = True) -> Iterator[Term]:
        """A sum has the sign that all its terms have, and is then at least as large as any of them."""
        for each in sums:
            variables, guard, body = t.unbind(each)
            inner = [s for s in sums_in(body) if s.uses(variables)] if nested else []
            row = t.both(guard, *self.signs(inner[:_MOST_COMPARED], nested=False))
            for op in (">=", "<="):
                if self.follows(row, t.compare(body, op, ZERO)):
                    yield t.compare(each, op, ZERO)
                    for key in islice(permutations(self._indices, len(variables)), _MOST_COMPARED):
                        _, is_member, member = t.unbind(each, key)
                        yield t.implies(is_member, t.compare(each, op, member))
                    if nested and self.follows(row, t.compare(body, op[0], ZERO)):
                        yield t.implies(exists(variables, guard), t.compare(each, op[0], ZERO))
                    break

    def comparisons(self, sums: Sequence[Term]) -> Iterator[Term]:
        """Term by term, where a row that only one of the two has counts as zero in the other."""
        for a, b in permutations(sums, 2):
            capped = self._solver.is_capped_by(a.label.body, b.label.body)
            if len(sums) > _MOST_COMPARED and not capped:
                continue
            for left, right in islice(self._aligned(a, b), 2):
                claim = t.compare(t.choose(*left, ZERO), "<=", t.choose(*right, ZERO))
                if self._is_less_by_a_factor(left, right) or self.follows(t.TRUE, claim):
                    yield t.compare(a, "<=", b)
                    break

    def _is_less_by_a_factor(self, left: tuple[Term, Term], right: tuple[Term, Term]) -> bool:
        """w * a <= w * b if w >= 0 and a <= b: a question with fewer products, which z3 finds easier."""
        low, high = Counter(t.factors(left[1])), Counter(t.factors(right[1]))
        weight, a, b = (t.multiply(*each.elements()) for each in (low & high, low - high, high - low))
        claim = t.both(t.compare(weight, ">=", ZERO), t.compare(a, "<=", b))
        return left[0] is right[0] and self.follows(left[0], claim)

    def follows(self, condition: Term, claim: Term) -> bool:
        return condition is claim or self._solver.follows([*self._known, condition], claim)

    def _aligned(self, a: Term, b: Term) -> Iterator[tuple[tuple[Term, Term], tuple[Term, Term]]]:
        if a.label.size == b.label.size:
            variables, guard, body = t.unbind(a)
            for order in islice(permutations(variables), _MOST_ORDERS):
                self._solver.tick()
                yield (guard, body), t.unbind(b, order)[1:]


class GroundLemmas(Lemmas):
    """The same, where what is known has statements about every row inside one another."""

    def follows(self, condition: Term, claim: Term) -> bool:
        return instances.follows(self._solver, [*self._known, condition], claim, self._indices)
