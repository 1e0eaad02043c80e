"""Clearing TCC auctions, each on the capability that earlier ones left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd
from scipy import sparse

from tariff.solvers.markets.optimum import Blocks, Optimum, optimise
from tariff.solvers.markets.rounds import Auction, Round
from tariff.solvers.network.grid import Floats, Grid
from tariff.solvers.network.power_flow import TOLERANCE, PowerFlow
from tariff.solvers.network.rights import injections_in
from tariff.solvers.tables import PLACES, Tables
from tariff_engine.support.problems import Problem

TCC_COLUMNS = ["tcc", "holder", "poi", "pow", "mw", "start", "end"]
CLEARING_ASSUMPTIONS = {
    "outstanding rights": "A right that is valid for any part of a round's term takes up room for all of it.",
    "part sales": "To sell a part of what is free, a round's bids are scaled up and its awards back.",
    "ties": "Bids on one path at one price share pro rata. Of other equally good solutions, one is taken.",
    "phase shifters": "Phase shifters keep their given settings, and are not optimised.",
}


@dataclass(frozen=True, eq=False)
class Cleared:
    round: Round
    flow: PowerFlow
    initial: Floats  # the injections of all rights before the round
    final: Floats
    awards: pd.DataFrame  # the bids that won, with the `mw` won and the `clearing_price`
    optimum: Optimum

    @property
    def revenue(self) -> float:
        return float(self.awards["mw"] @ self.awards["clearing_price"])


def clear_rounds(
    flow: PowerFlow, rounds: Sequence[Round], initial: Floats, what: str = "the round"
) -> list[Cleared]:
    """A round that sells a part of what is left has its bids scaled up to all of it, and its awards back."""
    grid, left, cleared = flow.grid, 100.0, []
    for each in rounds:
        bids, part = each.bids, each.percent / left
        paths = sparse.csc_array(grid.at_buses(bids["poi"]) - grid.at_buses(bids["pow"]))
        cause = f"in {what} `{each.name}`, the outstanding rights overload the network and no bids relieve it"
        failure = Problem(cause, "Add bids against these flows, or check the rights, limits and outages.")
        optimum = optimise(flow, Blocks.of_bids(paths, bids, 1 / part), initial, failure)
        won = bids.assign(
            mw=(optimum.mw * part).round(PLACES), clearing_price=-(paths.T @ optimum.congestion)
        )
        final = initial + grid.injections(won)
        cleared.append(Cleared(each, flow, initial, final, won[won["mw"] > 0], optimum))
        initial, left = final, left - each.percent
    return cleared


def hold_auctions(
    grid: Grid, tables: Tables, auctions: Sequence[Auction]
) -> tuple[list[list[Cleared]], pd.DataFrame]:
    """The rounds of each auction, and the TCCs that they sold."""
    results: list[list[Cleared]] = []
    sold: list[pd.DataFrame] = []
    for auction in auctions:
        rights = [tables["tccs"], tables["grandfathered_rights"], *sold]
        initial = injections_in(grid, rights, auction.first_day, auction.last_day)
        results.append(clear_rounds(PowerFlow(grid, auction.out), auction.rounds, initial))
        sold += [_tccs(auction, cleared) for cleared in results[-1]]
    return results, pd.concat(sold)


def overloads_left(last: Cleared) -> Iterator[str]:
    """An auction that sells a part of the capability relieves only that part of an earlier overload."""
    for constraint, mw in last.flow.overloads(last.final, TOLERANCE).items():
        over = mw - last.flow.grid.limit(constraint)
        yield f"after `{last.round.name}`, `{constraint.name}` is still overloaded by {over:,.3f} MW"


def _tccs(auction: Auction, cleared: Cleared) -> pd.DataFrame:
    names = [f"{cleared.round.name}/{bid}" for bid in cleared.awards["bid"]]
    tccs = cleared.awards.assign(tcc=names, start=auction.first_day, end=auction.last_day)
    return tccs.rename(columns={"bidder": "holder"})[TCC_COLUMNS]
