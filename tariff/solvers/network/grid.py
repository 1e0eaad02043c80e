"""A network: its buses, branches and contingencies, and the limits that they set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from tariff.solvers.tables import Tables, problem_at, row_problems
from tariff_engine.support.problems import Problem, TariffError, raise_if_any
from tariff_engine.tables.raw import capped

Floats = NDArray[np.float64]
Places = NDArray[np.intp]
BASE_MVA = 100.0
_REVERSE, _LOSS = " reverse", " for loss of "


@dataclass(frozen=True)
class Constraint:
    """A limit on a branch's flow in one direction, before or after a contingency."""

    branch: str
    contingency: str | None = None
    reverse: bool = False

    @property
    def name(self) -> str:
        """The same in every study and under every outage, so that tables can be joined on it."""
        loss = _LOSS + self.contingency if self.contingency else ""
        return self.branch + (_REVERSE if self.reverse else "") + loss

    @property
    def sign(self) -> int:
        return -1 if self.reverse else 1


@dataclass(frozen=True, eq=False)
class Grid:
    """The arrays have an entry for each of `branches`. A bus is its place in `buses`."""

    buses: Sequence[str]
    reference: int
    branches: Sequence[str]
    from_bus: Places
    to_bus: Places
    susceptance: Floats  # MW per radian
    shift: Floats  # radians
    schedule: Floats  # MW that a phase shifter holds; NaN for any other branch
    normal_limit: Floats  # MW; infinite if not monitored
    emergency_limit: Floats
    out_of_service: frozenset[str]
    contingencies: Mapping[str, Sequence[str]]

    @cached_property
    def bus_at(self) -> dict[str, int]:
        return {bus: place for place, bus in enumerate(self.buses)}

    @cached_property
    def branch_at(self) -> dict[str, int]:
        return {branch: place for place, branch in enumerate(self.branches)}

    def limits(self, contingency: str | None) -> Floats:
        return self.normal_limit if contingency is None else self.emergency_limit

    def limit(self, constraint: Constraint) -> float:
        return float(self.limits(constraint.contingency)[self.branch_at[constraint.branch]])

    def limits_of(self, constraints: Iterable[Constraint]) -> Floats:
        return np.array([self.limit(constraint) for constraint in constraints])

    def derated(self, share: float) -> Grid:
        """With this share of every limit."""
        return replace(
            self, normal_limit=self.normal_limit * share, emergency_limit=self.emergency_limit * share
        )

    def bus_places(self, buses: Iterable[str]) -> Places:
        return np.array([self.bus_at[bus] for bus in buses], dtype=np.intp)

    def branch_places(self, branches: Iterable[str]) -> Places:
        return np.array([self.branch_at[branch] for branch in branches], dtype=np.intp)

    def at_buses(self, buses: Iterable[str]) -> sparse.csc_array:
        """A column for each of `buses`, with one MW into it."""
        rows = self.bus_places(buses)
        count = len(rows)
        return sparse.csc_array((np.ones(count), (rows, np.arange(count))), (len(self.buses), count))

    def injections(self, rights: pd.DataFrame) -> Floats:
        """Net MW into each bus, from rows of `poi`, `pow` and `mw`."""
        net, mw = np.zeros(len(self.buses)), rights["mw"].to_numpy(float)
        np.add.at(net, self.bus_places(rights["poi"]), mw)
        np.subtract.at(net, self.bus_places(rights["pow"]), mw)
        return net


def build_grid(tables: Tables) -> Grid:
    buses, branches = tables["buses"], tables["branches"]
    if branches.empty:
        raise TariffError(Problem("the network has no branches", "Give `branches` a row for each."))
    raise_if_any(capped(list(_problems(buses, branches))))
    names = pd.Index(buses["bus"])
    contingencies: dict[str, list[str]] = {}
    for contingency, branch in tables["contingencies"][["contingency", "branch"]].to_numpy():
        contingencies.setdefault(contingency, []).append(branch)
    return Grid(
        buses=names.tolist(),
        reference=int(np.argmax(buses["reference"].eq(True))),
        branches=branches["branch"].tolist(),
        from_bus=names.get_indexer(pd.Index(branches["from_bus"])),
        to_bus=names.get_indexer(pd.Index(branches["to_bus"])),
        susceptance=(BASE_MVA / (branches["reactance"] * branches["tap"].fillna(1))).to_numpy(),
        shift=np.radians(branches["shift_degrees"].fillna(0).to_numpy()),
        schedule=branches["scheduled_mw"].to_numpy(),
        normal_limit=branches["limit_mw"].fillna(np.inf).to_numpy(),
        emergency_limit=branches["emergency_limit_mw"].fillna(branches["limit_mw"]).fillna(np.inf).to_numpy(),
        out_of_service=frozenset(branches["branch"][branches["in_service"].eq(False)]),
        contingencies=contingencies,
    )


def _problems(buses: pd.DataFrame, branches: pd.DataFrame) -> Iterator[Problem]:
    for label in buses.index[buses["reference"].eq(True)][1:]:
        yield problem_at(label, "there is more than one reference bus", "Mark only one.")
    names = branches["branch"].str.casefold()
    reversed_names = names.str.endswith(_REVERSE) & names.str.removesuffix(_REVERSE).isin(names)
    faults = [
        (branches["reactance"] == 0, "has no reactance", "Give it a small one, or make its buses one."),
        (branches["from_bus"] == branches["to_bus"], "joins a bus to itself", "Correct one of its ends."),
        (
            branches["scheduled_mw"].notna() & (branches["shift_degrees"].fillna(0) != 0),
            "has both a scheduled flow and a fixed shift",
            "Leave one of them blank.",
        ),
        (reversed_names | names.str.contains(_LOSS), "is named as a constraint would be", "Rename it."),
    ]
    yield from row_problems(branches["branch"], faults)
