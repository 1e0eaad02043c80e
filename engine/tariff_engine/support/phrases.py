"""Phrases that read the same wherever they are shown."""

from collections.abc import Iterable, Mapping
from typing import Any

PROPOSAL = "PROPOSAL: these results rest on rules that are proposed, and not in force."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def indexed(name: str, key: Iterable[str]) -> str:
    """One value of a rule, as formulas write it: `fee[A, 2025-01]`, or the name alone."""
    return f"{name}[{', '.join(parts)}]" if (parts := list(key)) else name


def status_text(version: Mapping[str, Any], proposed: str = "proposed") -> str:
    """A version's status, never without the note that qualifies it."""
    status = proposed if version["status"] == "proposed" else version["status"]
    return ": ".join(filter(None, (status, version.get("status_note"))))
