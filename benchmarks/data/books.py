"""Made-up data for the small rulebooks in benchmarks/books."""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.data.common import STAMPS, names, pairs, scaled, write


def interest(folder: Path, scale: float) -> None:
    days = pd.date_range("2015-01-01", periods=scaled(3_000, scale)).strftime("%Y-%m-%d")
    write(folder, "rates", day=days, annual=np.random.default_rng(1).integers(300, 900, len(days)) / 100)


def shares(folder: Path, scale: float) -> None:
    count = scaled(6_000, scale)
    distances = np.random.default_rng(1).integers(1_000, 10_000_000, count) / 1_000
    write(folder, "sites", site=names("S", count), distance=distances)


def storage(folder: Path, scale: float) -> None:
    battery, hour = pairs(names("B", scaled(100, scale)), STAMPS)
    energy = np.random.default_rng(1).integers(-50_000, 50_000, len(hour)) / 1_000
    write(folder, "flows", battery=battery, hour=hour, energy=energy)


def bill(folder: Path, _scale: float) -> None:
    starts = pd.date_range("2023-01-01", "2023-02-01", freq="15min", inclusive="left")
    energy = np.random.default_rng(1).integers(0, 50_000, len(starts)) / 1_000
    write(folder, "meter", start=starts.strftime("%Y-%m-%d %H:%M EST"), energy=energy)
