"""One rule's values on some data, while its formula is being written."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tariff.authoring.editor.services import Editor
from tariff.inputs.loader import load_inputs
from tariff.inputs.read_settings import Reading
from tariff.storage.library import PathLike, open_book
from tariff_engine.compiler.linker import link
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.tables.exact import Exact

ROWS = 50


@dataclass(frozen=True)
class Preview:
    indices: tuple[str, ...]
    count: int
    rows: tuple[tuple[str, ...], ...]  # the first few: the index values, then the value with its unit
    working: dict[str, Any] | None  # of one row, as `explain` records it
    row: int
    findings: tuple[str, ...]


def preview(
    rulebook: PathLike | Editor,
    rule: str,
    *data: PathLike,
    version: str | None = None,
    read: Mapping[str, str] | None = None,
    row: int = 0,
) -> Preview:
    """A rule's first values, and the working of the one at `row`. An editor's unsaved edits count."""
    from tariff_engine.settlement.explanation import Explainer
    from tariff_engine.settlement.explanation_records import as_json

    program = link(rulebook.book() if isinstance(rulebook, Editor) else open_book(rulebook), version=version)
    found = find_rule(program, rule)
    dataset = load_inputs(program, data, Reading.checked(read), lenient=True).dataset
    period = choose_period(dataset, None, None)
    settled = settle(program, dataset, period, [found.name])
    if found.name in settled.skipped:
        cause = f"`{rule}` cannot be computed without {listing(settled.skipped[found.name])}"
        raise TariffError(Problem(cause, "Give that data too."))
    result = settled.results[found.name]
    count = len(result.values)
    first = np.arange(min(count, ROWS))
    columns = [each[first].tolist() for each in result.keys]
    keys = [tuple(column[at] for column in columns) for at in first]
    values = (
        result.values.take(first) if isinstance(result.values, Exact) else result.values[first]
    ).tolist()
    types = [*(index.type for index in found.indices), found.type]
    rows = tuple(
        tuple(map(dataset.show, (*key, value), types)) for key, value in zip(keys, values, strict=True)
    )
    row = row if 0 <= row < len(keys) else 0
    explainer = Explainer(Context(program, dataset, period), depth=1, terms=0)
    return Preview(
        tuple(index.label for index in found.indices),
        count,
        rows,
        as_json(explainer.explain(found, keys[row])) if keys else None,
        row,
        tuple(finding.text() for finding in settled.findings),
    )
