"""Statements about every row, tried on the rows that a question names. z3 chooses them erratically."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.solver import Solver
from tariff_engine.analysis.proofs.general.stand_ins import OR_ELSE
from tariff_engine.analysis.proofs.general.terms import FALSE, Term

_MOST_INSTANCES = 100


def follows(solver: Solver, known: Sequence[Term], goal: Term, indices: Sequence[Term]) -> bool:
    """The rows are those that the terms name, and a witness for each that is said to exist."""
    stated = t.both(t.negate(goal), *known)
    named = [term for term in t.subterms(stated) if _names_a_row(term, indices)]
    witnesses: dict[Term, list[Term]] = {}

    def ground(term: Term, rows: Sequence[Term], asserted: bool) -> Term:
        """No stronger than the term where that is asserted, and no weaker where it is denied."""
        solver.tick()
        if term.op == "not":
            return t.negate(ground(term.args[0], rows, not asserted))
        if term.op in ("and", "or"):
            return (t.both if term.op == "and" else t.either)(*(ground(a, rows, asserted) for a in term.args))
        if term.op != "exists":
            return term
        if asserted:
            witnesses[term], guard, _ = t.unbind(term, witnesses.get(term))
            return ground(guard, rows, True)
        keys = islice(_keys(term.label.size, rows, indices), _MOST_INSTANCES)
        return t.either(*(ground(t.unbind(term, key)[1], rows, False) for key in keys))

    ground(stated, named, True)
    rows = [*named, *(each for found in witnesses.values() for each in found)]
    return solver.follows([ground(stated, rows, True)], FALSE)


def _names_a_row(term: Term, indices: Sequence[Term]) -> bool:
    """A variable of the question's own, the least or greatest time at its `indices`, or an `if_empty`."""
    if term.op == "apply" and term.sort == "int" and isinstance(term.label, tuple):
        at_indices = term.free <= {index.label for index in indices}
        return term.label[0] in ("min", "max") and (at_indices or term.label[-1] == OR_ELSE)
    return term.op == "var" and term not in indices


def _keys(size: int, rows: Sequence[Term], indices: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """A long key is taken to start with the question's indices."""
    if size > len(indices) > 0:
        yield from ((*indices, *rest) for rest in product(rows, repeat=size - len(indices)))
    if size <= 2:
        yield from product(rows, repeat=size)
