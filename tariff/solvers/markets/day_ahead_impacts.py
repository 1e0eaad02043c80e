"""The table of outages and returns to the constraints that bind while they last."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

import numpy as np

from tariff.solvers.markets.day_ahead import Conditions
from tariff.solvers.markets.impacts import added_overloads, reliefs
from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.joint_effects import joint_causes, with_out
from tariff.solvers.network.power_flow import TOLERANCE, Islands

Impact = tuple[str, str, float]  # the outage or facility, the constraint, and the MW


def outage_impacts(
    now: Conditions, counted: Container[str], binding: Sequence[Constraint], rights: Floats
) -> Iterator[Impact]:
    lost: dict[str, set[str]] = {}
    for outage, whole, branch in now.outages[["outage", "duplicate_of", "branch"]].to_numpy():
        if branch and (whole or outage) in counted:  # an outage stands for its duplicates too
            lost.setdefault(whole or outage, set()).add(branch)
    if not lost:
        return
    before = with_out(now.flow, now.auction_model - set(now.returns["branch"]))
    limits = np.array([before.grid.limit(constraint) for constraint in binding])
    mapped = set()
    for outage, branches in lost.items():
        alone = with_out(before, before.out | branches)
        for name, mw in added_overloads(before, alone, binding, rights, limits).items():
            mapped.add(name)
            yield outage, name, mw
    for outage, name in joint_causes(before, lost, [c for c in binding if c.name not in mapped], rights):
        yield outage, name, 0.0


def return_impacts(now: Conditions, binding: Sequence[Constraint], rights: Floats) -> Iterator[Impact]:
    """One that relieves a constraint only on that hour's grid maps to it with a relief of 0."""
    if now.returns.empty:
        return
    model = with_out(now.flow, now.auction_model)
    for facility, branch in now.returns[["facility", "branch"]].to_numpy():
        alone = reliefs(model, with_out(model, model.out - {branch}), binding, rights)
        rest = [constraint for constraint in binding if constraint.name not in alone]
        for name, mw in (dict.fromkeys(_relieved_now(now, branch, rest, rights), 0.0) | alone).items():
            yield facility, name, mw


def _relieved_now(now: Conditions, branch: str, binding: Sequence[Constraint], rights: Floats) -> list[str]:
    if not binding:
        return []
    try:
        were = with_out(now.flow, now.flow.out | {branch}).constraint_flows(binding, rights)
    except Islands:  # without the return there are no flows to compare
        return []
    relief = were - now.flow.constraint_flows(binding, rights)
    return [constraint.name for constraint, mw in zip(binding, relief, strict=True) if mw > TOLERANCE]
