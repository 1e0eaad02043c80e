"""TCC auctions and their "but for" twins, as the auction rulebooks read them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pandas as pd

from tariff.solvers.markets.clearing import (
    CLEARING_ASSUMPTIONS,
    TCC_COLUMNS,
    Cleared,
    clear_rounds,
    hold_auctions,
    overloads_left,
)
from tariff.solvers.markets.impacts import Changes
from tariff.solvers.markets.rounds import Auction, Round, read_auctions
from tariff.solvers.network.data import NETWORK_ASSUMPTIONS, read_network
from tariff.solvers.network.grid import Floats
from tariff.solvers.network.power_flow import PowerFlow
from tariff.solvers.tables import Given, Solution, problem_at
from tariff_engine.support.problems import raise_if_any

_TWIN = 'the "but for" twin of the round'
_ASSUMPTIONS = {
    **NETWORK_ASSUMPTIONS,
    **CLEARING_ASSUMPTIONS,
    "but for": 'A "but for" auction has the same bids, on the grid without the outages and returns.',
    "outage effect": "An outage's effect is the overload that it adds, with the returns in service.",
    "return effect": 'A return\'s effect is the room that it gives the rights of the "but for" auction.',
}
Named = Iterator[tuple[str, pd.DataFrame]]


def auction(given: Given) -> Solution:
    """Award the bids of most value that are simultaneously feasible, round by round."""
    grid, tables = read_network(given, ["rounds", "bids"])
    auctions, rounds, branches = read_auctions(tables), tables["rounds"], tables["branches"]
    results, sold = hold_auctions(grid, tables, auctions)
    parts: dict[str, list[pd.DataFrame]] = {}
    for at, (held, actual) in enumerate(zip(auctions, results, strict=True)):
        before = PowerFlow(grid, _earlier_model(held, auctions[:at]))
        twins = (
            actual
            if before.out == actual[0].flow.out
            else clear_rounds(before, held.rounds, actual[0].initial, _TWIN)
        )
        base, changes = _base_case(held, actual, twins), Changes(before, actual[0].flow)
        for cleared, twin in zip(actual, twins, strict=True):
            found = (
                *_values(cleared, twin, branches),
                *_residuals(cleared, changes, actual[-1].final, base, twins[-1].final, branches),
            )
            for name, frame in found:
                frame.insert(0, "round", cleared.round.name)
                parts.setdefault(name, []).append(frame)
    written = {
        "tccs": _all_tccs(tables["tccs"], sold),
        "auction_rounds": rounds[["round", "kind", "sub_auction", "capacity_sold"]],
        "auction_terms": rounds[["round", "first_month", "last_month"]],
        **{name: pd.concat([f for f in frames if len(f)] or frames) for name, frames in parts.items()},
    }
    summary = [
        f"{cleared.round.name}: {cleared.awards['mw'].sum():,.3f} MW awarded for {cleared.revenue:,.2f} USD"
        for actual in results
        for cleared in actual
    ]
    warnings = [*tables.warnings, *(warning for actual in results for warning in overloads_left(actual[-1]))]
    if unowned := branches["owner"].isna().sum():
        warnings.append(f"branches with no `owner` get no value and no charge; there are {unowned:,}")
    return Solution(written, summary, warnings, assumptions=_ASSUMPTIONS)


def _earlier_model(held: Auction, earlier: Sequence[Auction]) -> frozenset[str]:
    """The outages that the twin keeps: for a reconfiguration, those of the last auction for its months."""
    overlapping = [a for a in earlier if a.first_day <= held.last_day and a.last_day >= held.first_day]
    return overlapping[-1].out if held.reconfigures and overlapping else frozenset()


def _base_case(held: Auction, actual: Sequence[Cleared], twins: Sequence[Cleared]) -> Floats:
    """The rights behind F_basecase: those held before a reconfiguration, or sold with nothing out."""
    if held.reconfigures:
        return actual[0].initial
    names, bids = " + ".join(r.name for r in held.rounds), pd.concat([r.bids for r in held.rounds])
    as_one = Round(names, sum(r.percent for r in held.rounds), bids)
    return clear_rounds(twins[0].flow, [as_one], actual[0].initial, _TWIN)[0].final


def _values(cleared: Cleared, twin: Cleared, branches: pd.DataFrame) -> Named:
    yield "auction_awards", cleared.awards[["bid", "bidder", "poi", "pow", "mw"]]
    prices = {"price": cleared.optimum.congestion, "but_for_price": twin.optimum.congestion}
    yield "auction_prices", pd.DataFrame({"node": cleared.flow.grid.buses, **prices})
    names = {"branch": "facility", "owner": "owner", "from_bus": "from_node", "to_bus": "to_node"}
    flows = (
        branches[list(names)]
        .rename(columns=names)
        .assign(
            initial_mw=cleared.flow.flows(cleared.initial),
            final_mw=cleared.flow.flows(cleared.final),
            but_for_initial_mw=twin.flow.flows(twin.initial),
            but_for_mw=twin.flow.flows(twin.final),
        )
    )
    yield "facility_flows", flows[flows["owner"].notna()]


def _residuals(
    cleared: Cleared, changes: Changes, final: Floats, base: Floats, twin: Floats, branches: pd.DataFrame
) -> Named:
    """`final` is the rights after the whole auction, which F_actual is the flow of; `twin` is its twin's."""
    flow, shadow_prices = cleared.flow, cleared.optimum.shadow_prices
    binding = list(shadow_prices)
    names = [constraint.name for constraint in binding]
    actual, basecase = flow.constraint_flows(binding, final), flow.constraint_flows(binding, base)
    lost, gained = changes.outages(binding, base, actual), changes.returns(binding, twin)
    effects = [
        min(abs(gap), (lost if gap < 0 else gained).together.get(name, 0.0))
        for name, gap in zip(names, actual - basecase, strict=True)
    ]
    awarded = flow.constraint_flows(binding, cleared.final) - flow.constraint_flows(binding, cleared.initial)
    flows = {"actual_flow": actual, "basecase_flow": basecase, "awarded_flow": awarded, "effect_mw": effects}
    yield (
        "auction_constraints",
        pd.DataFrame({"constraint": names, "shadow_price": list(shadow_prices.values()), **flows}),
    )
    alone = lost.alone | gained.alone
    changed = branches[branches["branch"].isin(alone) & branches["owner"].notna()]
    listed = [
        (branch, owner, "outage" if branch in flow.out else "return")
        for branch, owner in zip(changed["branch"], changed["owner"], strict=True)
    ]
    impacts = [(branch, name, mw) for branch in changed["branch"] for name, mw in alone[branch].items()]
    yield "auction_changes", pd.DataFrame(listed, columns=["facility", "owner", "change"])
    yield "auction_impacts", pd.DataFrame(impacts, columns=["facility", "constraint", "impact_mw"])


def _all_tccs(existing: pd.DataFrame, sold: pd.DataFrame) -> pd.DataFrame:
    tccs = pd.concat([sold, existing[TCC_COLUMNS]])
    remedy = "An award is named ROUND/BID. Give only the TCCs that were outstanding before these rounds."
    repeated = tccs["tcc"][tccs["tcc"].str.casefold().duplicated()]
    raise_if_any(
        problem_at(label, f"an award is also named `{name}`", remedy) for label, name in repeated.items()
    )
    return tccs
