"""The day-ahead market's results, as the congestion rulebooks read them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

import numpy as np
import pandas as pd

from tariff.inputs import Data
from tariff.solvers.markets.day_ahead import Conditions, Hour, Topologies, clear_hours, topologies
from tariff.solvers.markets.impacts import added_overloads, reliefs
from tariff.solvers.markets.rights import injections_in
from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.impacts import counted_outages
from tariff.solvers.network.reading import read_network
from tariff.solvers.tables import PLACES, Solution

_COLUMNS = {
    "day_ahead_prices": ["location", "hour", "lbmp", "losses", "posted_congestion"],
    "energy_schedules": ["schedule", "hour", "location", "withdrawal_mwh", "injection_mwh"],
    "constraint_hours": [
        "constraint",
        "hour",
        "shadow_price",
        "tcc_flow",
        "grandfathered_flow",
        "scheduled_flow",
    ],
    "outage_impacts": ["outage", "constraint", "overload_mw"],
    "return_impacts": ["facility", "constraint", "relief_mw"],
}
Row = tuple[object, ...]
Impact = tuple[tuple[str, str, str], float]  # the table, facility and constraint, and the MW


def dispatch(data: Data) -> Solution:
    """Meet each hour's load at least offered cost, within the limits before and after each contingency."""
    grid, tables = read_network(data, ["offers", "loads"])
    rows: dict[str, list[Row]] = {name: [] for name in _COLUMNS}
    impacts: dict[tuple[str, str, str], float] = {}
    without, counted = topologies(grid), set(counted_outages(tables)["outage"])
    tccs_on = lru_cache(maxsize=1)(lambda day: injections_in(grid, [tables["tccs"]], day, day))
    hours, congested, cost = 0, 0, 0.0
    for conditions, alike in groupby(clear_hours(grid, tables), lambda hour: hour.conditions):
        tccs = tccs_on(conditions.day)
        bound: set[Constraint] = set()
        for hour in alike:
            rows["day_ahead_prices"] += _prices(hour)
            rows["energy_schedules"] += _schedules(hour)
            rows["constraint_hours"] += _constraints(hour, tccs)
            bound.update(hour.optimum.shadow_prices)
            hours, congested = hours + 1, congested + bool(hour.optimum.shadow_prices)
            cost += hour.optimum.mw @ conditions.blocks.cost
        # The tables have no time, so where the rights change during an outage its largest impact stands.
        for key, mw in _impacts(conditions, counted, without, list(bound), tccs + conditions.grandfathered):
            impacts[key] = max(mw, impacts.get(key, 0))
    for (table, *names), mw in sorted(impacts.items()):
        rows[table].append((*names, mw))
    summary = [f"Hours: {hours:,}, of which congested: {congested:,}", f"Offered cost: {cost:,.2f} USD"]
    warnings = list(tables.warnings)
    if tables["tccs"].empty:
        warnings.append("no `tccs` were given, so `tcc_flow` and the impacts count none")
    return Solution(
        {name: pd.DataFrame(rows[name], columns=_COLUMNS[name]) for name in rows}, summary, warnings
    )


def _prices(hour: Hour) -> Iterator[Row]:
    # Rounded apart, so that the written LBMP less its congestion is the same at every bus.
    energy, parts = round(hour.optimum.energy_price, PLACES), hour.optimum.congestion.round(PLACES)
    for bus, congestion in zip(hour.conditions.flow.grid.buses, parts.tolist(), strict=True):
        yield bus, hour.start, energy + congestion, 0.0, -congestion


def _schedules(hour: Hour) -> Iterator[Row]:
    for (offer, bus), mw in zip(hour.conditions.offers, hour.optimum.mw.tolist(), strict=True):
        yield f"offer {offer}", hour.start, bus, 0.0, max(mw, 0.0)
    for bus, mw in hour.loads.items():
        yield f"load {bus}", hour.start, bus, max(mw, 0.0), max(-mw, 0.0)


def _constraints(hour: Hour, tccs: Floats) -> Iterator[Row]:
    flow, binding = hour.conditions.flow, list(hour.optimum.shadow_prices)
    if not binding:
        return
    # The phase shifters' own flow is counted once on each side: with the TCCs, and with the schedules.
    contracted = flow.constraint_flows(binding, tccs)
    grandfathered = flow.constraint_flows(binding, tccs + hour.conditions.grandfathered) - contracted
    scheduled = flow.constraint_flows(binding, hour.optimum.injections)
    for constraint, *flows in zip(binding, contracted, grandfathered, scheduled, strict=True):
        yield constraint.name, hour.start, -hour.optimum.shadow_prices[constraint], *flows


def _impacts(
    now: Conditions, counted: set[str], without: Topologies, binding: list[Constraint], rights: Floats
) -> Iterator[Impact]:
    if not binding:
        return
    model, before = now.auction_model, without(now.auction_model)
    limits = np.array([before.grid.limit(constraint) for constraint in binding])
    lost: dict[str, set[str]] = {}
    for outage, whole, branch in now.outages[["outage", "duplicate_of", "branch"]].to_numpy():
        if branch and (whole or outage) in counted:  # an outage stands for its duplicates too
            lost.setdefault(whole or outage, set()).add(branch)
    for outage, branches in lost.items():
        for name, mw in added_overloads(before, without(model | branches), binding, rights, limits).items():
            yield ("outage_impacts", outage, name), mw
    for facility, branch in now.returns[["facility", "branch"]].to_numpy():
        for name, mw in reliefs(before, without(model - {branch}), binding, rights).items():
            yield ("return_impacts", facility, name), mw
