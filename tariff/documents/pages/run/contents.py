"""What a report holds, and what it must leave out."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from tariff.documents.pages.run.outputs import Output, largest_first, output_of
from tariff.documents.pages.run.overview import Overview
from tariff.documents.pages.run.sources import source_rows
from tariff.documents.pages.run.statements import Statement, statement
from tariff.documents.pages.run.store import store
from tariff.documents.pages.run.workings import Workings
from tariff.runs.folder import Run
from tariff.runs.roles import in_role_order
from tariff_engine.evaluation.index_values import find_rule, parse_key
from tariff_engine.evaluation.symbolic.traces import Tracer, Values
from tariff_engine.settlement.explanation import no_value
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.progress import announce

EFFORT_FOR_A_RUN, EFFORT_FOR_A_CHARGE = 500_000, 2_000_000  # operations; an hour of one TCC takes about 30
MOST_RESULTS = 150_000  # rows, over all outputs


class Contents(Overview):
    """The whole run, or with `rule` one value of it."""

    def __init__(self, run: Run, rule: str | None, key: Mapping[str, str]) -> None:
        super().__init__(run)
        announce("tracing values to their sources")
        self._values = Values(self._context)
        effort = EFFORT_FOR_A_RUN if rule is None else EFFORT_FOR_A_CHARGE
        for_one = effort // 4 if rule is None else effort  # one vast sum must not crowd out all else
        self._workings = Workings(self._context, Tracer(self._context, self._values, effort, for_one))
        self.outputs: list[Output] = []
        self._results: dict[str, Result] = {}
        self.charge = None if rule is None else self._named(rule, key)
        if self.charge is None:
            self._workings.open(self._whole_run())
        else:
            self._workings.open([self.charge])
        self.values = self._workings.values
        self.unopened = sum(value[3] is None for value in self.values)
        self.unlisted = sum(output.rows - output.listed for output in self.outputs)

    def data(self) -> dict[str, Any]:
        """For the page's script."""
        sources = source_rows(self._run, self._context.dataset, self._workings.rows)
        return (
            store(self._run, self._context, self._workings, self.outputs) | sources | {"charge": self.charge}
        )

    def statements(self) -> list[Statement]:
        return [
            statement(output, self._results[output.name], self._context.dataset, self._workings.days_of)
            for output in self.outputs
            if output.role == "billed" and output.breakdowns
        ]

    def _named(self, name: str, texts: Mapping[str, str]) -> int:
        rule = find_rule(self._context.program, name)
        key = parse_key(rule, texts, self._context.dataset)
        if (value := self._values.value(rule, key)) is None:
            raise no_value(rule, texts, self._context.period)
        return self._workings.add(rule, key, value)

    def _whole_run(self) -> list[int]:
        """The values to open: each output's largest, the findings, then the shortest outputs first."""
        entries, room = self._run.record["outputs"], MOST_RESULTS
        outputs, leading, rest = {}, [], []
        for done, name in enumerate(sorted(entries, key=lambda name: entries[name]["rows"])):
            rule = self._context.program.rules[name]
            result = self._results[name] = Result(rule, *self._values.table(rule))
            rows = largest_first(result, np.arange(len(result.values)))
            numbers = self._workings.add_rows(result, rows[: room // (len(entries) - done)])
            room -= len(numbers)
            leading += numbers[:1]
            rest += numbers
            outputs[name] = output_of(self._run, result, self._context.dataset, len(numbers))
        self.outputs = in_role_order((outputs[name] for name in entries), lambda output: output.role)
        worked = (
            f
            for f in self._run.record["findings"]
            if f["kind"] not in ("gap", "reading") and "error" not in f
        )
        findings = [self._named(each["rule"], each["key"]) for each in worked]
        self._values.effort = 0
        return [*leading, *findings, *rest]
