"""A made-up year of day-ahead prices in NYISO's layout, and contracts on them.

The nodes number 600 at any scale from 1 up, so that ten times the contracts run on the same prices.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.data.common import DAYS, HOURS, Array, names, pairs, scaled, write

HEADING = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"
MOST_CENTS = 20_000


def _nodes(scale: float) -> Array:
    return names("NODE_", scaled(600, min(scale, 1)))


def prices(folder: Path, scale: float, period: pd.DatetimeIndex = HOURS) -> None:
    """As in NYISO's files, only the order of rows tells the two 01:00 hours of November apart."""
    draw, nodes = np.random.default_rng(5), _nodes(scale)
    named = np.array([f"{node},{20_000 + at}" for at, node in enumerate(nodes)], dtype=object)
    dollars = np.array([f"{cents / 100:.2f}" for cents in range(-MOST_CENTS, MOST_CENTS)], dtype=object)
    for day, hours in pd.Series(period.strftime("%m/%d/%Y %H:%M")).groupby(period.strftime("%Y%m%d")):
        stamp, node = pairs(hours.to_numpy(object), named)
        congestion, losses = draw.integers(-5_000, 5_000, len(node)), draw.integers(-300, 300, len(node))
        lbmp = draw.integers(2_000, 6_000, len(hours)).repeat(len(nodes)) + losses - congestion
        rows = zip(stamp, node, *dollars[np.array([lbmp, losses, congestion]) + MOST_CENTS], strict=True)
        (folder / f"{day}damlbmp_gen.csv").write_text("\n".join([HEADING, *map(",".join, rows), ""]))


def decade(folder: Path, scale: float) -> None:
    """Ten years of prices, and contracts that run through them all."""
    hours = pd.date_range(HOURS[0], HOURS[0] + pd.DateOffset(years=10), freq="h", inclusive="left")
    prices(folder, scale, hours)
    _contracts(folder, scale, short_share=0, days=np.array(hours[[0, -1]].strftime("%Y-%m-%d")))


def full_terms(folder: Path, scale: float) -> None:
    _contracts(folder, scale, short_share=0)


def mixed_terms(folder: Path, scale: float) -> None:
    """Half of the contracts start and end on any day."""
    _contracts(folder, scale, short_share=0.5)


def _contracts(folder: Path, scale: float, short_share: float, days: Array = DAYS) -> None:
    draw, count = np.random.default_rng(6), scaled(10_000, scale)
    poi, pow_ = draw.choice(_nodes(scale), (2, count))
    holder, mw = draw.choice(names("H", 100), count), draw.integers(1, 1_000, count) / 10
    short = np.sort(draw.integers(len(days), size=(2, count)), axis=0)
    start, end = days[np.where(draw.random(count) < short_share, short, [[0], [-1]])]
    write(
        folder, "tccs", tcc=names("T", count), holder=holder, poi=poi, pow=pow_, mw=mw, start=start, end=end
    )
