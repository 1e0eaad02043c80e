"""What each party is paid, from a stored result."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from tariff.runs.folder import Run


def party_totals(run: Run, output: Mapping[str, Any], most: int) -> dict[str, Fraction]:
    """Empty if the output names no party, does not add up, or has more than `most` parties."""
    if not output.get("party") or output["total"] is None:
        return {}
    rows = list(csv.DictReader(io.StringIO(run.read(output["file"]).decode(), newline="")))
    totals = dict.fromkeys((row[output["party"]] for row in rows), Fraction(0))
    if len(totals) > most:
        return {}
    for row in rows:
        totals[row[output["party"]]] += Fraction(row.get("exact") or row["value"])
    return {party.removeprefix("'"): total for party, total in totals.items()}
