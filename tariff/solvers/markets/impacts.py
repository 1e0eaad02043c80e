"""What outages and returns do to the flow of outstanding rights on the constraints that bind in a market."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from tariff.solvers.markets.day_ahead import Conditions
from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.impacts import added_overloads, joint_causes, positive, with_out
from tariff.solvers.network.power_flow import Islands, PowerFlow

Impact = tuple[str, str, float]  # the outage or facility, the constraint, and the MW


def reliefs(
    before: PowerFlow, after: PowerFlow, constraints: Sequence[Constraint], rights: Floats
) -> dict[str, float]:
    """A branch that comes back had no flow to be relieved of: on its own limits, it gives the room left."""
    were = before.constraint_flows(constraints, rights)
    for at, constraint in enumerate(constraints):
        if constraint.branch in before.out - after.out:
            were[at] = before.grid.limit(constraint)
    return positive(constraints, were - after.constraint_flows(constraints, rights))


@dataclass(frozen=True)
class Effects:
    """MW by constraint name."""

    together: dict[str, float]
    alone: dict[str, dict[str, float]]  # by branch; 0 where it acts only with others


@dataclass(frozen=True, eq=False)
class Changes:
    """From the twin's grid to the auction's: first the returns, then the outages."""

    before: PowerFlow
    after: PowerFlow

    @cached_property
    def _restored(self) -> PowerFlow:
        return PowerFlow(self.before.grid, self.before.out & self.after.out)

    def outages(self, binding: Sequence[Constraint], rights: Floats, limits: Floats) -> Effects:
        """With the returns in service, so that an outage answers for overloading a branch that came back."""
        start, end = self._restored, self.after
        together = added_overloads(start, end, binding, rights, limits)
        alone = {}
        for branch in end.out - start.out:
            first, others = _toggled(start, branch), _toggled(end, branch)
            pushed = reliefs(first, start, binding, rights) | reliefs(end, others, binding, rights)
            shared = dict.fromkeys((name for name in together if name in pushed), 0.0)
            alone[branch] = shared | added_overloads(start, first, binding, rights, limits)
        return Effects(together, alone)

    def returns(self, binding: Sequence[Constraint], rights: Floats) -> Effects:
        """`rights` are those that the twin sells: capability that was free anyway is not a return's doing."""
        start, end = self.before, self._restored
        together = reliefs(start, end, binding, rights)
        alone = {}
        for branch in start.out - end.out:
            eased = reliefs(_toggled(end, branch), end, binding, rights)
            shared = dict.fromkeys((name for name in together if name in eased), 0.0)
            alone[branch] = shared | reliefs(start, _toggled(start, branch), binding, rights)
        return Effects(together, alone)


def _toggled(flow: PowerFlow, branch: str) -> PowerFlow:
    return PowerFlow(flow.grid, flow.out ^ {branch})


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
    limits = before.grid.limits_of(binding)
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
    return list(positive(binding, were - now.flow.constraint_flows(binding, rights)))
