"""Phrases that read the same wherever they are shown."""

from collections.abc import Mapping
from typing import Any

PROPOSAL = "PROPOSAL: these results rest on rules that are proposed, and not in force."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def status_text(version: Mapping[str, Any], proposed: str = "proposed") -> str:
    """A version's status, never without the note that qualifies it."""
    status = proposed if version["status"] == "proposed" else version["status"]
    return ": ".join(filter(None, (status, version.get("status_note"))))
