"""The table of outages to constraints: what each outage or return does, alone, to a set of rights."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from tariff.solvers.network.grid import Constraint, Floats, Grid
from tariff.solvers.network.power_flow import TOLERANCE, Islands, PowerFlow
from tariff.solvers.tables import Tables, problem_at
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any

HOUR = 3600  # seconds
# On a meshed grid nearly every outage moves nearly every flow a little.
_LEAST_PART = 0.01

JOINT_ASSUMPTIONS = {
    "outages and returns": "An outage's overload is measured with the returns of the same hours in service.",
    "earlier overloads": "An overload that was there before an outage is not counted as its own.",
    "joint overloads": "Where outages overload a constraint together and none does alone, each that adds "
    f"{_LEAST_PART:.0%} of their flow on it, alone or on top of the others, maps with an overload of 0.",
    "changing impacts": "Where an impact changes during an outage or return, its largest value stands.",
}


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
    """Each outage's stand-alone overloads, and a warning for each thing that was skipped."""
    counted, stretches = counted_outages(tables), _stretches(tables)
    lost = {outage: _branches_of(outage, tables["outages"]) for outage in counted["outage"]}
    impacts: dict[tuple[str, str], float] = {}
    warnings: list[str] = []
    problems: list[Problem] = []
    bases = {back: with_out(model, model.out - back) for back in {back for _, back in stretches}}
    for (file, line), (outage, branches) in zip(counted.index, lost.items(), strict=True):
        try:
            if not branches:
                raise TariffError(Problem(f"the outage `{outage}` names no branch", "Fill in `branch`."))
            backs = dict.fromkeys(back for out, back in stretches if outage in out)
            for before in [bases[back] for back in backs] or [model]:
                alone = PowerFlow(before.grid, [*before.out, *branches])
                skipped = [name for name in model.grid.contingencies if skip_islanding and alone.splits(name)]
                warnings += [
                    f"with `{outage}` out, `{name}` cuts buses off, and is skipped" for name in skipped
                ]
                over = list(alone.overloads(injections, TOLERANCE, skipped))
                added = added_overloads(before, alone, over, injections, model.grid.limits_of(over))
                for name, mw in added.items():
                    impacts[outage, name] = max(mw, impacts.get((outage, name), 0))
        except TariffError as error:
            problems += [replace(problem, file=file, line=int(line)) for problem in error.problems]
    raise_if_any(problems)
    alone_on = set(impacts)
    for out, back in (stretch for stretch in stretches if len(stretch[0]) > 1):
        together = {outage: lost[outage] for outage in out}
        try:
            every = with_out(model, bases[back].out.union(*together.values()))
        except Islands:
            warnings.append(
                f"{listing(f'`{o}`' for o in out)} together cut buses off, and are studied only apart"
            )
            continue
        split = [name for name in model.grid.contingencies if every.splits(name)]
        overloads = every.overloads(injections, TOLERANCE, split)
        unmapped = [c for c in overloads if not any((outage, c.name) in alone_on for outage in out)]
        impacts = dict.fromkeys(joint_causes(bases[back], together, unmapped, injections), 0.0) | impacts
    rows = sorted((*names, mw) for names, mw in impacts.items())
    return pd.DataFrame(rows, columns=["outage", "constraint", "overload_mw"]), list(dict.fromkeys(warnings))


def added_overloads(
    before: PowerFlow, after: PowerFlow, constraints: Sequence[Constraint], rights: Floats, limits: Floats
) -> dict[str, float]:
    """An overload that was there before the outage is not of its making."""
    allowed = np.maximum(limits, before.constraint_flows(constraints, rights))
    return positive(constraints, after.constraint_flows(constraints, rights) - allowed)


def positive(constraints: Iterable[Constraint], impacts: Floats) -> dict[str, float]:
    """The impacts that are more than rounding, by the name of their constraint."""
    return {c.name: float(mw) for c, mw in zip(constraints, impacts, strict=True) if mw > TOLERANCE}


def _stretches(tables: Tables) -> list[tuple[tuple[str, ...], frozenset[str]]]:
    """The outages that count and the branches that are back, at each change. A spell needs both times."""

    def spells(rows: pd.DataFrame, column: str) -> list[tuple[str, float, float]]:
        timed = rows[[column, "start", "end"]].dropna().to_numpy()
        return [(name, start.timestamp() // HOUR, -(-end.timestamp() // HOUR)) for name, start, end in timed]

    outages, returns = (
        spells(counted_outages(tables), "outage"),
        spells(tables["returns_to_service"], "branch"),
    )
    stretches = (
        (
            tuple(name for name, start, end in outages if start <= hour < end),
            frozenset(name for name, start, end in returns if start <= hour < end),
        )
        for hour in sorted({hour for _, *ends in outages + returns for hour in ends})
    )
    return [stretch for stretch in dict.fromkeys(stretches) if stretch[0]]


def return_impacts(model: PowerFlow, tables: Tables, injections: Floats, binding: float) -> pd.DataFrame:
    """The flow that each return takes off the constraints loaded to the share `binding` of their limits."""
    returns, tightened, rows = tables["returns_to_service"], model.grid.derated(binding), []
    loaded = PowerFlow(tightened, model.out).overloads(injections, -TOLERANCE) if len(returns) else {}
    for facility, branch in returns[["facility", "branch"]].to_numpy():
        restored = with_out(model, model.out - {branch})
        reliefs = np.array(list(loaded.values())) - restored.constraint_flows(list(loaded), injections)
        rows += [(facility, name, mw) for name, mw in positive(loaded, reliefs).items()]
    return pd.DataFrame(sorted(rows), columns=["facility", "constraint", "relief_mw"])


def _branches_of(outage: str, entries: pd.DataFrame) -> list[str]:
    """Its own branch, and those of the entries that are parts of it."""
    return (
        entries["branch"][(entries["outage"] == outage) | (entries["duplicate_of"] == outage)]
        .dropna()
        .tolist()
    )


def with_out(model: PowerFlow, out: Collection[str]) -> PowerFlow:
    """The same network, with exactly these branches out."""
    return PowerFlow(replace(model.grid, out_of_service=frozenset()), out)


def joint_causes(
    before: PowerFlow, lost: Mapping[str, Collection[str]], constraints: Sequence[Constraint], rights: Floats
) -> Iterator[tuple[str, str]]:
    """Each outage and constraint, where the outage has a part in the overload that all of `lost` add.

    They may overload it only together, and a sole owner still answers for that.
    """
    if len(lost) < 2 or not constraints:
        return

    def flows(*outages: str) -> Floats:
        out = before.out.union(*(lost[outage] for outage in outages))
        return with_out(before, out).constraint_flows(constraints, rights)

    none, every = before.constraint_flows(constraints, rights), flows(*lost)
    overloaded = every - np.maximum(none, before.grid.limits_of(constraints)) > TOLERANCE
    for outage in lost if overloaded.any() else ():
        added = np.maximum(flows(outage) - none, every - flows(*(lost.keys() - {outage})))
        for at in np.flatnonzero(overloaded & (added >= _LEAST_PART * (every - none))).tolist():
            yield outage, constraints[at].name
