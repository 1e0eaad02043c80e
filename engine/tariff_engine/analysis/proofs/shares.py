"""Shares that are capped or rounded down, over unknown data. All amounts are in steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs import values as v
from tariff_engine.analysis.proofs.terms import ZERO, Number, Truth


def limited_shares(
    total: Number,
    peers: Sequence[tuple[Truth, Number]],
    caps: Sequence[Number] | None,
    down: bool,
    tick: Callable[[], None],
) -> tuple[list[Number], Truth, Truth]:
    """The shares; when they can be worked out; and what is then true of them, which z3 is slow to find."""
    size, weights = v.signed(total, total), [t.pick(there, weight, ZERO) for there, weight in peers]
    needs = [t.negated(t.below(weight, ZERO)) for weight in weights]
    limits: list[Number] = [ZERO] * len(peers)
    reached: list[Truth] = [False] * len(peers)
    if caps is not None:
        limits = [t.pick(there, t.floor(cap), ZERO) for (there, _), cap in zip(peers, caps, strict=True)]
        needs += [t.negated(t.below(limit, ZERO)) for limit in limits]
        reached = _reaching_caps(size, weights, limits, tick)
    at_caps = [t.pick(full, limit, ZERO) for full, limit in zip(reached, limits, strict=True)]
    free = [t.pick(full, ZERO, weight) for full, weight in zip(reached, weights, strict=True)]
    left, all_free = t.minus(size, t.plus(*at_caps)), t.plus(*free)
    needs += [t.implies(t.equal(all_free, ZERO), t.equal(left, ZERO)), down or v.is_whole(total)]
    if down:
        rest = [t.floor(t.times(left, t.over(weight, all_free))) for weight in free]
    else:
        rest = v.apportioned(left, [(True, weight) for weight in free], tick)
    sizes = [t.plus(*pair) for pair in zip(at_caps, rest, strict=True)]
    facts = [t.negated(t.below(size, t.plus(*sizes))) if down else t.equal(t.plus(*sizes), size)]
    facts += [t.negated(t.below(each, ZERO)) for each in sizes]
    if caps is not None:
        facts += [t.negated(t.below(*pair)) for pair in zip(limits, sizes, strict=True)]
    return [v.signed(each, total) for each in sizes], t.both(*needs), t.both(*facts)


def _reaching_caps(
    size: Number, weights: Sequence[Number], limits: Sequence[Number], tick: Callable[[], None]
) -> list[Truth]:
    """A row reaches its cap if the total can afford that row's cap per weight for all, up to their caps."""
    rows, reached = list(zip(weights, limits, strict=True)), []
    for weight, limit in rows:
        tick()
        pairs = ((t.times(cap, weight), t.times(limit, other)) for other, cap in rows)
        cost = t.plus(*(t.pick(t.below(*pair), *pair) for pair in pairs))
        reached.append(t.both(t.below(ZERO, weight), t.negated(t.below(t.times(size, weight), cost))))
    return reached
