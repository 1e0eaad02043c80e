"""Contracts and grandfathered rights as injections, and bids for more of them as blocks."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

import numpy as np
import pandas as pd
from scipy import sparse

from tariff.solvers.markets.optimum import Blocks
from tariff.solvers.network.grid import Floats, Grid
from tariff.solvers.network.rights import valid_in


def injections_in(grid: Grid, tables: Iterable[pd.DataFrame], first: date, last: date) -> Floats:
    return sum(
        (grid.injections(valid_in(rights, first, last)) for rights in tables), np.zeros(len(grid.buses))
    )


def at_buses(grid: Grid, buses: Iterable[str]) -> sparse.csc_array:
    """A column for each of `buses`, with one MW into it."""
    rows = grid.bus_places(buses)
    return sparse.csc_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (len(grid.buses), len(rows)))


def bid_blocks(paths: sparse.csc_array, bids: pd.DataFrame, scale: float = 1) -> Blocks:
    """The cheapest choice of these blocks has the most area under the bid curves."""
    return Blocks(
        paths, -bids["price"].to_numpy(float), np.zeros(len(bids)), bids["mw"].to_numpy(float) * scale
    )
