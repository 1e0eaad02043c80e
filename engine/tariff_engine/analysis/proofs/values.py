"""The language's values when the data is unknown, and its functions of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any, TypeVar

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.terms import HALF, ONE, ZERO, Number, Truth
from tariff_engine.values.rounding import Direction, Mode
from tariff_engine.values.types import Kind

Key = tuple[int, ...]
Choice = dict[int, Truth]  # text or a time: each value that it may have, and when. At most one holds
Unknown = Any  # a `Number`, a `Truth` or a `Choice`, as its type says
K = TypeVar("K")
_COMPARISONS = {"==": operator.eq, "<": operator.lt}


def known(value: Fraction | int, kind: Kind) -> Unknown:
    if kind == "number":
        return Fraction(value)
    return bool(value) if kind == "boolean" else {int(value): True}


def gathered(pairs: Iterable[tuple[K, Truth]]) -> dict[K, Truth]:
    """Each value once, with any of its conditions."""
    conditions: dict[K, list[Truth]] = {}
    for value, condition in pairs:
        if condition is not False:
            conditions.setdefault(value, []).append(condition)
    return {value: t.either(*each) for value, each in conditions.items()}


def combinations(values: Sequence[Unknown]) -> Iterator[tuple[Key, Truth]]:
    """The keys that some values may form, and when."""
    choices = [each if isinstance(each, dict) else {0: t.negated(each), 1: each} for each in values]
    for pairs in product(*(choice.items() for choice in choices)):
        if (condition := t.both(*(when for _, when in pairs))) is not False:
            yield tuple(value for value, _ in pairs), condition


def merged(kind: Kind, branches: Sequence[tuple[Truth, Unknown]]) -> Unknown:
    """The value of the one branch that holds. If none does, the value is of no account."""
    branches = [branch for branch in branches if branch[0] is not False]
    if not branches:
        return known(0, kind) if kind in ("number", "boolean") else {}
    if len(branches) == 1:
        return branches[0][1]
    if kind == "boolean":
        return t.either(*(t.both(*branch) for branch in branches))
    if kind == "number":
        number = branches[-1][1]
        for condition, value in branches[-2::-1]:
            number = t.pick(condition, value, number)
        return number
    return gathered(
        (value, t.both(condition, when)) for condition, choice in branches for value, when in choice.items()
    )


def compared(sign: str, kind: Kind, left: Unknown, right: Unknown) -> Truth:
    if sign in ("!=", ">=", "<="):
        return t.negated(compared({"!=": "==", ">=": "<", "<=": ">"}[sign], kind, left, right))
    if sign == ">":
        return compared("<", kind, right, left)
    if kind == "number":
        return t.equal(left, right) if sign == "==" else t.below(left, right)
    test = _COMPARISONS[sign]
    return t.either(*(when for pair, when in combinations([left, right]) if test(*pair)))


def extreme(name: str, kind: Kind, candidates: Sequence[tuple[Truth, Unknown]]) -> Unknown:
    """The least or greatest of the candidates that are there."""
    seen: Truth = False
    best = merged(kind, [])
    for there, value in candidates:
        better = compared("<" if name == "min" else ">", kind, value, best)
        takes = t.both(there, t.implies(seen, better))
        best, seen = merged(kind, [(takes, value), (t.negated(takes), best)]), t.either(seen, there)
    return best


def total(rows: Iterable[tuple[Truth, Number]]) -> Number:
    """The sum of those that are there."""
    return t.plus(*(t.pick(there, number, ZERO) for there, number in rows))


def signed(number: Number, like: Number) -> Number:
    """Negated if `like` is negative."""
    return t.pick(t.below(like, ZERO), t.minus(ZERO, number), number)


def to_whole(number: Number, mode: Mode) -> Number:
    def toward(direction: Direction) -> Number:
        if direction == "even":
            raised = t.plus(number, HALF)
            up = t.floor(raised)
            odd = t.negated(is_whole(t.times(up, HALF)))
            return t.pick(t.both(is_whole(raised), odd), t.minus(up, ONE), up)
        shift = HALF if mode.nearest else ZERO
        if (direction == "up") == mode.nearest:
            return t.floor(t.plus(number, shift))
        return t.minus(ZERO, t.floor(t.minus(shift, number)))

    return t.pick(t.below(number, ZERO), toward(mode.negative), toward(mode.positive))


@dataclass(frozen=True)
class Algebra:
    """For a built-in function's solver form."""

    kind: Kind
    times, over, nearest_root = staticmethod(t.times), staticmethod(t.over), staticmethod(t.nearest_root)

    def negative(self, number: Number) -> Number:
        return t.minus(ZERO, number)

    def extreme(self, name: str, values: Sequence[Unknown]) -> Unknown:
        return extreme(name, self.kind, [(True, each) for each in values])

    def rounded(self, number: Number, step: Number, mode: Mode) -> Number:
        return t.times(to_whole(t.over(number, step), mode), step)


def is_whole(number: Number) -> Truth:
    return t.equal(number, t.floor(number))


def apportioned(
    amount: Number, peers: Sequence[tuple[Truth, Number]], tick: Callable[[], None]
) -> list[Number]:
    """Whole shares of `amount` by weight, among the peers that are there; ties go to the earlier."""
    weights = [t.pick(there, weight, ZERO) for there, weight in peers]
    size, all_weight = signed(amount, amount), t.plus(*weights)
    quotas = [t.times(size, t.over(weight, all_weight)) for weight in weights]
    floors = [t.floor(quota) for quota in quotas]
    rests = list(map(t.minus, quotas, floors))
    spare, shares = t.minus(size, t.plus(*floors)), []
    for at, rest in enumerate(rests):
        tick()
        ahead = [t.negated(t.below(other, rest)) for other in rests[:at]]
        ahead += [False, *(t.below(rest, other) for other in rests[at + 1 :])]
        rank = total((t.both(there, first), ONE) for (there, _), first in zip(peers, ahead, strict=True))
        shares.append(signed(t.plus(floors[at], t.pick(t.below(rank, spare), ONE, ZERO)), amount))
    return shares
