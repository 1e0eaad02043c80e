"""The order and headings under which outputs are shown: billed dollars first."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")

HEADINGS = {"billed": "Billed", "supporting": "Supporting", None: "Other", "diagnostic": "Diagnostic"}


def in_role_order(outputs: Iterable[T], role: Callable[[T], str | None]) -> list[T]:
    """Those of one role keep the rulebook's order."""
    return sorted(outputs, key=lambda output: list(HEADINGS).index(role(output)))
