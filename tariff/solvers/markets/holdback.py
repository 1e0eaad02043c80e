"""Three ways to keep capability out of the auctions, compared on one day-ahead market."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tariff.solvers.markets.clearing import CLEARING_ASSUMPTIONS, hold_auctions, overloads_left
from tariff.solvers.markets.day_ahead import clear_hours
from tariff.solvers.markets.optimum import Infeasible
from tariff.solvers.markets.rounds import Auction, read_auctions
from tariff.solvers.network.data import NETWORK_ASSUMPTIONS, named_branches, read_network
from tariff.solvers.network.grid import Grid
from tariff.solvers.network.rights import injections_in
from tariff.solvers.tables import Given, Solution
from tariff_engine.support.problems import Problem, TariffError

_MONEY = ["auction_revenue", "congestion_rent", "tcc_payments", "shortfall", "surplus"]


@dataclass(frozen=True, eq=False)
class _Method:
    name: str
    grid: Grid
    auctions: Sequence[Auction]
    sold: float = 1  # the part of each award that is really sold


def holdback(
    given: Given, *, withhold_percent: float = 10, derate_percent: float = 10, model_out: Sequence[str] = ()
) -> Solution:
    """Hold the auctions under each method, and pay the TCCs that result from the day-ahead rents."""
    grid, tables = read_network(given, ["rounds", "bids", "offers", "loads"])
    out = named_branches(grid, model_out)
    methods = list(_methods(grid, read_auctions(tables), withhold_percent, derate_percent, out))
    # TCCs are financial, so the dispatch is the same whatever was sold.
    hours = [(hour.conditions.day, hour.optimum.congestion, hour.rent) for hour in clear_hours(grid, tables)]
    rents = np.array([rent for _, _, rent in hours])
    rows: list[dict[str, object]] = []
    summary, warnings = [], list(tables.warnings)
    for method in methods:
        try:
            results, sold = hold_auctions(method.grid, tables, method.auctions)
        except Infeasible as error:
            if method is methods[0]:
                raise
            rows.append({"method": method.name, "feasible": False})
            summary.append(f"{method.name}: infeasible")
            warnings += [f"{method.name}: {'; '.join([p.cause, *p.notes])}" for p in error.problems]
            continue
        warnings += [f"{method.name}: {left}" for rounds in results for left in overloads_left(rounds[-1])]
        sold = sold.assign(mw=sold["mw"] * method.sold)
        days = {day for day, _, _ in hours}
        tccs = {day: injections_in(grid, [tables["tccs"], sold], day, day) for day in days}
        paid = np.array([-congestion @ tccs[day] for day, congestion, _ in hours])
        revenue = method.sold * sum(cleared.revenue for rounds in results for cleared in rounds)
        shortfall, surplus = (paid - rents).clip(0).sum(), (rents - paid).clip(0).sum()
        money = dict(zip(_MONEY, (revenue, rents.sum(), paid.sum(), shortfall, surplus), strict=True))
        rows.append({"method": method.name, "feasible": True, "awarded_mw": float(sold["mw"].sum()), **money})
        said = f"revenue {revenue:z,.2f}, shortfall {shortfall:z,.2f}, surplus {surplus:z,.2f}"
        summary.append(f"{method.name}: {said} USD")
    assumptions = {
        **NETWORK_ASSUMPTIONS,
        **CLEARING_ASSUMPTIONS,
        "bids": "Bids and the day-ahead dispatch are the same under every method.",
        "withhold": f"Withholding keeps back {withhold_percent:g}% of the capability that is free.",
        "derate": f"Derating lowers every limit by {derate_percent:g}%.",
        **({"model out": f"The branches modelled out are {', '.join(out)}."} if out else {}),
    }
    written, places = {"holdback": pd.DataFrame(rows)}, dict.fromkeys(_MONEY, 2)
    return Solution(written, summary, warnings, places=places, assumptions=assumptions)


def _methods(
    grid: Grid, auctions: Sequence[Auction], withhold: float, derate: float, model_out: Sequence[str]
) -> Iterator[_Method]:
    yield _Method("none", grid, auctions)
    # Selling 90% of the free capability is selling all of it to bids scaled up by 1/0.9, and scaling back.
    sold = _rest(withhold, "withhold")
    scaled = [
        replace(
            auction, rounds=[replace(r, bids=r.bids.assign(mw=r.bids["mw"] / sold)) for r in auction.rounds]
        )
        for auction in auctions
    ]
    yield _Method("withhold", grid, scaled, sold)
    yield _Method("derate", grid.derated(_rest(derate, "derate")), auctions)
    if model_out:
        yield _Method("model out", grid, [replace(a, out=a.out.union(model_out)) for a in auctions])


def _rest(percent: float, verb: str) -> float:
    if not 0 <= percent < 100:
        raise TariffError(Problem(f"cannot {verb} {percent:g}%", "Give a percentage from 0 to under 100."))
    return 1 - percent / 100
