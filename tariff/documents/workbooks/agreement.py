"""Hold a workbook's values to the engine's, and its charge to the run's result file."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from tariff.documents.workbooks.cells import Key, Sheet
from tariff.runs.folder import Run
from tariff.runs.stored_rows import stored_rows
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values.types import Type, Value


def fault(name: str) -> TariffError:
    cause = f"the workbook and the engine disagree on `{name}`, which is a fault in tariff itself"
    return TariffError(Problem(cause, "No workbook was written; report it."))


def require_engine_values(columnar: Columnar, context: Context, sheets: Sequence[Sheet]) -> None:
    for sheet in sheets:
        results = {row.key: row.result.term.exact for row in sheet.rows if row.result}
        results = {key: value for key, value in results.items() if value is not None}
        if sheet.kind != "rule" or not results:
            continue
        keys = [np.array(column, dtype=np.int64) for column in zip(*results, strict=True)]
        try:
            values = columnar.values(context.program.rules[sheet.name], keys, len(results))
        except TariffError:
            continue  # off the run's path; the engine works a set out whole, and so can fail on other rows
        if values != list(results.values()):
            raise fault(sheet.name)


def require_recorded(run: Run, context: Context, rule: Rule, key: Key, value: Value) -> None:
    """A rule that is not an output has no file to compare with."""

    def written(value: Value, of: Type) -> str:
        if of.kind == "whole":
            return str(value)
        text = of.grain.iso(context.program.calendar, int(value)) if of.is_time else None
        return text or context.dataset.show(value, of)

    if (output := run.record["outputs"].get(rule.name)) is None:
        return
    wanted = tuple(written(part, index.type) for part, index in zip(key, rule.indices, strict=True))
    stored = next((row.whole for row in stored_rows(run, rule.name) if row.key == wanted), None)
    if stored and isinstance(value, Fraction):
        agrees = Fraction(stored) * rule.type.unit.scale == value
    else:
        agrees = stored == written(value, rule.type)
    if not agrees:
        cause = f"the run's rules and data do not give the value of `{rule.name}` that this file holds"
        raise TariffError(Problem(cause, "Find what differs with `tariff verify`.", file=output["file"]))
