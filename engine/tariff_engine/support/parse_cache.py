"""Parse a text once, though its rulebook is opened many times."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

from tariff_engine.support.problems import Source

T = TypeVar("T")
_MOST_TEXTS, _LONGEST_TEXT = 128, 30_000  # a tree is far larger than its text, so long ones are not kept


def remembered(parse: Callable[[Source], T]) -> Callable[[Source], T]:
    """By name and whole text, so an edit is always seen. The result is shared, and must not be altered."""
    recall = lru_cache(_MOST_TEXTS)(parse)

    @wraps(parse)
    def parsed(source: Source) -> T:
        return recall(source) if len(source.text) <= _LONGEST_TEXT else parse(source)

    return parsed
