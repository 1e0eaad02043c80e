"""From the data that a user names to a grid and the tables beside it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from tariff.inputs.arguments import as_names
from tariff.inputs.files.originals import Data
from tariff.solvers.network.grid import Grid, build_grid
from tariff.solvers.network.matpower import read_case
from tariff.solvers.tables import NETWORK_INPUTS, Given, Tables, problem_at, read_tables
from tariff.storage.clutter import is_clutter
from tariff_engine.support.problems import Problem, TariffError, raise_if_any, suggest
from tariff_engine.values.names import fold

NETWORK_ASSUMPTIONS = {
    "power flow": "Flows are lossless DC flows, worked out in floating point and written to 6 places.",
    "limits": "A branch with no limit is not monitored. One with no emergency limit keeps its normal one.",
}


def read_network(
    given: Given, needs: Iterable[str] = (), manifest: Path = NETWORK_INPUTS
) -> tuple[Grid, Tables]:
    """The network is in `buses` and `branches`, or in a MATPOWER case."""
    cases = list({path.resolve(): path for path in _cases(given.data)}.values())
    if len(cases) > 1:
        cause = "more than one MATPOWER case was given"
        raise TariffError(Problem(cause, "Give one network.", notes=tuple(map(str, cases))))
    frames = [read_case(case.name, case.read_bytes()) for case in cases]
    tables = read_tables(replace(given, data=[*given.data, *frames]), ["buses", "branches", *needs], manifest)
    warnings = [text for text in tables.warnings if not any(f"{case.name}: " in text for case in cases)]
    return build_grid(tables), replace(_with_owners(tables), warnings=warnings)


def _with_owners(tables: Tables) -> Tables:
    """`branch_owners` fills the column `owner` of `branches`."""
    branches, listed = tables["branches"], tables["branch_owners"]
    owners = dict(zip(branches["branch"], branches["owner"], strict=True))
    raise_if_any(
        problem_at(label, f"`branches` says that `{owners[branch]}` owns `{branch}`", "Give it one owner.")
        for label, branch, owner in listed[["branch", "owner"]].itertuples()
        if owners[branch] not in (None, owner)
    )
    owners.update(zip(listed["branch"], listed["owner"], strict=True))
    filled = branches.assign(owner=np.array(list(owners.values()), dtype=object))
    return replace(tables, frames={**tables.frames, "branches": filled})


def named_branches(grid: Grid, typed: str | Iterable[str]) -> list[str]:
    """Branches as the grid spells them, from names that a user typed."""
    spellings = {fold(branch): branch for branch in grid.branches}
    names = as_names(typed)
    for name in names:
        if fold(name) not in spellings:
            remedy = suggest(name, grid.branches, f"Name a branch, such as `{grid.branches[0]}`.")
            raise TariffError(Problem(f"there is no branch `{name}`", remedy))
    return sorted({spellings[fold(name)] for name in names})


def _cases(data: Data) -> Iterator[Path]:
    for given in (Path(item) for item in data if not isinstance(item, Mapping)):
        for path in sorted(given.rglob("*.[mM]")) if given.is_dir() else [given]:
            hidden = any(map(is_clutter, path.relative_to(given).parts))
            if path.suffix.lower() == ".m" and path.is_file() and not hidden:
                yield path
