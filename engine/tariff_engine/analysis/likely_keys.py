"""Which whole numbers to try in a key column, when data is made up or searched."""

from __future__ import annotations

from collections.abc import Iterable

from tariff_engine.tables.schema import Column

_MOST = 24


def likely_keys(column: Column, written: Iterable[int]) -> list[int]:
    """A few small ones and those that the rules name; and all between them, if those are few."""
    low, high = (limit if isinstance(limit, int) else None for limit in (column.minimum, column.maximum))
    near = {0, 1, 2, *written}
    near |= set() if low is None else {low, low + 1}
    near |= set() if high is None else {high - 1, high}
    keys = sorted(key for key in near if (low is None or low <= key) and (high is None or key <= high))
    if keys and keys[-1] - keys[0] <= _MOST:
        return list(range(keys[0], keys[-1] + 1))
    return keys[:_MOST]
