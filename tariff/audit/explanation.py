"""Explaining one value of a run, from the run's own copy of the rules and data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from tariff.inputs.arguments import as_texts
from tariff.runs.folder import Run, open_run
from tariff.runs.snapshot import restore
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.progress import announce


@dataclass(frozen=True)
class Explained:
    """`text` is for people, and `record` holds the same as plain data."""

    text: str
    record: dict[str, Any] = field(repr=False)

    def __str__(self) -> str:
        return self.text


def explain(
    run: Run | PathLike,
    rule: str,
    key: Mapping[str, object] | None = None,
    *,
    depth: int | None = None,
    terms: int = 5,
) -> Explained:
    """Work out `rule` at the index values `key` again, showing the largest `terms` of each sum.

    `depth` counts levels of rules. Without it, all are followed, but only the largest term of each sum.
    """
    if (depth or 0) < 0 or terms < 0:
        raise TariffError(Problem("depth and terms cannot be negative", "Give a whole number, such as 3."))
    opened = run if isinstance(run, Run) else open_run(run)
    program, dataset, period = restore(
        opened, meanwhile=lambda: import_module("tariff_engine.settlement.explanation")
    )
    from tariff_engine.settlement import explanation, explanation_records, explanation_text

    announce(f"working out {rule}")
    found = explanation.explain(program, dataset, period, rule, as_texts(key), depth=depth, terms=terms)
    return Explained(explanation_text.render(found), explanation_records.as_json(found))
