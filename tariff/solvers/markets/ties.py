"""Parallel lines at their limits share a shadow price, so that their names decide nothing."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tariff.solvers.markets.optimum import Optimum
from tariff.solvers.network.grid import Constraint
from tariff.solvers.network.power_flow import PowerFlow

_AT_LIMIT = 1e-6  # MW
_ALIKE = 1e-9


def share_shadow_prices(flow: PowerFlow, optimum: Optimum) -> Optimum:
    """Each of the tied constraints makes an equal part of the same nodal prices."""
    cases = {constraint.contingency for constraint in optimum.shadow_prices}
    if not cases:
        return optimum
    loaded = flow.overloads(optimum.injections, -_AT_LIMIT, flow.grid.contingencies.keys() - cases)
    full = list(dict.fromkeys([*optimum.shadow_prices, *(c for c in loaded if c.contingency in cases)]))
    if len(full) == 1:
        return optimum
    factors = flow.shift_factors(full)
    shared: dict[Constraint, float] = {}
    for own, (binding, price) in zip(factors, optimum.shadow_prices.items(), strict=False):
        sizes = factors @ own / (own @ own)
        parallel = (sizes > _ALIKE) & (np.abs(factors - np.outer(sizes, own)).max(axis=1) < _ALIKE)
        tied = [at for at in np.flatnonzero(parallel).tolist() if full[at].contingency == binding.contingency]
        for at in tied:
            shared[full[at]] = shared.get(full[at], 0) + price / float(len(tied) * sizes[at])
    return replace(optimum, shadow_prices={c: shared[c] for c in sorted(shared, key=lambda c: c.name)})
