"""Before a Centralized TCC Auction: ETCNL is reduced until it is feasible, then RCRRs fill what is left."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
from scipy import sparse

from tariff.inputs.arguments import as_day
from tariff.solvers.markets.optimum import Blocks, Optimum, optimise
from tariff.solvers.network.data import NETWORK_ASSUMPTIONS, read_network
from tariff.solvers.network.grid import Floats, Grid
from tariff.solvers.network.power_flow import PowerFlow
from tariff.solvers.network.rights import injections_in
from tariff.solvers.tables import Given, Solution, Tables, problem_at
from tariff_engine.support.problems import Problem, TariffError, raise_if_any, suggest
from tariff_engine.values.names import fold

Day = date | str | None


def etcnl(given: Given, *, from_day: Day = None, to_day: Day = None) -> Solution:
    """Keep the ETCNL that has the most area under its bid curves and is simultaneously feasible."""
    grid, tables = read_network(given, ["etcnl_curves"])
    reduced, _ = _reduce(PowerFlow(grid), tables, from_day, to_day)
    assumptions = _assumptions(from_day, to_day)
    return Solution({"reduced_etcnl": reduced}, [_kept(reduced)], tables.warnings, assumptions=assumptions)


def rcrr(given: Given, *, from_day: Day = None, to_day: Day = None) -> Solution:
    """Reduce the ETCNL, then find the RCRRs of most value that are simultaneously feasible with it."""
    grid, tables = read_network(given, ["rcrr_curves"])
    flow, curves = PowerFlow(grid), tables["rcrr_curves"]
    reduced, rights = _reduce(flow, tables, from_day, to_day)
    optimum = _fill(flow, curves, "zone_pair", tables["zones"], rights)
    totals = curves.assign(mw=optimum.mw).groupby("zone_pair", as_index=False)[["mw"]].sum()
    summary = [_kept(reduced), f"RCRRs: {totals['mw'].sum():,.3f} MW"]
    assumptions = _assumptions(from_day, to_day) | {
        "zone pairs": "All zone pairs are filled together, in the room that the reduced ETCNL leaves."
    }
    written = {"reduced_etcnl": reduced, "rcrr_totals": totals}
    return Solution(written, summary, tables.warnings, assumptions=assumptions)


def _assumptions(from_day: Day, to_day: Day) -> dict[str, str]:
    term = f"from {from_day or 'the earliest day'} to {to_day or 'the latest day'}"
    return {
        **NETWORK_ASSUMPTIONS,
        "bid curves": "The filing's bid curves are not at hand, so those given are taken in their place.",
        "outstanding rights": f"A right that is valid on any day {term} takes up room for the whole term.",
        "zones": "A MW at a zone is spread over its buses by their weights.",
    }


def _reduce(flow: PowerFlow, tables: Tables, from_day: Day, to_day: Day) -> tuple[pd.DataFrame, Floats]:
    """The ETCNL that remains, and the injections of all rights with it."""
    first, last = as_day(from_day, "--from") or date.min, as_day(to_day, "--to") or date.max
    if first > last:
        raise TariffError(Problem(f"the term ends on {last}, before it starts on {first}", "Swap the days."))
    curves = tables["etcnl_curves"]
    rights = injections_in(flow.grid, [tables["tccs"], tables["grandfathered_rights"]], first, last)
    optimum = _fill(flow, curves, "entry", tables["zones"], rights)
    steps = curves.assign(unreduced_mw=curves["mw"], mw=optimum.mw)
    entries = steps.groupby(["entry", "poi", "pow"], as_index=False)[["unreduced_mw", "mw"]].sum()
    return entries, optimum.injections


def _kept(reduced: pd.DataFrame) -> str:
    return f"ETCNL: {reduced['mw'].sum():,.3f} MW remains of {reduced['unreduced_mw'].sum():,.3f} MW"


def _fill(flow: PowerFlow, curves: pd.DataFrame, key: str, zones: pd.DataFrame, rights: Floats) -> Optimum:
    places, spread = _points(flow.grid, zones)
    raise_if_any(_curve_problems(curves, key, places))
    poi, pow = (np.array([places[fold(name)] for name in curves[end]], np.intp) for end in ("poi", "pow"))
    cause = "the existing TCCs and grandfathered rights overload the network, whatever is reserved"
    failure = Problem(cause, "Check them, the limits, and the term given by --from and --to.")
    return optimise(
        flow, Blocks.of_bids(sparse.csc_array(spread[:, poi] - spread[:, pow]), curves), rights, failure
    )


def _points(grid: Grid, zones: pd.DataFrame) -> tuple[dict[str, int], sparse.csc_array]:
    """Each bus and zone, with its column in a matrix that spreads one MW there over the buses."""
    places = {fold(bus): place for bus, place in grid.bus_at.items()}
    columns = [grid.at_buses(grid.buses)]
    for zone, members in zones.groupby("zone"):
        name, weights = str(zone), members["weight"].to_numpy(float)
        if fold(name) in places:
            raise TariffError(
                problem_at(members.index[0], f"the zone `{name}` has a bus's name", "Rename it.")
            )
        if not weights.any():
            remedy = "Give at least one of its buses a weight above 0."
            raise TariffError(problem_at(members.index[0], f"the zone `{name}` has no weight", remedy))
        places[fold(name)] = len(grid.buses) + len(columns) - 1
        columns.append(sparse.csc_array(grid.at_buses(members["bus"]) @ (weights / weights.sum())[:, None]))
    return places, sparse.csc_array(sparse.hstack(columns))


def _curve_problems(curves: pd.DataFrame, key: str, places: dict[str, int]) -> Iterator[Problem]:
    paths: dict[str, list[str]] = {}
    for label, (name, *path) in zip(curves.index, curves[[key, "poi", "pow"]].to_numpy(), strict=True):
        for point in path:
            if fold(point) not in places:
                remedy = suggest(point, places, "Add it to `buses` or `zones`.")
                yield problem_at(label, f"there is no bus or zone `{point}`", remedy)
        if paths.setdefault(name, path) != path:
            yield problem_at(
                label, f"the steps of `{name}` have different paths", "Give them one `poi` and `pow`."
            )
