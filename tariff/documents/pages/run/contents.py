"""What a report holds, and what it must leave out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, cast

import numpy as np

from tariff.documents.pages.run.sources import source_rows
from tariff.documents.pages.run.totals import Breakdown, breakdowns
from tariff.documents.pages.run.workings import Workings
from tariff.runs.folder import Run
from tariff.runs.roles import in_role_order
from tariff.runs.snapshot import restore
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule, parse_key
from tariff_engine.evaluation.symbolic.traces import Tracer, Values
from tariff_engine.settlement.explanation import no_value
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.progress import announce
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.table import Dataset
from tariff_engine.values.types import Type, Value, Written

EFFORT_FOR_A_RUN, EFFORT_FOR_A_CHARGE = 500_000, 2_000_000  # operations; an hour of one TCC takes about 30
MOST_RESULTS = 150_000  # rows, over all outputs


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
    breakdowns: list[Breakdown] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class _CachedDataset(Dataset):
    """A page shows the same few hours and prices many times over."""

    shown: dict[object, str] = field(default_factory=dict)

    def show(self, value: Written, of: Type) -> str:
        key = (value.as_integer_ratio() if isinstance(value, Fraction) else value, of.kind, of.unit.name)
        if key not in self.shown:
            self.shown[key] = super().show(value, of)
        return self.shown[key]


class Contents:
    """The whole run, or with `rule` one value of it."""

    def __init__(self, run: Run, rule: str | None, key: Mapping[str, str]) -> None:
        program, data, period = restore(run)
        announce("tracing values to their sources")
        self._run = run
        self._context = Context(program, _CachedDataset(data.tables, data.words, data.calendar), period)
        self._values = Values(self._context)
        effort = EFFORT_FOR_A_RUN if rule is None else EFFORT_FOR_A_CHARGE
        for_one = effort // 4 if rule is None else effort  # one vast sum must not crowd out all else
        self._workings = Workings(self._context, Tracer(self._context, self._values, effort, for_one))
        self.outputs: list[Output] = []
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
        outputs = {
            output.name: {
                "rows": output.rows,
                "total": output.shown if output.is_total else None,
                "by": {
                    each.index: {
                        "name": each.by,
                        "count": each.count,
                        "groups": [[group.label, group.shown, group.rows] for group in each.groups],
                    }
                    for each in output.breakdowns
                },
            }
            for output in self.outputs
        }
        return {
            "charge": self.charge,
            "values": self.values,
            "outputs": outputs,
            "checked": self._run.record["checked"],
            "broken": self._run.record["broken"],
            **self._workings.formulas.describe(self._context.program),
            **source_rows(self._run, self._context.dataset, self._workings.rows),
        }

    def conditions(self) -> Iterator[dict[str, Any]]:
        """Each invariant and requirement, the broken ones first."""
        record = self._run.record
        for name in dict.fromkeys([*record["broken"], *record["checked"], *record["unchecked"]]):
            rule = self._context.program.rules[name]
            yield {
                "name": name,
                "kind": "requirement" if rule.kind == "require" else rule.kind,
                "about": rule.declaration.about,
                "checked": record["checked"].get(name, 0),
                "broken": record["broken"].get(name, 0),
                "needs": record["unchecked"].get(name),
            }

    def unbilled(self) -> list[str]:
        """The billed outputs that were skipped."""
        listed = self._context.program.timeline[0].layers[-1][0].manifest.outputs
        return [
            name for name in self._run.record["skipped"] if name in listed and listed[name].role == "billed"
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
            result = Result(rule, *self._values.table(rule))
            numbers = self._listed(result, room // (len(entries) - done))
            room -= len(numbers)
            leading += numbers[:1]
            rest += numbers
            outputs[name] = self._output(result, len(numbers))
        self.outputs = in_role_order((outputs[name] for name in entries), lambda output: output.role)
        worked = (
            f
            for f in self._run.record["findings"]
            if f["kind"] not in ("gap", "reading") and "error" not in f
        )
        findings = [self._named(each["rule"], each["key"]) for each in worked]
        self._values.effort = 0
        return [*leading, *findings, *rest]

    def _listed(self, result: Result, most: int) -> list[int]:
        """Add up to `most` rows, in the file's order, and give their numbers with the largest first."""
        rows = np.arange(len(result.values))
        if isinstance(result.values, Exact) and len(rows):
            rows = np.argsort(-result.values.magnitudes(), kind="stable")
        rows = rows[:most]
        numbers = {
            row: self._workings.add(
                result.rule,
                tuple(int(part[row]) for part in result.keys),
                cast(Value, result.values.item(row)),
            )
            for row in np.sort(rows).tolist()
        }
        return [numbers[row] for row in rows.tolist()]

    def _output(self, result: Result, listed: int) -> Output:
        rule, dataset, rows = result.rule, self._context.dataset, len(result.values)
        entry = self._run.record["outputs"][rule.name]
        output = Output(rule.name, rule.declaration.about, rows, listed, None, is_total=False)
        output.role, output.title = entry.get("role"), entry.get("title")
        if entry["total"] is not None and isinstance(result.values, Exact):
            total = result.values.total_to_show()[0]
            output.shown, output.is_total = dataset.show(total, rule.type), True
            output.breakdowns = sorted(
                breakdowns(result, dataset), key=lambda each: each.index != entry.get("party")
            )
        elif rows == 1:
            output.shown = dataset.show(cast(Value, result.values.item(0)), rule.type)
        return output
