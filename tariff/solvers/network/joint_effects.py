"""Outages that overload a constraint only together. A sole owner still answers for it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.power_flow import TOLERANCE, PowerFlow

# On a meshed grid nearly every outage moves nearly every flow a little.
_LEAST_PART = 0.01

JOINT_ASSUMPTIONS = {
    "outages and returns": "An outage's overload is measured with the returns of the same hours in service.",
    "earlier overloads": "An overload that was there before an outage is not counted as its own.",
    "joint overloads": "Where outages overload a constraint together and none does alone, each that adds "
    f"{_LEAST_PART:.0%} of their flow on it, alone or on top of the others, maps with an overload of 0.",
    "changing impacts": "Where an impact changes during an outage or return, its largest value stands.",
}


def with_out(model: PowerFlow, out: Collection[str]) -> PowerFlow:
    """The same network, with exactly these branches out."""
    return PowerFlow(replace(model.grid, out_of_service=frozenset()), out)


def joint_causes(
    before: PowerFlow, lost: Mapping[str, Collection[str]], constraints: Sequence[Constraint], rights: Floats
) -> Iterator[tuple[str, str]]:
    """Each outage and constraint, where the outage has a part in the overload that all of `lost` add."""
    if len(lost) < 2 or not constraints:
        return

    def flows(*outages: str) -> Floats:
        out = before.out.union(*(lost[outage] for outage in outages))
        return with_out(before, out).constraint_flows(constraints, rights)

    none, every = before.constraint_flows(constraints, rights), flows(*lost)
    overloaded = every - np.maximum(none, [before.grid.limit(c) for c in constraints]) > TOLERANCE
    for outage in lost if overloaded.any() else ():
        added = np.maximum(flows(outage) - none, every - flows(*(lost.keys() - {outage})))
        for at in np.flatnonzero(overloaded & (added >= _LEAST_PART * (every - none))).tolist():
            yield outage, constraints[at].name
