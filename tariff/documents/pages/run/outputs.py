"""One output of a run as a page shows it: its total, and its totals by party and by period."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from tariff.documents.pages.run.totals import Breakdown, breakdowns, period_totals
from tariff.runs.folder import Run
from tariff.runs.signs import is_charge
from tariff_engine.settlement.outputs import Result
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Dataset
from tariff_engine.values.types import Value


@dataclass
class Output:
    name: str
    about: str
    rows: int
    listed: int
    shown: str | None  # its total, or its only value
    is_total: bool
    role: str | None = None
    title: str | None = None
    party: str | None = None
    is_charge: bool = False
    breakdowns: list[Breakdown] = field(default_factory=list)
    periods: dict[str, Any] | None = None

    def data(self) -> dict[str, Any]:
        """For the page's script."""
        return {
            "rows": self.rows,
            "total": self.shown if self.is_total else None,
            "title": self.title,
            "periods": self.periods,
            "by": {
                each.index: {
                    "name": each.by,
                    "count": each.count,
                    "groups": [[group.label, group.shown, group.rows] for group in each.groups],
                }
                for each in self.breakdowns
            },
        }


def output_of(run: Run, result: Result, dataset: Dataset, listed: int) -> Output:
    rule, rows = result.rule, len(result.values)
    entry = run.record["outputs"][rule.name]
    output = Output(rule.name, rule.declaration.about, rows, listed, None, is_total=False)
    output.role, output.title, output.party = entry.get("role"), entry.get("title"), entry.get("party")
    output.is_charge = is_charge(entry)
    if entry["total"] is not None and isinstance(result.values, Exact):
        output.shown, output.is_total = dataset.show(result.values.total_to_show()[0], rule.type), True
        output.breakdowns = sorted(breakdowns(result, dataset), key=lambda each: each.index != output.party)
        output.periods = period_totals(result, dataset)
    elif rows == 1:
        output.shown = dataset.show(cast(Value, result.values.item(0)), rule.type)
    return output


def largest_first(result: Result, rows: Array) -> Array:
    if isinstance(result.values, Exact) and len(rows):
        return rows[np.argsort(-result.values.take(rows).magnitudes(), kind="stable")]
    return rows
