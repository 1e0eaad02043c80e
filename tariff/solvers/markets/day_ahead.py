"""The day-ahead market, an hour at a time, on the grid that each hour's outages leave."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

import numpy as np
import pandas as pd

from tariff.solvers.markets.optimum import Blocks, Infeasible, Optimum, optimise
from tariff.solvers.network.grid import Floats, Grid
from tariff.solvers.network.impacts import HOUR, counted_outages
from tariff.solvers.network.power_flow import PowerFlow
from tariff.solvers.network.rights import injections_in
from tariff.solvers.tables import Tables, problem_at
from tariff_engine.support.problems import Problem, TariffError, raise_if_any


@dataclass(frozen=True, eq=False)
class Conditions:
    """All but the load. Neighbouring hours mostly share them."""

    day: date
    offers: list[tuple[str, str]]  # the name and bus of each of `blocks`
    blocks: Blocks
    outages: pd.DataFrame
    returns: pd.DataFrame
    auction_model: frozenset[str]  # the branches that the auction had out
    flow: PowerFlow
    grandfathered: Floats
    skipped: list[str]  # the contingencies that `flow` leaves out, since they cut buses off


@dataclass(frozen=True, eq=False)
class Hour:
    start: str
    conditions: Conditions
    loads: dict[str, float]
    optimum: Optimum

    @property
    def rent(self) -> float:
        """Schedules under grandfathered rights pay none."""
        return float(self.optimum.congestion @ (self.conditions.grandfathered - self.optimum.injections))


def clear_hours(grid: Grid, tables: Tables, skip_islanding: bool = False) -> Iterator[Hour]:
    if tables["loads"].empty:
        raise TariffError(Problem("`loads` has no rows", "Give a row for each bus and hour with demand."))
    raise_if_any(_outages_of_nothing(tables))
    by_hour: dict[pd.Timestamp, dict[str, float]] = {}
    for bus, hour, mw in tables["loads"][["bus", "hour", "mw"]].to_numpy():
        by_hour.setdefault(hour, {})[bus] = mw
    conditions_in = _timetable(grid, tables, skip_islanding)
    for hour, loads in sorted(by_hour.items()):
        start, conditions = hour.isoformat(), conditions_in(hour)
        _require_supply(start, conditions.blocks, sum(loads.values()))
        fixed = conditions.grandfathered.copy()
        fixed[grid.bus_places(loads)] -= list(loads.values())
        cause = f"no dispatch meets the load of {start} within the network's limits"
        failure = Problem(cause, "Add offers beyond these constraints, or check the limits and outages.")
        yield Hour(start, conditions, loads, optimise(conditions.flow, conditions.blocks, fixed, failure))


def _timetable(grid: Grid, tables: Tables, skip_islanding: bool) -> Callable[[pd.Timestamp], Conditions]:
    """A row applies to any hour that it overlaps, as nyiso/make-whole counts it. A blank time is open."""
    spells = [tables[name] for name in ("offers", "outages", "returns_to_service")]
    spans = [(_seconds(rows["start"], -np.inf), _seconds(rows["end"], np.inf)) for rows in spells]
    whole = replace(grid, out_of_service=frozenset())
    without = lru_cache(maxsize=4)(lambda out: PowerFlow(whole, out))  # with exactly these branches out

    @lru_cache(maxsize=1)
    def conditions(day: date, *active: tuple[int, ...]) -> Conditions:
        offers, outages, returns = (rows.iloc[list(at)] for rows, at in zip(spells, active, strict=True))
        foreseen, back = outages["in_auction_model"].eq(True), frozenset(returns["branch"])
        model = grid.out_of_service.union(outages["branch"][foreseen].dropna(), back)
        flow = without((model - back).union(outages["branch"][~foreseen].dropna()))
        split = [name for name in grid.contingencies if skip_islanding and flow.splits(name)]
        skipped = [name for name in split if not without(model).splits(name)]
        flow = flow.without_contingencies(skipped)
        least, most = offers["min_mw"].fillna(0).to_numpy(float), offers["mw"].to_numpy(float)
        blocks = Blocks(grid.at_buses(offers["bus"]), offers["price"].to_numpy(float), least, most)
        names = list(zip(offers["offer"], offers["bus"], strict=True))
        grandfathered = injections_in(grid, [tables["grandfathered_rights"]], day, day)
        return Conditions(day, names, blocks, outages, returns, model, flow, grandfathered, skipped)

    def conditions_in(hour: pd.Timestamp) -> Conditions:
        now = hour.timestamp()
        active = (np.flatnonzero((starts < now + HOUR) & (ends > now)) for starts, ends in spans)
        return conditions(hour.date(), *map(tuple, active))

    return conditions_in


def _seconds(times: Iterable[pd.Timestamp | None], blank: float) -> Floats:
    return np.array([blank if time is None else time.timestamp() for time in times])


def _outages_of_nothing(tables: Tables) -> Iterator[Problem]:
    with_branch = tables["outages"].dropna(subset="branch")
    known = {*with_branch["outage"], *with_branch["duplicate_of"]}
    for label, name in counted_outages(tables)["outage"].items():
        if name not in known:
            yield problem_at(label, f"the outage `{name}` names no branch", "Fill in `branch`.")


def _require_supply(hour: str, offers: Blocks, load: float) -> None:
    least, most = offers.least.sum(), offers.most.sum()
    subject = f"the load of {hour} is {load:,.10g} MW"
    if round(load - most, 7) > 0:
        raise Infeasible(
            Problem(f"{subject}, but only {most:,.10g} MW is offered", "Add offers, or check the loads.")
        )
    if round(least - load, 7) > 0:
        raise Infeasible(
            Problem(f"{subject}, but {least:,.10g} MW must run", "Lower `min_mw`, or check the loads.")
        )
