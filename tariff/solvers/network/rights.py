"""Which contracts and grandfathered rights are on the network together."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

import numpy as np
import pandas as pd

from tariff.inputs.arguments import as_day
from tariff.solvers.network.grid import Floats, Grid
from tariff.solvers.tables import Tables
from tariff_engine.support.problems import Problem, TariffError


def valid_rights(tables: Tables, on: date | str | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The TCCs and the grandfathered rights valid on a day. With no day, all of them, if they share one."""
    tccs, rights = tables["tccs"], tables["grandfathered_rights"]
    if (day := as_day(on, "the day")) is not None:
        valid = _valid_in(tccs, day, day), _valid_in(rights, day, day)
        if len(tccs) + len(rights) and all(frame.empty for frame in valid):
            raise TariffError(Problem(f"no contract is valid on {day}", "Name a day within their terms."))
        return valid
    last_start = max([*tccs["start"].dropna(), *rights["start"].dropna()], default=date.min)
    first_end = min([*tccs["end"].dropna(), *rights["end"].dropna()], default=date.max)
    if first_end < last_start:
        cause = f"the contracts are never all valid: one ends on {first_end}, and one starts on {last_start}"
        raise TariffError(Problem(cause, "Choose a day with --on."))
    return tccs, rights


def injections_in(grid: Grid, tables: Iterable[pd.DataFrame], first: date, last: date) -> Floats:
    each = (grid.injections(_valid_in(rights, first, last)) for rights in tables)
    return sum(each, np.zeros(len(grid.buses)))


def _valid_in(rights: pd.DataFrame, first: date, last: date) -> pd.DataFrame:
    """Those valid for any part of these days. A blank date is open."""
    terms = zip(rights["start"], rights["end"], strict=True)
    return rights.loc[
        np.array([(start or first) <= last and (end or last) >= first for start, end in terms], bool)
    ]
