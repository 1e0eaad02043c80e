"""All that some things lead to."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def closure(roots: Iterable[T], following: Callable[[T], Iterable[T]]) -> list[T]:
    """The roots and all that follows from them, each once, the nearest first."""
    seen = set(found := list(dict.fromkeys(roots)))
    for each in found:
        for other in following(each):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found
