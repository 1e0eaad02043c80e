"""The zone that a file's times are said to be in."""

from __future__ import annotations

import re
from functools import cache
from zoneinfo import available_timezones

from tariff_engine.values.cell_error import CellError, quoted

_HOURS_FROM_UTC = {"utc": 0, "gmt": 0, "est": -5, "cst": -6, "mst": -7, "pst": -8}
_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+](?:0?[0-9]|1[0-2]))(?::?00)?")


@cache
def zone_named(text: str) -> str:
    """Its name in the zone database. `EST` and its like are standard time all year."""
    word = text.strip().lower()
    hours = int(match[1]) if (match := _OFFSET.fullmatch(word)) else _HOURS_FROM_UTC.get(word)
    if hours is not None:
        return f"Etc/GMT{-hours:+}" if hours else "UTC"  # the database's signs are reversed
    for name in available_timezones():
        if name.lower() == word and "/" in name:
            return name
    remedy = "Write one such as UTC, America/Chicago, UTC-5, or EST for standard time all year."
    raise CellError(f"{quoted(text)} is not a time zone", remedy)
