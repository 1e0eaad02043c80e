"""The solvers `shift-factors`, `flows` and `feasibility`."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from tariff.solvers.network.data import NETWORK_ASSUMPTIONS, named_branches, read_network
from tariff.solvers.network.grid import Constraint, Floats, Grid
from tariff.solvers.network.impacts import (
    JOINT_ASSUMPTIONS,
    auction_model,
    counted_outages,
    outage_impacts,
    return_impacts,
)
from tariff.solvers.network.power_flow import TOLERANCE, PowerFlow
from tariff.solvers.network.rights import valid_rights
from tariff.solvers.tables import Given, Solution
from tariff_engine.support.problems import Problem, TariffError

_MOST_FACTORS = 1_000_000  # about as many rows as a spreadsheet holds
_MOST_SHOWN = 10


def shift_factors(given: Given, *, branches: Sequence[str] = (), without: Sequence[str] = ()) -> Solution:
    grid, tables = read_network(given)
    model = auction_model(grid, tables, named_branches(grid, without))
    constraints = [
        Constraint(branch, contingency)
        for branch in named_branches(grid, branches) or grid.branches
        for contingency in (None, *grid.contingencies)
        if contingency is None or branch not in grid.contingencies[contingency]
    ]
    if (size := len(constraints) * len(grid.buses)) > _MOST_FACTORS:
        cause = f"there would be {size:,} shift factors, and at most {_MOST_FACTORS:,} are written"
        raise TariffError(Problem(cause, "Choose branches with --branch, or give fewer contingencies."))
    factors = pd.DataFrame(
        {
            "constraint": np.repeat(np.array([c.name for c in constraints], dtype=object), len(grid.buses)),
            "bus": list(grid.buses) * len(constraints),
            "shift_factor": model.shift_factors(constraints).ravel(),
        }
    )
    summary = [*_described(model), f"The reference bus is {grid.buses[grid.reference]}."]
    return Solution({"shift_factors": factors}, summary, tables.warnings, places={"shift_factor": 9})


def flows(
    given: Given,
    *,
    on: date | str | None = None,
    without: Sequence[str] = (),
    binding_percent: float = 99,
    skip_islanding: bool = False,
) -> Solution:
    if not 0 < binding_percent <= 100:
        cause = f"the binding percentage {binding_percent} is out of range"
        raise TariffError(Problem(cause, "Give more than 0, and at most 100."))
    grid, tables = read_network(given, ["tccs"])
    model = auction_model(grid, tables, named_branches(grid, without))
    tccs, rights = (grid.injections(frame) for frame in valid_rights(tables, on))
    both = tccs + rights
    total, of_tccs, fixed = model.flows(both), model.flows(tccs), model.flows(np.zeros(len(grid.buses)))
    overloads = _overloads(model, both)
    impacts, skipped = outage_impacts(model, tables, both, skip_islanding)
    results = {
        "branch_flows": pd.DataFrame(
            {
                "branch": grid.branches,
                "flow_mw": total,
                "tcc_mw": of_tccs - fixed,
                "grandfathered_mw": total - of_tccs,
                "phase_shifter_mw": fixed,
            }
        ),
        "overloads": overloads,
        "outage_impacts": impacts,
        "return_impacts": return_impacts(model, tables, both, float(binding_percent) / 100),
    }
    summary, warnings = _described(model), [*tables.warnings, *_unmonitored(grid), *skipped]
    if len(outages := counted_outages(tables)):
        summary.append(
            f"Outages that overload a constraint: {impacts['outage'].nunique()} of {len(outages)}."
        )
    for outage in outages["outage"][outages["branch"].isin(model.out)]:
        warnings.append(f"the branch of the outage `{outage}` is out already, so it adds no overload")
    if len(overloads):
        warnings.append("the contracts are infeasible before any outage; impacts count only what is added")
    assumptions = NETWORK_ASSUMPTIONS | JOINT_ASSUMPTIONS
    assumptions["contracts"] = (
        "Every outage and return is studied with the same contracts, whatever its dates."
    )
    assumptions["returns"] = (
        f"A return relieves the constraints loaded to {binding_percent:g}% of their limits."
    )
    if skipped:
        assumptions["islands"] = "Not studied: " + "; ".join(skipped) + "."
    return Solution(results, summary, warnings, assumptions=assumptions)


def feasibility(given: Given, *, on: date | str | None = None, without: Sequence[str] = ()) -> Solution:
    grid, tables = read_network(given, ["tccs"])
    for cause in _unmonitored(grid):
        raise TariffError(Problem(cause, "Give `limit_mw` for the branches to be tested."))
    model = auction_model(grid, tables, named_branches(grid, without))
    tccs, rights = valid_rights(tables, on)
    overloads = _overloads(model, grid.injections(tccs) + grid.injections(rights))
    summary = [*_described(model), f"TCCs: {len(tccs):,}. Grandfathered rights: {len(rights):,}."]
    if overloads.empty:
        summary.append("Feasible: no constraint is overloaded.")
    else:
        summary.append(f"INFEASIBLE. Overloaded constraints: {len(overloads):,}. The worst:")
        for name, flow, limit, excess in overloads.head(_MOST_SHOWN).to_numpy():
            summary.append(f"  {name}: {flow:,.3f} MW, which is {excess:,.3f} over its limit of {limit:,.3f}")
    return Solution({"overloads": overloads}, summary, tables.warnings, passed=overloads.empty)


def _overloads(model: PowerFlow, injections: Floats) -> pd.DataFrame:
    """The worst first."""
    rows = [
        (constraint.name, flow, limit, flow - limit)
        for constraint, flow in model.overloads(injections, TOLERANCE).items()
        for limit in [model.grid.limit(constraint)]
    ]
    rows.sort(key=lambda row: (-round(row[3], 6), row[0]))
    return pd.DataFrame(rows, columns=["constraint", "flow_mw", "limit_mw", "excess_mw"])


def _unmonitored(grid: Grid) -> list[str]:
    limits = np.concatenate([grid.limits(case) for case in (None, *list(grid.contingencies)[:1])])
    return [] if np.isfinite(limits).any() else ["no branch has a limit, so nothing can be overloaded"]


def _described(model: PowerFlow) -> list[str]:
    grid = model.grid
    branches = f"Branches: {len(grid.branches):,}, with {len(model.out):,} out."
    return [f"Buses: {len(grid.buses):,}. {branches} Contingencies: {len(grid.contingencies):,}."]
