"""Result files as pandas frames."""

from __future__ import annotations

import io
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

import pandas as pd

from tariff.storage.formula_guards import unguard_text
from tariff_engine.support.limits import allow_long_numbers
from tariff_engine.values import grains


def result_frame(content: bytes, output: Mapping[str, Any], time_zone: str) -> pd.DataFrame:
    """`output` is the result's entry in run.json."""
    allow_long_numbers()
    cells = pd.read_csv(io.BytesIO(content), dtype=str, na_filter=False, skip_blank_lines=False)
    columns = {name: typed_column(cells[name], kind, time_zone) for name, kind in output["indices"].items()}
    if output["kind"] == "number":
        exact = cells["exact"].tolist() if "exact" in cells else [""] * len(cells)
        numbers = [
            Fraction(fraction) if fraction else Decimal(decimal)
            for decimal, fraction in zip(cells["value"].tolist(), exact, strict=True)
        ]
        columns["value"] = pd.Series(numbers, dtype=object)
    else:
        columns["value"] = typed_column(cells["value"], output["kind"], time_zone)
    return pd.DataFrame(columns)


def typed_column(cells: pd.Series[str], kind: str, time_zone: str) -> pd.Series[Any]:
    if grains.has_clock(kind):
        return pd.to_datetime(cells, utc=True, format="ISO8601").dt.tz_convert(time_zone)
    if kind == "whole":
        return cells.astype("int64")
    if kind == grains.DAY.name:
        return pd.Series([date.fromisoformat(cell) for cell in cells], dtype=object)
    if kind == "boolean":
        return cells == "true"
    return cells.map({text: unguard_text(text) for text in cells.unique()}).astype(cells.dtype)
