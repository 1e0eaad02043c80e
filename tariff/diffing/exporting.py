"""An impact as JSON, as a CSV file and as frames."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from tariff.diffing.impact import Impact, Row, Value
from tariff.folders import write_files
from tariff.runs.result_csv import guard_text
from tariff_engine.problems import Problem, TariffError
from tariff_engine.value_text import decimal_places

if TYPE_CHECKING:
    import pandas as pd

ABSENT = "absent"
_VALUES = ("old", "new", "difference")
_LAST = (*_VALUES, "unit", "change")
_EXACT = tuple(f"{name}_exact" for name in _VALUES)


def impact_json(impact: Impact) -> dict[str, Any]:
    gainers, losers = impact.gainers_and_losers or (None, None)
    return {
        "indices": dict(impact.indices),
        "kind": impact.kind,
        "unit": impact.unit,
        "total": impact.total and _values(impact, impact.total),
        "gainers": gainers,
        "losers": losers,
        "same": len(impact.rows) - len(impact.changed),
        "rows": [
            {"key": dict(zip(impact.indices, row.key, strict=True)), "change": row.change}
            | _values(impact, row)
            for row in impact.changed
        ],
    }


def _values(impact: Impact, row: Row) -> dict[str, str | None]:
    cells: dict[str, str | None] = {}
    for name, value in zip(_VALUES, row[1:], strict=True):
        assert not isinstance(value, tuple)
        cells[name] = impact.text(value) if isinstance(value, Fraction) else value
        if isinstance(value, Fraction) and decimal_places(value) is None:
            cells[f"{name}_exact"] = str(value)
    return cells


def _headings(impact: Impact) -> list[str]:
    return [f"{name} (index)" if name in ("output", *_LAST, *_EXACT) else name for name in impact.indices]


def impact_csv(impacts: Sequence[Impact]) -> bytes:
    lines = []
    for impact in impacts:
        headings, unit = _headings(impact), guard_text(impact.unit or "")
        for row in impact.rows:
            cells = _values(impact, row)
            for side in ("old", "new"):
                text = cells[side]
                cells[side] = (
                    ABSENT if text is None else text if impact.kind == "number" else guard_text(text)
                )
            cells |= zip(headings, map(guard_text, row.key), strict=True)
            lines.append(cells | {"output": impact.name, "unit": unit, "change": row.change})
    indices = dict.fromkeys(name for impact in impacts for name in _headings(impact))
    exact = _EXACT if any(name in line for line in lines for name in _EXACT) else ()
    file = io.StringIO()
    writer = csv.DictWriter(file, ["output", *indices, *_LAST, *exact])
    writer.writeheader()
    writer.writerows(lines)
    return file.getvalue().encode()


def require_free_file(path: Path, overwrite: bool) -> None:
    if not path.parent.is_dir():
        raise TariffError(Problem(f"there is no folder `{path.parent}`", "Make it, or name another place."))
    if not os.path.lexists(path):
        return
    if not _is_impact_file(path):
        cause = f"`{path}` already exists, and is not an impact file that can be replaced"
        raise TariffError(Problem(cause, "Name a new file."))
    if not overwrite:
        remedy = "Name a new file, or add --overwrite to replace it."
        raise TariffError(Problem(f"`{path}` already exists", remedy))


def _is_impact_file(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        heading = file.readline()
    return heading.startswith(b"output,") and ",".join(_LAST).encode() in heading


def write_file(path: Path, content: bytes, overwrite: bool) -> None:
    """Write beside `path`, then rename, so that it appears whole or not at all."""
    try:
        with TemporaryDirectory(prefix=".tariff-", dir=path.parent) as work:
            write_files(Path(work), {"new": content})
            require_free_file(path, overwrite)
            Path(work, "new").replace(path)
    except OSError as error:
        cause = f"`{path}` could not be written: {error.strerror or error}"
        remedy = "Check the disk's free space and permissions, and close the file if it is open."
        raise TariffError(Problem(cause, remedy)) from error


def impact_frame(impact: Impact, time_zone: str) -> pd.DataFrame:
    import pandas as pd

    def typed(value: Value, kind: str) -> object:
        if isinstance(value, Fraction):
            return value if decimal_places(value) is None else Decimal(impact.text(value))
        if value is None:
            return None
        if kind in ("time", "hour"):
            return pd.Timestamp(value).tz_convert(time_zone)
        if kind == "day":
            return date.fromisoformat(value)
        return value == "true" if kind == "boolean" else value

    columns = {
        name: pd.Series([typed(row.key[at], kind) for row in impact.rows])
        for at, (name, kind) in enumerate(zip(_headings(impact), impact.indices.values(), strict=True))
    }
    for name in _VALUES:
        columns[name] = pd.Series(
            [typed(getattr(row, name), impact.kind) for row in impact.rows], dtype=object
        )
    return pd.DataFrame(columns | {"change": pd.Series([row.change for row in impact.rows])})
