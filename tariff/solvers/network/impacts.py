"""The table of outages to constraints: what each outage or return does, alone, to a set of rights."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from tariff.solvers.network.grid import Constraint, Floats, Grid
from tariff.solvers.network.power_flow import PowerFlow
from tariff.solvers.tables import Tables
from tariff_engine.problems import Problem, TariffError, raise_if_any

TOLERANCE = 0.001  # MW; anything less is taken for rounding


def auction_model(grid: Grid, tables: Tables, without: Iterable[str] = ()) -> PowerFlow:
    """The network on which the contracts were sold."""
    outages = tables["outages"]
    known = outages["branch"][outages["in_auction_model"].eq(True)].dropna()
    return PowerFlow(grid, [*known, *tables["returns_to_service"]["branch"].dropna(), *without])


def counted_outages(tables: Tables) -> pd.DataFrame:
    outages = tables["outages"]
    return outages[outages["in_auction_model"].ne(True) & outages["duplicate_of"].isna()]


def outage_overloads(
    model: PowerFlow, branches: Iterable[str], injections: Floats
) -> dict[Constraint, float]:
    """MW over each limit with `branches` out too, less any overload that was there before."""
    flows = PowerFlow(model.grid, [*model.out, *branches]).overloads(injections, TOLERANCE)
    before = model.constraint_flows(list(flows), injections)
    caused = {
        constraint: flow - max(model.grid.limit(constraint), float(was))
        for (constraint, flow), was in zip(flows.items(), before, strict=True)
    }
    return {constraint: mw for constraint, mw in caused.items() if mw > TOLERANCE}


def outage_impacts(model: PowerFlow, tables: Tables, injections: Floats) -> pd.DataFrame:
    """An outage takes out its own branch, and those of the entries that are parts of it."""
    entries, rows = tables["outages"], []
    problems: list[Problem] = []
    for label, outage in counted_outages(tables)["outage"].items():
        if not (branches := set(_branches_of(outage, entries))):
            problems.append(
                _located(Problem(f"the outage `{outage}` names no branch", "Fill in `branch`."), label)
            )
            continue
        try:
            overloads = outage_overloads(model, branches, injections)
        except TariffError as error:
            problems += [_located(problem, label) for problem in error.problems]
        else:
            rows += [(outage, constraint.name, mw) for constraint, mw in overloads.items()]
    raise_if_any(problems)
    return pd.DataFrame(sorted(rows), columns=["outage", "constraint", "overload_mw"])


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


def _branches_of(outage: str, entries: pd.DataFrame) -> Iterator[str]:
    yield from entries["branch"][entries["outage"] == outage].dropna()
    for part in entries["outage"][entries["duplicate_of"] == outage]:
        yield from _branches_of(part, entries)


def _located(problem: Problem, label: object) -> Problem:
    assert isinstance(label, tuple)
    return replace(problem, file=label[0], line=int(label[1]))
