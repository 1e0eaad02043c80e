"""Telling of the files that were given but not used, in a few lines however many they are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from tariff_engine.support.problems import TariffError

_MOST_NAMED = 5  # for one reason
_MOST_REASONS = 8


def unused_lines(unused: Iterable[object]) -> list[str]:
    """Each of `unused` reads `name: reason`."""
    groups: dict[str, list[str]] = {}
    for entry in map(str, unused):
        groups.setdefault(entry.rpartition(": ")[2], []).append(entry)
    lines = []
    for reason, entries in list(groups.items())[:_MOST_REASONS]:
        shown = entries if len(entries) <= _MOST_NAMED else entries[: _MOST_NAMED - 1]
        lines += shown
        if rest := len(entries) - len(shown):
            lines.append(f"{rest:,} more like the last: {reason}")
    if rest := sum(map(len, list(groups.values())[_MOST_REASONS:])):
        lines.append(f"{rest:,} more, for other reasons")
    return [f"not used: {line}" for line in lines]


@contextmanager
def telling_of(unused: Iterable[object]) -> Iterator[None]:
    """Add them to an error, as what it finds missing may be in one of them."""
    try:
        yield
    except TariffError as error:
        if not (lines := unused_lines(unused)):
            raise
        *others, last = error.problems
        raise TariffError(*others, replace(last, notes=(*last.notes, *lines))) from None
