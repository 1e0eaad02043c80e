"""Numbers and dates that depend on the region where the file was saved."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tariff.inputs.extraction.dates import with_plain_dates
from tariff.inputs.extraction.decimals import percentage_doubts, with_decimal_points
from tariff.inputs.extraction.swapped_dates import check_not_swapped
from tariff.inputs.read_settings import FileReading
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains


def in_plain_forms(
    raw: RawTable,
    numbers: Sequence[Column],
    kinds: Mapping[str, str],
    reading: FileReading,
    delimiter: str,
    notes: list[str],
) -> RawTable:
    """`kinds` are those of the columns that may hold times."""
    plain = with_decimal_points(raw, [each.name for each in numbers], reading, delimiter, notes)
    notes += percentage_doubts(plain, numbers)
    abroad = "the file has decimal commas" if plain is not raw else ""
    abroad = "the file is parted by semicolons" if delimiter == ";" else abroad
    dated = [name for name, grain in grains.GRAINS.items() if grains.MONTH.holds(grain)]
    times = {name: kind for name, kind in kinds.items() if kind in dated}
    if not delimiter:
        check_not_swapped(plain, times, reading)
    return with_plain_dates(plain, times, reading, abroad, notes)
