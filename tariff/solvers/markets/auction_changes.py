"""What an auction's outages and returns to service do to its binding constraints, together and alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tariff.solvers.markets.impacts import added_overloads, reliefs
from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.power_flow import PowerFlow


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
