"""A pandas frame as CSV, so that it is read and kept like any file."""

from __future__ import annotations

import csv
import io
from datetime import date

import numpy as np
import pandas as pd

from tariff.storage.formula_guards import guard_text
from tariff_engine.support.problems import Problem, TariffError


def frame_csv(table: str, frame: object) -> bytes:
    """The first row of the frame is line 2."""
    if not isinstance(frame, pd.DataFrame):
        cause = f"`{table}` was given as a {type(frame).__name__}"
        raise TariffError(Problem(cause, "Give a pandas DataFrame, or list a file's path by itself."))
    if levels := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(levels)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, frame.columns))
    writer.writerows(zip(*(_cells(column) for _, column in frame.items()), strict=True))
    return text.getvalue().encode(errors="replace")


def _cells(column: pd.Series) -> list[str]:
    if column.dtype == object:  # values of unlike types, or in a repeated hour, may compare equal
        return [_cell(value) for value in column]
    codes, values = pd.factorize(column)
    # An index would widen a float32, and so lengthen its digits.
    texts = [_cell(value) for value in (values.to_numpy() if values.dtype.kind == "f" else values)]
    cells: list[str] = np.array([*texts, ""], dtype=object)[codes].tolist()
    return cells


def _cell(value: object) -> str:
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, str):
        return guard_text(value)
    if isinstance(value, float | np.floating):
        # A column of ids turns to floats when one is missing.
        return "" if np.isnan(value) else str(value).removesuffix(".0")
    return value.isoformat() if isinstance(value, date) else str(value)
