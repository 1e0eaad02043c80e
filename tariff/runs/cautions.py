"""What a run found, said briefly wherever one of its amounts is shown apart from it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import listing


class FindingCounts(NamedTuple):
    broken: int  # rows that break a condition, and readings that a rule leaves open
    gaps: int
    accepted_gaps: int


def finding_counts(record: Mapping[str, Any]) -> FindingCounts:
    gaps = sum(entry["gaps"] for entry in record.get("coverage", {}).values())
    readings = sum(finding["kind"] == "reading" for finding in record["findings"])
    return FindingCounts(
        sum(record["broken"].values()) + readings, gaps, len(record.get("accepted_gaps", ()))
    )


def caution(record: Mapping[str, Any], subject: str = "the run") -> str | None:
    """A sentence without its stop, or None if the run found nothing."""
    broken, gaps, accepted = finding_counts(record)
    found = [
        gaps and f"{counted(gaps, 'gap')} in its data",
        accepted and counted(accepted, "accepted gap") + ("" if gaps else " in its data"),
        broken and counted(broken, "other finding" if gaps else "finding"),
    ]
    if not any(found):
        return None
    return f"{subject} has {listing(each for each in found if each)}, so its amounts may be wrong"
