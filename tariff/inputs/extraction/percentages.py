"""Percentages that may be a hundred times too small."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from tariff.inputs.files.texts import first_line, texts_matching
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values.cell_error import quoted

_BELOW_ONE = r"^\s*[-+]?0?\.[0-9]*[1-9][0-9]*\s*$"
_ABOVE_ONE = r"^\s*[-+]?0*(([2-9]|[1-9][0-9]+)(\.[0-9]*)?|1\.[0-9]*[1-9][0-9]*)\s*$"


def percentage_doubts(raw: RawTable, fields: Iterable[Column]) -> Iterator[str]:
    """Excel holds 5% as 0.05, and shows that once a cell loses its format. In a `%` column it is 0.05%."""
    for field in fields:
        if field.type.kind != "number" or field.type.unit.name != "%":
            continue
        cells = raw.columns[field.name]
        small = texts_matching(cells, _BELOW_ONE)
        if small and not texts_matching(cells, _ABOVE_ONE):
            yield (
                f"{raw.file}:{first_line(raw, field.name, small[0])}: {quoted(small[0])} was read as "
                f"{small[0].strip()}%, as `{field.name}` is in percent; write each value with its % sign"
            )
