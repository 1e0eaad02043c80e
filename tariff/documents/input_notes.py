"""What is said of an input beside its name, on a page and in the terminal."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


def column_notes(column: Mapping[str, Any], entry: Mapping[str, Any]) -> str:
    notes = [
        column["name"] in entry["key"] and "key",
        column["optional"] and "optional",
        column["min"] and f"at least {column['min']}",
        column["max"] and f"at most {column['max']}",
        column["one_of"] and f"one of {', '.join(column['one_of'])}",
        column["references"] and f"found in {column['references']}",
        column["about"],
    ]
    return "; ".join(note for note in notes if note)


def completeness_notes(entry: Mapping[str, Any]) -> list[tuple[str, str]]:
    """What an input must cover, why it may lack rows, and what damage to it nothing would notice."""
    return [
        *(("Covers", " ".join(text.split())) for text in entry["covers"]),
        *([("Sparse", entry["sparse"])] if entry["sparse"] else []),
        *(("Blind spot", f"{damage}: {reason}") for damage, reason in entry["blind_spots"].items()),
    ]
