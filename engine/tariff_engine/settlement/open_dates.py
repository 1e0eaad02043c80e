"""Report a rule whose values rest on which day dates a parameter, where the rule has not said."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import cast

import numpy as np

from tariff_engine.core.program import OpenDate, Part
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.timeline import Stretch
from tariff_engine.settlement.findings import Finding, failure_text
from tariff_engine.settlement.readings import describe_reading
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import TariffError, listing
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector
from tariff_engine.values.types import Value

_Key = tuple[int, ...]


def open_date_findings(
    context: Context, evaluator: Columnar, reached: Collection[str], stretches: Sequence[Stretch]
) -> Iterator[Finding]:
    """One for each wording whose two readings differ, on the values that the run has worked out."""
    worked = {part: list(batches) for part, batches in evaluator.worked.items()}  # comparing adds to them
    for doubt in context.program.open_dates:
        trial, finding = _Trial(context, evaluator, doubt), None
        in_force = any(stretch in stretches for stretch in doubt.stretches)
        if doubt.changes_rows and doubt.rule in reached and (in_force or worked[doubt.part]):
            finding = trial.compare_rows()
        if finding is None and worked[doubt.part]:
            finding = trial.compare_values(worked[doubt.part])
        if finding:
            yield finding


class _Trial:
    def __init__(self, context: Context, evaluator: Columnar, doubt: OpenDate) -> None:
        self._context, self._formulas, self._doubt = context, evaluator.formulas, doubt

    def compare_rows(self) -> Finding | None:
        try:
            written = self._rows(self._doubt.part)
        except TariffError:  # the run did not need them all
            return None
        try:
            other = self._rows(self._doubt.other)
        except TariffError as error:
            return self._finding((), "has its rows", "they cannot be worked out", error=error)
        if not (differing := written ^ other):
            return None
        key = min(differing)
        sides = ("is a row", "it is not") if key in written else ("is not a row", "it is")
        return self._finding(key, *sides, rows=len(differing))

    def _rows(self, part: Part) -> set[_Key]:
        scanner, found = self._formulas.scanner, set[_Key]()
        with scanner.tally.afresh(lambda: None):
            for frame in scanner.expand(part.clauses, Frame(part, 1, {})):
                found.update(zip(*(frame.column(index.name).tolist() for index in part.indices), strict=True))
        return found

    def compare_values(self, batches: Sequence[Sequence[Array]]) -> Finding | None:
        keys = [np.concatenate(columns) for columns in zip(*batches, strict=True)]
        if keys:
            index = KeyIndex(keys, len(keys[0]))
            keys = [column[index.first] for column in keys]
        rows = np.arange(len(keys[0]) if keys else 1)
        failure = None
        try:
            rows = self._differing(keys, rows)
        except TariffError as error:
            rows, failure = self._first_failing(keys, rows, error)
        if not len(rows):
            return None
        key = tuple(int(column[rows[0]]) for column in keys)
        try:
            actual = self._shown(self._doubt.part, keys, rows[:1])
        except TariffError:  # a check that could not be worked out, which is reported as that
            return None
        if failure:
            return self._finding(key, f"is {actual}", "it cannot be worked out", actual, error=failure)
        other = self._shown(self._doubt.other, keys, rows[:1])
        return self._finding(key, f"is {actual}", f"it is {other}", actual, other, len(rows))

    def _values(self, part: Part, keys: Sequence[Array], rows: Array) -> Vector:
        frame = Frame(part, len(rows), {i: key[rows] for i, key in zip(part.indices, keys, strict=True)})
        with self._formulas.scanner.tally.afresh(lambda: None):
            return self._formulas.values(part.body, frame)

    def _shown(self, part: Part, keys: Sequence[Array], row: Array) -> str:
        value = cast(Value, self._values(part, keys, row).item(0))
        return self._context.dataset.show(value, self._context.program.rules[self._doubt.rule].type)

    def _differing(self, keys: Sequence[Array], rows: Array) -> Array:
        sides = (self._values(part, keys, rows) for part in (self._doubt.part, self._doubt.other))
        return rows[vectors.compare("!=", *sides)]

    def _first_failing(
        self, keys: Sequence[Array], rows: Array, failure: TariffError
    ) -> tuple[Array, TariffError]:
        while len(rows) > 1:
            first, rows = np.array_split(rows, 2)
            try:
                self._differing(keys, first)
            except TariffError:
                rows = first
        try:
            self._differing(keys, rows)
        except TariffError as error:
            failure = error
        return rows, failure

    def _finding(
        self,
        key: _Key,
        as_run: str,
        otherwise: str,
        actual: str | None = None,
        other: str | None = None,
        rows: int = 1,
        error: TariffError | None = None,
    ) -> Finding:
        part, names = self._doubt.part, self._doubt.names
        shown = self._context.shown_key(part.indices, key)
        row = ", ".join(f"{label}={text}" for label, text in shown.items())
        rule = part.declaration.name.name
        times = listing([f"`{time}`" for time in dict.fromkeys(names.values())])
        summary = f"`{rule}` must say which day dates {listing([f'`{name}`' for name in names])}. "
        summary += f"`{rule}{f'[{row}]' if row else ''}` {as_run} under one version throughout; "
        summary += f"under the version of each {times} {otherwise}"
        summary += f" ({counted(rows, 'row')} differ)" if rows > 1 else ""
        name, time = next(iter(names.items()))
        if (used := self._context.program.rules.get(name)) and used.indices:
            name += "[...]"
        elif name in self._context.program.functions:
            name += "(...)"
        elif any(each.name.name == name for each in self._context.program.tables.values()):
            name = f"(... {name} ...)"
        own = part.dated.span.text if part.dated else "period_start"
        remedy = f"Write `{name} on {time}` for the version of each `{time}`, or `{name} on {own}` for one."
        why = failure_text(error) if error else None
        return describe_reading(part, shown, summary, remedy, actual=actual, expected=other, error=why)
