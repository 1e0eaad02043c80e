"""Lossless DC power flow. One sparse factorisation serves a topology and all its contingencies."""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from tariff.solvers.network.grid import Constraint, Floats, Grid, Places
from tariff_engine.support.problems import Problem, TariffError, listing

TOLERANCE = 0.001  # MW; anything less is taken for rounding
_SUSPECT = 1e-6  # a contingency whose equations are this near to singular may have split the network
_SINGULAR = 1e-11
_MOST_NAMED = 10


class Islands(TariffError):
    """The network is in more than one piece."""


class PowerFlow:
    """The grid with the branches `out` removed, as well as those that it has out of service.

    Injections are MW into each bus; the reference bus takes up any imbalance. A constraint's flow is
    `shift_factors([c]) @ injections + constraint_flows([c], zeros)`.
    """

    def __init__(self, grid: Grid, out: Iterable[str] = ()) -> None:
        self.grid = grid
        self.out = frozenset(out) | grid.out_of_service
        self._live = np.ones(len(grid.branches), dtype=bool)
        self._live[grid.branch_places(self.out)] = False
        held = ~np.isnan(grid.schedule)
        self._susceptance = np.where(self._live & ~held, grid.susceptance, 0.0)
        # What each branch would carry with no angle across it.
        self._forced = np.where(self._live & held, grid.schedule, -self._susceptance * grid.shift)
        self._require_connected(None)
        count = len(grid.branches)
        ends = (np.tile(np.arange(count), 2), np.concatenate([grid.from_bus, grid.to_bus]))
        self._incidence = sparse.csr_array((np.repeat([1.0, -1.0], count), ends), (count, len(grid.buses)))
        self._free = np.delete(np.arange(len(grid.buses)), grid.reference)
        reduced = self._incidence[:, self._free]
        matrix = sparse.csc_array(reduced.T @ sparse.diags_array(self._susceptance) @ reduced)
        try:
            self._factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
        except RuntimeError:
            raise self._singular(None) from None
        self._diversions: dict[str, tuple[Places, Floats, Floats]] = {}

    def flows(self, injections: Floats, contingency: str | None = None) -> Floats:
        """MW on each branch."""
        caused = self._caused((injections - self._incidence.T @ self._forced)[:, None])
        return self._after(caused[:, 0] + self._forced, contingency)

    def cases(self, injections: Floats, skip: Container[str] = ()) -> Iterator[tuple[str | None, Floats]]:
        """The flows before any contingency, then after each that is not in `skip`."""
        before = self.flows(injections)
        yield None, before
        for contingency in self.grid.contingencies:
            if contingency not in skip:
                yield contingency, self._after(before, contingency)

    def overloads(
        self, injections: Floats, tolerance: float = 1e-6, skip: Container[str] = ()
    ) -> dict[Constraint, float]:
        """The flow of each constraint that is over its limit by more than `tolerance` MW."""
        found = {}
        for contingency, flows in self.cases(injections, skip):
            for at in np.flatnonzero(np.abs(flows) > self.grid.limits(contingency) + tolerance).tolist():
                flow = float(flows[at])
                found[Constraint(self.grid.branches[at], contingency, flow < 0)] = abs(flow)
        return found

    def constraint_flows(self, constraints: Sequence[Constraint], injections: Floats) -> Floats:
        """MW on each constraint, in its own direction."""
        before = self.flows(injections)
        after = {name: self._after(before, name) for name in {c.contingency for c in constraints}}
        return np.array([c.sign * after[c.contingency][self.grid.branch_at[c.branch]] for c in constraints])

    def shift_factors(self, constraints: Sequence[Constraint]) -> Floats:
        """A row for each constraint: its MW for each MW sent from each bus to the reference."""
        weights = np.zeros((len(self.grid.branches), len(constraints)))
        for column, constraint in enumerate(constraints):
            at = self.grid.branch_at[constraint.branch]
            weights[at, column] = constraint.sign
            if constraint.contingency is not None:
                lost, transfers, gain = self._diversion(constraint.contingency)
                weights[lost, column] = 0 if at in lost else constraint.sign * transfers[:, at] @ gain
        return self._angles(self._incidence.T @ (self._susceptance[:, None] * weights)).T

    def splits(self, contingency: str) -> bool:
        """Whether the contingency cuts buses off, which every other method refuses."""
        try:
            self._diversion(contingency)
        except Islands:
            return True
        return False

    def without_contingencies(self, skipped: Collection[str]) -> PowerFlow:
        if not skipped:
            return self
        kept = {name: lost for name, lost in self.grid.contingencies.items() if name not in skipped}
        return PowerFlow(replace(self.grid, contingencies=kept), self.out)

    def _angles(self, injections: Floats) -> Floats:
        angles = np.zeros(injections.shape)
        # A column at a time: a block would start BLAS threads, which cost more than they save.
        for column, given in enumerate(injections[self._free].T):
            angles[self._free, column] = self._factors.solve(given)
        return angles

    def _caused(self, injections: Floats) -> Floats:
        """Branch flows for each column of injections, leaving phase shifters aside."""
        return np.asarray(self._susceptance[:, None] * (self._incidence @ self._angles(injections)))

    def _after(self, before: Floats, contingency: str | None) -> Floats:
        if contingency is None:
            return before
        lost, transfers, gain = self._diversion(contingency)
        after = before + np.einsum("l,lb->b", gain @ before[lost], transfers)
        after[lost] = 0
        return np.asarray(after)

    def _diversion(self, contingency: str) -> tuple[Places, Floats, Floats]:
        """Losing branches is like sending across each just what it then carries.

        Gives the lost branches, the flows of 1 MW sent across each, and the matrix that turns their flows
        beforehand into the MW to send.
        """
        if contingency not in self._diversions:
            lost = self.grid.branch_places(self.grid.contingencies[contingency])
            ends, each = np.zeros((len(self.grid.buses), len(lost))), np.arange(len(lost))
            ends[self.grid.from_bus[lost], each], ends[self.grid.to_bus[lost], each] = 1, -1
            transfers = self._caused(ends).T
            elsewhere = np.eye(len(lost)) - transfers[:, lost].T
            single = len(lost) == 1  # the usual case, and far quicker without LAPACK
            least = abs(elsewhere[0, 0]) if single else np.linalg.svd(elsewhere, compute_uv=False)[-1]
            if least < _SUSPECT:
                self._require_connected(contingency)
            if least < _SINGULAR:
                raise self._singular(contingency)
            gain = np.asarray(1 / elsewhere if single else np.linalg.inv(elsewhere), dtype=float)
            self._diversions[contingency] = lost, transfers, gain
        return self._diversions[contingency]

    def _require_connected(self, contingency: str | None) -> None:
        grid, joins = self.grid, self._susceptance != 0
        if contingency is not None:
            joins[grid.branch_places(grid.contingencies[contingency])] = False
        ends, size = (grid.from_bus[joins], grid.to_bus[joins]), len(grid.buses)
        count, parts = connected_components(
            sparse.csr_array((np.ones(joins.sum()), ends), (size, size)), directed=False
        )
        if count == 1:
            return
        apart = [grid.buses[at] for at in np.flatnonzero(parts != np.bincount(parts).argmax()).tolist()]
        subject = f"the buses {_some(apart)} are" if len(apart) > 1 else f"the bus {_some(apart)} is"
        cause = f"{self._when(contingency)}{subject} cut off from the rest of the network"
        remedy = "Flows have no solution across islands. Join them by a branch in service, or leave out "
        remedy += "the contingency." if contingency else "the buses or the outage."
        held = self._live & ~np.isnan(grid.schedule) & (parts[grid.from_bus] != parts[grid.to_bus])
        notes = [
            f"`{grid.branches[at]}` holds a schedule, so it joins nothing"
            for at in np.flatnonzero(held).tolist()
        ]
        raise Islands(Problem(cause, remedy, notes=tuple(notes)))

    def _singular(self, contingency: str | None) -> TariffError:
        cause = f"{self._when(contingency)}the network's reactances cancel, so its flows have no solution"
        return TariffError(Problem(cause, "Check the negative and the very small reactances."))

    def _when(self, contingency: str | None) -> str:
        out = f"with {_some(sorted(self.out))} out, " if self.out else ""
        return out + (f"after the contingency `{contingency}`, " if contingency else "")


def _some(names: Sequence[str]) -> str:
    more = [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    return listing([*(f"`{name}`" for name in names[:_MOST_NAMED]), *more])
