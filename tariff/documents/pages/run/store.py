"""The store that the page's views read, whether it holds a whole run or one view's share of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from tariff.documents.pages.run.outputs import Output
from tariff.documents.pages.run.workings import Workings
from tariff.runs.folder import Run
from tariff.runs.snapshot import restore
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.table import Dataset
from tariff_engine.values.types import Type, Written


@dataclass(frozen=True, eq=False)
class _CachedDataset(Dataset):
    """A page shows the same few hours and prices many times over."""

    shown: dict[object, str] = field(default_factory=dict)

    def show(self, value: Written, of: Type) -> str:
        key = (value.as_integer_ratio() if isinstance(value, Fraction) else value, of.kind, of.unit.name)
        if key not in self.shown:
            self.shown[key] = super().show(value, of)
        return self.shown[key]


def context_of(run: Run) -> Context:
    program, data, period = restore(run)
    return Context(program, _CachedDataset(data.tables, data.words, data.calendar), period)


def store(
    run: Run, context: Context, workings: Workings, outputs: Iterable[Output], worded: set[str] | None = None
) -> dict[str, Any]:
    """All but the source rows. With `worded`, only those rules are typeset, and any that were worked."""
    folder = run.folder.resolve().name if run.folder else "RUN"
    return {
        "folder": f"./{folder}" if folder.startswith("-") else folder,
        "charge": None,
        "values": workings.values,
        "matched": workings.matched,
        "outputs": {output.name: output.data() for output in outputs},
        "titles": {name: entry.get("title") for name, entry in run.record["outputs"].items()},
        "checked": run.record["checked"],
        "broken": run.record["broken"],
        **workings.formulas.describe(context.program, worded),
    }
