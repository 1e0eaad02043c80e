"""The terms that proofs are about. Equal terms are one object, and every term has a value for all data."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from math import prod
from typing import Any, Literal, NamedTuple
from weakref import WeakValueDictionary

Sort = Literal["real", "int", "bool"]
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {"==": operator.eq, "<": operator.lt, "<=": operator.le}


class Term:
    """`label` is a constant's value, a variable's or function's name, or a binder's `Template`."""

    __slots__ = ("__weakref__", "args", "free", "label", "op", "sort")

    def __init__(self, op: str, sort: Sort, args: tuple[Term, ...], label: Any) -> None:
        self.op, self.sort, self.args, self.label = op, sort, args, label
        self.free: frozenset[Any] = frozenset([label] if op == "var" else []).union(*(a.free for a in args))

    def uses(self, variables: Iterable[Term]) -> bool:
        return any(variable.label in self.free for variable in variables)


class Template(NamedTuple):
    """What a `sum` or `exists` ranges over. All it takes from outside is the binder's `args`."""

    size: int
    guard: Term
    body: Term


_terms: WeakValueDictionary[Any, Term] = WeakValueDictionary()
_numbers = count()


def make(op: str, sort: Sort, args: Sequence[Term] = (), label: Any = None) -> Term:
    key = (op, sort, tuple(args), label)
    if (term := _terms.get(key)) is None:
        term = _terms[key] = Term(*key)
    return term


def constant(value: Fraction | int, sort: Sort = "real") -> Term:
    return make("const", sort, label=value)


TRUE, FALSE, ZERO, ONE = constant(True, "bool"), constant(False, "bool"), constant(0), constant(1)


def fresh() -> Term:
    return make("var", "int", label=next(_numbers))


def apply(name: Any, sort: Sort, *args: Term) -> Term:
    """A function of which nothing is known but that equal arguments give equal values."""
    return make("apply", sort, args, name)


def _flat(op: str, terms: Iterable[Term]) -> list[Term]:
    return [part for term in terms for part in (term.args if term.op == op else (term,))]


def conjuncts(term: Term) -> list[Term]:
    return _flat("and", [term])


def factors(term: Term) -> list[Term]:
    return _flat("*", [term])


def _logic(op: str, terms: Iterable[Term], neutral: Term, decisive: Term) -> Term:
    parts = [part for part in dict.fromkeys(_flat(op, terms)) if part is not neutral]
    if decisive in parts:
        return decisive
    return make(op, "bool", parts) if len(parts) > 1 else parts[0] if parts else neutral


def both(*terms: Term) -> Term:
    return _logic("and", terms, TRUE, FALSE)


def either(*terms: Term) -> Term:
    return _logic("or", terms, FALSE, TRUE)


def negate(term: Term) -> Term:
    if term.op == "const":
        return constant(not term.label, "bool")
    return term.args[0] if term.op == "not" else make("not", "bool", [term])


def implies(condition: Term, consequence: Term) -> Term:
    return either(negate(condition), consequence)


def choose(condition: Term, then: Term, otherwise: Term) -> Term:
    if condition.op == "const" or then is otherwise:
        return otherwise if condition is FALSE else then
    return make("if", then.sort, [condition, then, otherwise])


def compare(left: Term, op: str, right: Term) -> Term:
    if op == "!=":
        return negate(compare(left, "==", right))
    if op in (">", ">="):
        return compare(right, op.replace(">", "<"), left)
    if left is right:
        return constant(op != "<", "bool")
    if left.op == right.op == "const":
        return constant(COMPARISONS[op](left.label, right.label), "bool")
    return make(op, "bool", [left, right])


def _combine(op: str, terms: Sequence[Term]) -> Term:
    sort, parts = terms[0].sort, _flat(op, terms)
    numbers = [part.label for part in parts if part.op == "const"]
    number, neutral = (sum(numbers), 0) if op == "+" else (prod(numbers), 1)
    rest = [part for part in parts if part.op != "const"]
    if not rest or (op == "*" and number == 0):
        return constant(number, sort)
    parts = rest if number == neutral else [constant(number, sort), *rest]
    return make(op, sort, parts) if len(parts) > 1 else parts[0]


def add(*terms: Term) -> Term:
    return _combine("+", terms or [ZERO])


def multiply(*terms: Term) -> Term:
    return _combine("*", terms or [ONE])


def minus(term: Term) -> Term:
    return multiply(constant(-1, term.sort), term)


def inverse(term: Term) -> Term:
    """1 / term; and 0 for 0, where the evaluator fails and so any value will do."""
    if term.op == "const":
        return constant(1 / Fraction(term.label) if term.label else 0)
    return make("inverse", "real", [term])


_BUILDERS: dict[str, Callable[..., Term]] = {
    **{"and": both, "or": either, "not": negate, "if": choose},
    **{"+": add, "*": multiply, "inverse": inverse},
}


def substitute(root: Term, changes: Mapping[Term, Term]) -> Term:
    done = dict(changes)

    def visit(term: Term) -> Term:
        if term not in done:
            args = tuple(map(visit, term.args))
            if args == term.args:
                done[term] = term
            elif term.op in COMPARISONS:
                done[term] = compare(args[0], term.op, args[1])
            elif term.op in _BUILDERS:
                done[term] = _BUILDERS[term.op](*args)
            else:
                done[term] = make(term.op, term.sort, args, term.label)
        return done[term]

    return visit(root)


def subterms(*roots: Term, stop: Callable[[Term], bool] = lambda _: False) -> Iterator[Term]:
    """Each once. What a binder ranges over is not among them."""
    seen: set[Term] = set()
    pending = list(reversed(roots))
    while pending:
        if (term := pending.pop()) not in seen:
            seen.add(term)
            yield term
            if not stop(term):
                pending += reversed(term.args)


def _slots(kind: str, size: int) -> list[Term]:
    return [make("var", "int", label=(kind, position)) for position in range(size)]


def bind(op: str, variables: Sequence[Term], guard: Term, body: Term) -> Term:
    """Binders that differ only in names, or in indices taken from outside, share a template."""

    def outside(term: Term) -> bool:
        return term.sort == "int" and term.op != "const" and not term.uses(variables)

    args = [term for term in subterms(guard, body, stop=outside) if outside(term)]
    slots = [*_slots("bound", len(variables)), *_slots("outer", len(args))]
    changes = dict(zip([*variables, *args], slots, strict=True))
    template = Template(len(variables), substitute(guard, changes), substitute(body, changes))
    return make(op, body.sort, args, template)


def unbind(binder: Term, at: Sequence[Term] | None = None) -> tuple[list[Term], Term, Term]:
    """A binder's variables, guard and body: for new variables, or `at` some values."""
    size, guard, body = binder.label
    values = [fresh() for _ in range(size)] if at is None else list(at)
    slots = [*_slots("bound", size), *_slots("outer", len(binder.args))]
    changes = dict(zip(slots, [*values, *binder.args], strict=True))
    return values, substitute(guard, changes), substitute(body, changes)
