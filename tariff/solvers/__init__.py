"""Numeric solvers. They work in floating point, and write ordinary tables that rules then settle exactly."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from tariff.inputs.read_settings import Reading
from tariff.solvers.tables import Given, Solution, require_free, rounded, with_assumptions, write_tables
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError, listing, suggest

if TYPE_CHECKING:
    import pandas as pd

# Each is `module:function` in this package, called as `function(given, **options) -> Solution`.
SOLVERS = {
    "shift-factors": "network.studies:shift_factors",
    "flows": "network.studies:flows",
    "feasibility": "network.studies:feasibility",
    "dispatch": "markets.dispatch:dispatch",
    "auction": "markets.auction:auction",
    "holdback": "markets.holdback:holdback",
    "etcnl": "markets.reservations:etcnl",
    "rcrr": "markets.reservations:rcrr",
    "price-response": "interfaces.response:price_response",
    "exchanges": "interfaces.exchanges:exchanges",
}
_EXTRA = ("scipy", "highspy", "statsmodels")


def solve(
    name: str,
    *data: PathLike | Mapping[str, pd.DataFrame],
    out: PathLike | None = None,
    overwrite: bool = False,
    read: Mapping[str, str] | None = None,
    **options: object,
) -> Solution:
    """Run a solver on `data`: files, folders, zips, and mappings of table name to frame.

    Its tables are written to `out`, if that is given.
    """
    if name not in SOLVERS:
        remedy = suggest(name, SOLVERS, f"The solvers are {listing(SOLVERS)}.")
        raise TariffError(Problem(f"there is no solver `{name}`", remedy))
    if out is not None:
        require_free(Path(out), overwrite)
    module, _, function = SOLVERS[name].partition(":")
    try:
        solver = getattr(import_module(f"{__name__}.{module}"), function)
        _check_options(name, solver, options)
        solution = rounded(with_assumptions(name, solver(Given(data, Reading.checked(read)), **options)))
    except ModuleNotFoundError as error:
        if (package := (error.name or "").partition(".")[0]) not in _EXTRA:
            raise
        cause = f"`{name}` needs {package}, which is not installed"
        remedy = 'Install the `solvers` extra: in tariff\'s source folder, run `pip install ".[solvers]"`.'
        raise TariffError(Problem(cause, remedy)) from None
    if out is not None:
        write_tables(Path(out), solution.tables, overwrite)
    return solution


def _check_options(name: str, solver: Callable[..., Solution], options: Mapping[str, object]) -> None:
    known = list(inspect.signature(solver).parameters)[1:]
    for option in options:
        if option not in known:
            remedy = suggest(option, known, f"Its options are {listing(known)}.")
            raise TariffError(Problem(f"`{name}` has no option `{option}`", remedy))
