"""What one outage or return, by itself, does to the flow of outstanding rights on binding constraints."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.power_flow import TOLERANCE, PowerFlow


def added_overloads(
    before: PowerFlow, after: PowerFlow, constraints: Sequence[Constraint], rights: Floats, limits: Floats
) -> dict[str, float]:
    """An overload that was there before the outage is not of its making."""
    allowed = np.maximum(limits, before.constraint_flows(constraints, rights))
    return _positive(constraints, after.constraint_flows(constraints, rights) - allowed)


def reliefs(
    before: PowerFlow, after: PowerFlow, constraints: Sequence[Constraint], rights: Floats
) -> dict[str, float]:
    """A branch that comes back had no flow to be relieved of: on its own limits, it gives the room left."""
    were = before.constraint_flows(constraints, rights)
    for at, constraint in enumerate(constraints):
        if constraint.branch in before.out - after.out:
            were[at] = before.grid.limit(constraint)
    return _positive(constraints, were - after.constraint_flows(constraints, rights))


def _positive(constraints: Sequence[Constraint], impacts: Floats) -> dict[str, float]:
    return {c.name: float(mw) for c, mw in zip(constraints, impacts, strict=True) if mw > TOLERANCE}
