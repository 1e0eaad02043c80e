"""The year that the benchmarks settle, and how their tables are written."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[Any]

HOURS = pd.date_range("2023-01-01", "2024-01-01", freq="h", tz="America/New_York", inclusive="left")
STAMPS = np.array(HOURS.strftime("%Y-%m-%d %H:%M %Z"), dtype=object)
DAYS = np.array(pd.date_range("2023-01-01", "2023-12-31").strftime("%Y-%m-%d"), dtype=object)
MONTHS = np.array([f"2023-{month:02}" for month in range(1, 13)], dtype=object)


def scaled(full: int, scale: float, least: int = 2) -> int:
    return max(least, round(full * scale))


def names(prefix: str, count: int) -> Array:
    return np.array([f"{prefix}{at:06}" for at in range(count)], dtype=object)


def pairs(outer: Array, inner: Array) -> tuple[Array, Array]:
    """Every combination, as two columns."""
    return np.repeat(outer, len(inner)), np.tile(inner, len(outer))


def write(folder: Path, table: str, /, **columns: Any) -> None:
    """Decimals are given as a whole number over a power of ten, which prints as just those digits."""
    pd.DataFrame(columns).to_csv(folder / f"{table}.csv", index=False)
