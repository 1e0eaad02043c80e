"""The auctions to be held, read from the tables of rounds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby

import pandas as pd

from tariff.solvers.tables import Tables, row_problems
from tariff_engine.support.problems import Problem, TariffError, raise_if_any


@dataclass(frozen=True, eq=False)
class Round:
    name: str
    percent: float  # of the capability that was free when its auction began
    bids: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Auction:
    """A reconfiguration auction, or all the stage 1 rounds of a sub-auction."""

    rounds: list[Round]
    reconfigures: bool
    first_day: date
    last_day: date
    out: frozenset[str]


def read_auctions(tables: Tables) -> list[Auction]:
    """In the order in which they are held."""
    if tables["rounds"].empty:
        raise TariffError(Problem("`rounds` has no rows", "Give a row for each round of each auction."))
    rounds, bids, outages = tables["rounds"].sort_values("held_on"), tables["bids"], tables["round_outages"]
    out = {name: frozenset(outages["branch"][outages["round"] == name]) for name in rounds["round"]}
    raise_if_any(_problems(rounds, out))
    auctions = []
    for _, group in groupby(
        rounds.to_dict("records"), lambda row: (row["kind"], row["sub_auction"] or row["round"])
    ):
        rows = list(group)
        first, monthly = rows[0], rows[0]["kind"] == "reconfiguration"
        held = [
            Round(row["round"], 100 if monthly else row["capacity_sold"], bids[bids["round"] == row["round"]])
            for row in rows
        ]
        term = (
            pd.Period(first["first_month"]).start_time.date(),
            pd.Period(first["last_month"]).end_time.date(),
        )
        auctions.append(Auction(held, monthly, *term, out[first["round"]]))
    return auctions


def _problems(rounds: pd.DataFrame, out: dict[str, frozenset[str]]) -> Iterator[Problem]:
    staged, sub_auction = rounds["kind"] == "stage 1", rounds["sub_auction"]
    share = rounds["capacity_sold"]
    model = pd.Series(
        [
            (first, last, out[name])
            for name, first, last in rounds[["round", "first_month", "last_month"]].to_numpy()
        ],
        index=rounds.index,
    )
    later = sub_auction.notna() & sub_auction.duplicated()
    faults = [
        (
            rounds["held_on"].duplicated(),
            "is held on the same day as another",
            "Give each its own `held_on`.",
        ),
        (
            staged & (sub_auction.isna() | ~(share > 0)),
            "is a stage 1 round",
            "Give its `sub_auction`, and a `capacity_sold` above 0.",
        ),
        (
            ~staged & (sub_auction.notna() | share.notna()),
            "is a reconfiguration",
            "Leave its `sub_auction` and `capacity_sold` blank.",
        ),
        (
            share.groupby(sub_auction).cumsum().round(9) > 100,
            "takes its sub-auction past 100% sold",
            "Lower `capacity_sold`.",
        ),
        (
            later & (sub_auction != sub_auction.shift()),
            "is parted from its sub-auction by another auction",
            "Check `held_on`.",
        ),
        (
            later & (model != model.shift()),
            "differs from the round before it in its months or outages",
            "Make the rounds of a sub-auction alike.",
        ),
    ]
    return row_problems(rounds["round"], faults)
