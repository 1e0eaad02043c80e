"""The linear program under every market: the cheapest blocks that keep the network within its limits."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import highspy
import numpy as np
import pandas as pd
from scipy import sparse

from tariff.solvers.network.grid import Constraint, Floats
from tariff.solvers.network.power_flow import PowerFlow
from tariff_engine.support.problems import Problem, TariffError

_ROUNDING = 1e-4  # MW; an overload this small is what writing awards to six places leaves behind
_BINDS = 5e-7  # a shadow price under this would be written as zero
_ADDED_AT_ONCE = 50
_MOST_NAMED = 10
_STATUS = highspy.HighsModelStatus
_AT_LIMIT = 1e-6  # MW
_ALIKE = 1e-9


class Infeasible(TariffError):
    """No choice of blocks keeps the network within its limits."""


@dataclass(frozen=True, eq=False)
class Blocks:
    """Each block is taken anywhere from `least` to `most` MW, at `cost` for each MW."""

    injections: sparse.csc_array  # bus by block, for one MW
    cost: Floats
    least: Floats
    most: Floats

    @classmethod
    def of_bids(cls, paths: sparse.csc_array, bids: pd.DataFrame, scale: float = 1) -> Blocks:
        """The cheapest choice of these blocks has the most area under the bid curves."""
        price, mw = bids["price"].to_numpy(float), bids["mw"].to_numpy(float)
        return cls(paths, -price, np.zeros(len(bids)), mw * scale)


@dataclass(frozen=True, eq=False)
class Optimum:
    mw: Floats  # of each block
    injections: Floats  # net, at each bus
    energy_price: float  # at the reference bus
    congestion: Floats  # each bus's price less the reference's
    shadow_prices: dict[Constraint, float]  # of the constraints that bind; positive


def optimise(flow: PowerFlow, blocks: Blocks, fixed: Floats, failure: Problem) -> Optimum:
    """Take blocks to balance the `fixed` injections at least cost, or raise `failure` with its overloads.

    A network has a constraint for every branch in every contingency, and few bind. So each enters the
    program only once a solution breaks it.
    """
    highs, count = _program(blocks, fixed), len(blocks.cost)
    constraints: list[Constraint] = []
    factors = np.empty((0, len(fixed)))
    while True:
        if not _solve(highs):
            notes = _least_overloads(highs, constraints)
            raise Infeasible(Problem(failure.cause, failure.remedy, notes=notes))
        mw = np.array(highs.getSolution().col_value[:count])
        injections = fixed + blocks.injections @ mw
        if not (broken := _worst_broken(flow, injections, set(constraints))):
            break
        added = flow.shift_factors(broken)
        room = flow.grid.limits_of(broken) - flow.constraint_flows(broken, fixed)
        room[(room < 0) & (room > -_ROUNDING)] = 0
        _add_rows(highs, added @ blocks.injections, np.full(len(broken), -np.inf), room)
        constraints, factors = constraints + broken, np.vstack([factors, added])
    energy_price, *duals = highs.getSolution().row_dual
    binding = {c: -dual for c, dual in zip(constraints, duals, strict=True) if -dual > _BINDS}
    ordered = {c: binding[c] for c in sorted(binding, key=lambda c: c.name)}
    return Optimum(_share_ties(blocks, mw), injections, energy_price, np.array(duals) @ factors, ordered)


def _program(blocks: Blocks, fixed: Floats) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("presolve", "off")
    count = len(blocks.cost)
    highs.addVars(count, blocks.least, blocks.most)
    highs.changeColsCost(count, np.arange(count, dtype=np.int32), blocks.cost)
    highs.addVar(0, 0)  # HiGHS does not solve a program with no columns
    needed = np.array([round(-fixed.sum(), 7)])
    _add_rows(highs, (np.ones((1, len(fixed))) @ blocks.injections).round(9), needed, needed)
    return highs


def _add_rows(highs: highspy.Highs, weights: Floats, least: Floats, most: Floats) -> None:
    rows, columns = (places.astype(np.int32) for places in np.nonzero(weights))
    starts = np.searchsorted(rows, np.arange(len(most))).astype(np.int32)
    status = highs.addRows(len(most), least, most, len(rows), starts, columns, weights[rows, columns])
    if status == highspy.HighsStatus.kError:
        raise _unsolved("a number is out of range")


def _solve(highs: highspy.Highs) -> bool:
    """Whether there is a solution."""
    highs.run()
    status = highs.getModelStatus()
    if status not in (_STATUS.kOptimal, _STATUS.kInfeasible):
        raise _unsolved(highs.modelStatusToString(status))
    return status == _STATUS.kOptimal


def _unsolved(reason: str) -> TariffError:
    remedy = "Check the data for very large or very small quantities, prices and reactances."
    return TariffError(Problem(f"the optimiser gave up ({reason})", remedy))


def _worst_broken(flow: PowerFlow, injections: Floats, known: Collection[Constraint]) -> list[Constraint]:
    """One for each branch, since holding its worst contingency tends to hold the rest."""
    excess = {c: mw - flow.grid.limit(c) for c, mw in flow.overloads(injections).items() if c not in known}
    worst: dict[str, Constraint] = {}
    for constraint in sorted(excess, key=lambda c: -round(excess[c], 6)):
        worst.setdefault(constraint.branch, constraint)
    return list(worst.values())[:_ADDED_AT_ONCE]


def _least_overloads(highs: highspy.Highs, constraints: Sequence[Constraint]) -> tuple[str, ...]:
    """Let the constraints give way by as little as they can, and say which had to."""
    count = highs.getNumCol()
    highs.changeColsCost(count, np.arange(count, dtype=np.int32), np.zeros(count))
    for row in range(1, len(constraints) + 1):
        highs.addCol(1, 0, np.inf, 1, np.array([row], dtype=np.int32), np.array([-1.0]))
    if not _solve(highs):
        return ()
    over = sorted(zip(highs.getSolution().col_value[count:], (c.name for c in constraints), strict=True))
    return tuple(
        f"`{name}` stays {mw:,.6g} MW over its limit" for mw, name in over[::-1][:_MOST_NAMED] if mw > 0
    )


def _share_ties(blocks: Blocks, mw: Floats) -> Floats:
    """Blocks alike in place and price share pro rata, so that their names decide nothing."""
    matrix, shared = blocks.injections, mw.copy()
    ties: dict[tuple[float, bytes, bytes], list[int]] = {}
    for block, cost in enumerate(blocks.cost):
        cells = slice(*matrix.indptr[block : block + 2])
        ties.setdefault((cost, matrix.indices[cells].tobytes(), matrix.data[cells].tobytes()), []).append(
            block
        )
    for tied in (tied for tied in ties.values() if len(tied) > 1):
        least, span = blocks.least[tied], blocks.most[tied] - blocks.least[tied]
        if span.any():
            shared[tied] = least + span * (mw[tied] - least).sum() / span.sum()
    return shared


def share_shadow_prices(flow: PowerFlow, optimum: Optimum) -> Optimum:
    """Parallel lines at their limits make equal parts of the nodal prices, so that names decide nothing."""
    cases = {constraint.contingency for constraint in optimum.shadow_prices}
    if not cases:
        return optimum
    loaded = flow.overloads(optimum.injections, -_AT_LIMIT, flow.grid.contingencies.keys() - cases)
    full = list(dict.fromkeys([*optimum.shadow_prices, *(c for c in loaded if c.contingency in cases)]))
    if len(full) == 1:
        return optimum
    factors = flow.shift_factors(full)
    shared: dict[Constraint, float] = {}
    for own, (binding, price) in zip(factors, optimum.shadow_prices.items(), strict=False):
        sizes = factors @ own / (own @ own)
        parallel = (sizes > _ALIKE) & (np.abs(factors - np.outer(sizes, own)).max(axis=1) < _ALIKE)
        tied = [at for at in np.flatnonzero(parallel).tolist() if full[at].contingency == binding.contingency]
        for at in tied:
            shared[full[at]] = shared.get(full[at], 0) + price / float(len(tied) * sizes[at])
    return replace(optimum, shadow_prices={c: shared[c] for c in sorted(shared, key=lambda c: c.name)})
