"""The day-ahead market's results, as the congestion rulebooks read them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

import numpy as np
import pandas as pd

from tariff.solvers.markets.day_ahead import Conditions, Hour, clear_hours
from tariff.solvers.markets.impacts import outage_impacts, return_impacts
from tariff.solvers.markets.optimum import share_shadow_prices
from tariff.solvers.network.data import NETWORK_ASSUMPTIONS, read_network
from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.impacts import JOINT_ASSUMPTIONS, counted_outages
from tariff.solvers.network.rights import injections_in
from tariff.solvers.tables import PLACES, Given, Solution
from tariff_engine.support.phrases import counted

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
        "phase_shifter_flow",
    ],
    "outage_impacts": ["outage", "constraint", "overload_mw"],
    "return_impacts": ["facility", "constraint", "relief_mw"],
    "dispatch_hours": ["solved_hour", "binding_rows"],
    "dispatch_spells": ["spell_kind", "spell", "solved_hour", "solved_branch", "mapped_rows", "mapped_mw"],
}
_ASSUMPTIONS = {
    "hours": "Each hour is dispatched by itself at least offered cost, with no ramps, start-ups or reserves.",
    "grandfathered rights": "Grandfathered rights are scheduled in full, and pay no congestion.",
    "ties": "Offers alike in place and price share pro rata, and parallel lines at their limits share a "
    "shadow price equally. The optimiser settles any other tie.",
    "returns": "A return's relief is measured on the auction's grid; on its own branch it is the room that "
    "the rights leave. One that relieves a constraint only on the hour's grid maps to it with a relief of 0.",
}
Row = tuple[object, ...]
Spell = tuple[str, str]  # "outage" or "return", and its name


def dispatch(given: Given, *, skip_islanding: bool = False) -> Solution:
    """Meet each hour's load at least offered cost, within the limits before and after each contingency."""
    grid, tables = read_network(given, ["offers", "loads"])
    rows: dict[str, list[Row]] = {name: [] for name in _COLUMNS}
    impacts: dict[Spell, dict[str, float]] = {}
    solved: list[tuple[dict[Spell, str | None], str, list[str]]] = []
    chargeable, skipped = set(counted_outages(tables)["outage"]), Counter[str]()
    tccs_on = lru_cache(maxsize=1)(lambda day: injections_in(grid, [tables["tccs"]], day, day))
    cost = 0.0
    for now, alike in groupby(clear_hours(grid, tables, skip_islanding), lambda hour: hour.conditions):
        tccs, spells = tccs_on(now.day), _spells(now, chargeable)
        bound: set[Constraint] = set()
        for cleared in alike:
            hour = replace(cleared, optimum=share_shadow_prices(now.flow, cleared.optimum))
            rows["day_ahead_prices"] += _prices(hour)
            rows["energy_schedules"] += _schedules(hour)
            rows["constraint_hours"] += _constraints(hour, tccs)
            solved.append(
                (spells, hour.start, [constraint.name for constraint in hour.optimum.shadow_prices])
            )
            bound.update(hour.optimum.shadow_prices)
            skipped.update(now.skipped)
            cost += hour.optimum.mw @ now.blocks.cost
        for spell, name, mw in _impacts(now, chargeable, list(bound), tccs + now.grandfathered):
            # The tables have no time, so where an impact changes its largest value stands.
            mapped = impacts.setdefault(spell, {})
            mapped[name] = max(round(mw, PLACES), mapped.get(name, 0.0))
    for (kind, name), mapped in sorted(impacts.items()):
        rows[f"{kind}_impacts"] += [(name, *impact) for impact in sorted(mapped.items())]
    for spells, start, binding in solved:
        rows["dispatch_hours"].append((start, len(binding)))
        rows["dispatch_spells"] += _solved_spells(spells, start, binding, impacts)
    frames = {name: pd.DataFrame(rows[name], columns=_COLUMNS[name]) for name in rows}
    if not frames["constraint_hours"]["phase_shifter_flow"].round(PLACES).any():
        del frames["constraint_hours"]["phase_shifter_flow"]
    congested = sum(bool(binding) for *_, binding in solved)
    summary = [f"Hours: {len(solved):,}, of which congested: {congested:,}", f"Offered cost: {cost:,.2f} USD"]
    islands = [
        f"`{name}` cuts buses off in {counted(n, 'hour')}, and is skipped" for name, n in skipped.items()
    ]
    warnings = [*tables.warnings, *islands]
    if tables["tccs"].empty:
        warnings.append("no `tccs` were given, so `tcc_flow` and the impacts count none")
    assumptions = NETWORK_ASSUMPTIONS | _ASSUMPTIONS | JOINT_ASSUMPTIONS
    if islands:
        assumptions["islands"] = "Not studied: " + "; ".join(islands) + "."
    return Solution(frames, summary, warnings, assumptions=assumptions)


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
    shifted = flow.constraint_flows(binding, np.zeros(len(tccs)))
    for constraint, *flows in zip(binding, contracted, grandfathered, scheduled, shifted, strict=True):
        yield constraint.name, hour.start, -hour.optimum.shadow_prices[constraint], *flows


def _impacts(
    now: Conditions, chargeable: Container[str], binding: list[Constraint], rights: Floats
) -> Iterator[tuple[Spell, str, float]]:
    if binding:
        for outage, name, mw in outage_impacts(now, chargeable, binding, rights):
            yield ("outage", outage), name, mw
        for facility, name, mw in return_impacts(now, binding, rights):
            yield ("return", facility), name, mw


def _spells(now: Conditions, chargeable: Container[str]) -> dict[Spell, str | None]:
    """The branch of each outage that counts, and of each return."""
    outages, returns = now.outages[["outage", "branch"]], now.returns[["facility", "branch"]]
    spells = {("outage", name): branch for name, branch in outages.to_numpy() if name in chargeable}
    return spells | {("return", name): branch for name, branch in returns.to_numpy()}


def _solved_spells(
    spells: Mapping[Spell, str | None],
    hour: str,
    binding: list[str],
    impacts: Mapping[Spell, dict[str, float]],
) -> Iterator[Row]:
    """What the hour was solved with, for a run to compare with the tables that it is given."""
    for spell, branch in spells.items():
        mapped = [impacts[spell][name] for name in binding if name in impacts.get(spell, ())]
        yield *spell, hour, branch, len(mapped), float(sum(mapped))
