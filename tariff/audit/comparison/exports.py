"""An impact as JSON, as a CSV file and as frames."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from tariff.audit.comparison.impact import Impact, Row, Value
from tariff.documents.exports import as_fields, frame_number
from tariff.storage.files import FileKind
from tariff.storage.formula_guards import guard_text
from tariff_engine.values import grains

if TYPE_CHECKING:
    import pandas as pd

ABSENT = "absent"
_VALUES = ("old", "new", "difference")
_LAST = (*_VALUES, "unit", "change")
_EXACT = tuple(f"{name}_exact" for name in _VALUES)
_STATED = ("output_role", "output_title", "run_findings")


def impact_json(impact: Impact) -> dict[str, Any]:
    gainers, losers = impact.gainers_and_losers or (None, None)
    stated: dict[str, Any] = {"role": impact.role, "title": impact.title, "party": impact.party}
    stated["positive"] = impact.positive
    if impact.party:
        stated["by_party"] = [{"party": row.key[0]} | _values(impact, row) for row in impact.by_party]
    return {
        **{name: value for name, value in stated.items() if value is not None},
        "indices": dict(impact.indices),
        "kind": impact.kind,
        "unit": impact.unit,
        "total": impact.total and _values(impact, impact.total),
        "gainers": gainers,
        "losers": losers,
        "same": impact.same,
        "rows": [
            {"key": dict(zip(impact.indices, row.key, strict=True)), "change": row.change}
            | _values(impact, row)
            for row in impact.changed
        ],
    }


def _values(impact: Impact, row: Row) -> dict[str, str | None]:
    return as_fields(impact.places, old=row.old, new=row.new, difference=row.difference)


def _headings(impact: Impact) -> list[str]:
    taken = ("output", *_LAST, *_EXACT, *_STATED)
    return [f"{name} (index)" if name in taken else name for name in impact.indices]


def impact_csv(impacts: Sequence[Impact], cautions: Sequence[str]) -> bytes:
    """The cautions stand on every line, so that they outlast sorting and filtering."""
    lines = []
    for impact in impacts:
        headings, unit = _headings(impact), guard_text(impact.unit or "")
        said = zip(_STATED, (impact.role, impact.title, " ".join(cautions)), strict=True)
        stated = {name: guard_text(text) for name, text in said if text}
        for row in impact.rows:
            cells = _values(impact, row)
            for side in ("old", "new"):
                text = cells[side]
                cells[side] = (
                    ABSENT if text is None else text if impact.kind == "number" else guard_text(text)
                )
            cells |= zip(headings, map(guard_text, row.key), strict=True)
            lines.append(cells | stated | {"output": impact.name, "unit": unit, "change": row.change})
    indices = dict.fromkeys(name for impact in impacts for name in _headings(impact))
    exact = _EXACT if any(name in line for line in lines for name in _EXACT) else ()
    more = [name for name in _STATED if any(name in line for line in lines)]
    file = io.StringIO()
    writer = csv.DictWriter(file, ["output", *indices, *_LAST, *exact, *more])
    writer.writeheader()
    writer.writerows(lines)
    return file.getvalue().encode()


def _is_impact_file(start: bytes) -> bool:
    heading = start.partition(b"\n")[0]
    return heading.startswith(b"output,") and ",".join(_LAST).encode() in heading


IMPACT_FILE = FileKind("an impact file", _is_impact_file)


def impact_frame(impact: Impact, time_zone: str) -> pd.DataFrame:
    import pandas as pd

    def typed(value: Value, kind: str) -> object:
        if not isinstance(value, str):
            return frame_number(value, impact.places)
        if grains.has_clock(kind):
            return pd.Timestamp(value).tz_convert(time_zone)
        if kind == grains.DAY.name:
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
