"""The table of outages to constraints: what each outage or return does, alone, to a set of rights."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from tariff.solvers.network.grid import Floats, Grid
from tariff.solvers.network.power_flow import PowerFlow
from tariff.solvers.tables import Tables, problem_at
from tariff_engine.problems import Problem, TariffError, raise_if_any

TOLERANCE = 0.001  # MW; anything less is taken for rounding


def auction_model(grid: Grid, tables: Tables, without: Iterable[str] = ()) -> PowerFlow:
    """The network on which the contracts were sold."""
    outages = tables["outages"]
    known = outages[outages["in_auction_model"].eq(True)]["outage"]
    out = [branch for outage in known for branch in _branches_of(outage, outages)]
    return PowerFlow(grid, [*out, *tables["returns_to_service"]["branch"].dropna(), *without])


def counted_outages(tables: Tables) -> pd.DataFrame:
    """Those that can be charged."""
    outages = tables["outages"]
    is_part = outages["duplicate_of"].notna()
    raise_if_any(
        problem_at(
            label, f"`{whole}` is itself marked as a duplicate", "Name the outage that stands for both."
        )
        for label, whole in outages["duplicate_of"].items()
        if whole in set(outages["outage"][is_part])
    )
    return outages[~is_part & outages["in_auction_model"].ne(True) & outages["configuration_change"].ne(True)]


def outage_impacts(
    model: PowerFlow, tables: Tables, injections: Floats, skip_islanding: bool = False
) -> tuple[pd.DataFrame, list[str]]:
    """Each outage's stand-alone overloads, and a warning for each contingency that was skipped."""
    rows, warnings = [], []
    problems: list[Problem] = []
    for (file, line), outage in zip(
        (counted := counted_outages(tables)).index, counted["outage"], strict=True
    ):
        try:
            if not (branches := _branches_of(outage, tables["outages"])):
                raise TariffError(Problem(f"the outage `{outage}` names no branch", "Fill in `branch`."))
            alone = PowerFlow(model.grid, [*model.out, *branches])
            skipped = [name for name in model.grid.contingencies if skip_islanding and alone.splits(name)]
            flows = alone.overloads(injections, TOLERANCE, skipped)
        except TariffError as error:
            problems += [replace(problem, file=file, line=int(line)) for problem in error.problems]
            continue
        warnings += [f"with `{outage}` out, `{name}` cuts buses off, and is skipped" for name in skipped]
        before = model.constraint_flows(list(flows), injections)
        for (constraint, flow), was in zip(flows.items(), before, strict=True):
            # An overload that was there before is not the outage's doing.
            if (caused := flow - max(model.grid.limit(constraint), float(was))) > TOLERANCE:
                rows.append((outage, constraint.name, caused))
    raise_if_any(problems)
    return pd.DataFrame(sorted(rows), columns=["outage", "constraint", "overload_mw"]), warnings


def return_impacts(model: PowerFlow, tables: Tables, injections: Floats, binding: float) -> pd.DataFrame:
    """The flow that each return takes off the constraints loaded to the share `binding` of their limits."""
    grid, rows = model.grid, []
    tightened = replace(
        grid, normal_limit=grid.normal_limit * binding, emergency_limit=grid.emergency_limit * binding
    )
    returns = tables["returns_to_service"]
    loaded = PowerFlow(tightened, model.out).overloads(injections, -TOLERANCE) if len(returns) else {}
    for facility, branch in returns[["facility", "branch"]].to_numpy():
        restored = PowerFlow(replace(grid, out_of_service=model.out - {branch}))
        reliefs = np.array(list(loaded.values())) - restored.constraint_flows(list(loaded), injections)
        rows += [
            (facility, c.name, float(mw)) for c, mw in zip(loaded, reliefs, strict=True) if mw > TOLERANCE
        ]
    return pd.DataFrame(sorted(rows), columns=["facility", "constraint", "relief_mw"])


def _branches_of(outage: str, entries: pd.DataFrame) -> list[str]:
    """Its own branch, and those of the entries that are parts of it."""
    return (
        entries["branch"][(entries["outage"] == outage) | (entries["duplicate_of"] == outage)]
        .dropna()
        .tolist()
    )
