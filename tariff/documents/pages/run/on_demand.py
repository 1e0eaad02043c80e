"""The data of one view at a time, from a run that stays loaded. It has the form of a report's whole store."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from threading import Lock
from typing import Any

import numpy as np

from tariff.documents.pages.run.neighbours import Neighbours
from tariff.documents.pages.run.outputs import Output, largest_first, output_of
from tariff.documents.pages.run.overview import Overview
from tariff.documents.pages.run.sources import source_rows
from tariff.documents.pages.run.statements import Statement, statement
from tariff.documents.pages.run.store import store
from tariff.documents.pages.run.workings import Workings
from tariff.runs.folder import Run
from tariff.runs.roles import in_role_order
from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.index_values import parse_key
from tariff_engine.evaluation.symbolic.traces import Tracer
from tariff_engine.settlement.outputs import Result
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.tables.exact import Array

WITHIN, ALL = "@", "all"  # in an address: the day or month that is open; as in report-terms.js
_EFFORT = 2_000_000
_MOST_LISTED, _MOST_FOUND, _MOST_READ = 5000, 200, 1000
_MOST_READ_BRIEFLY = 100


class OnDemand(Overview):
    """It shows the run as its rules and data give it, and does not verify it. Threads may share one."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._values = Neighbours(self._context)
        self._outputs: dict[str, tuple[Result, Output]] = {}
        self._lock = Lock()
        self._brief = self._more = False

    def view(self, kind: str, name: str, query: Mapping[str, str], *, brief: bool = False) -> dict[str, Any]:
        """For the address `#kind/name?query`. What the run does not have is absent from the answer.

        A `brief` answer comes sooner. It says `more` if a long list lacks the columns of what each row reads.
        """
        with self._lock:
            self._values.effort, self._brief, self._more = 0, brief, False
            tracer = Tracer(self._context, self._values, _EFFORT, _EFFORT)
            workings, rule = Workings(self._context, tracer), self._context.program.rules.get(name)
            try:
                if kind == "value" and rule:
                    self._value(workings, rule, query)
                elif kind == "row" and name in self._context.dataset.tables:
                    self._row(workings, tracer, name, query)
                elif kind == "rule" and name in self._run.record["outputs"]:
                    self._list(workings, name, query)
                elif kind == "search":
                    self._search(workings, query.get("q", "").lower().split())
            except TariffError:
                self._values = Neighbours(self._context)  # a failure leaves the evaluator part way
                raise
            is_listed = kind in ("rule", "totals") and name in self._run.record["outputs"]
            outputs = [self._output(name)[1]] if is_listed else []
            worded = None if kind == "search" else {name}
            sources = source_rows(self._run, self._context.dataset, workings.rows, quoted=kind == "row")
            return (
                store(self._run, self._context, workings, outputs, worded)
                | sources
                | {"live": True, "more": self._more}
            )

    def statements(self) -> list[Statement]:
        """For `report-parties.html`. They are charted by the outputs' own periods."""
        with self._lock:
            pairs = in_role_order(map(self._output, self._run.record["outputs"]), lambda pair: pair[1].role)
            return [
                statement(output, result, self._context.dataset, lambda *_: None)
                for result, output in pairs
                if output.role == "billed" and output.breakdowns
            ]

    def _output(self, name: str) -> tuple[Result, Output]:
        if name not in self._outputs:
            rule = self._context.program.rules[name]
            result = Result(rule, *self._values.table(rule))
            self._outputs[name] = result, output_of(self._run, result, self._context.dataset, 0)
        return self._outputs[name]

    def _value(self, workings: Workings, rule: Rule, query: Mapping[str, str]) -> None:
        try:
            texts = {index.name: query[index.label] for index in rule.indices}
            key = parse_key(rule, texts, self._context.dataset)
        except (KeyError, TariffError):
            return
        if (value := self._values.value(rule, key)) is not None:
            self._open(workings, workings.add(rule, key, value), query.get(WITHIN, ""))

    def _open(self, workings: Workings, number: int, within: str) -> None:
        """With the terms that the view will list, whose own workings give its columns."""
        workings.work(number)
        for each in (workings.values[number][3] or {}).get("sums", ()):
            terms = each["terms"]
            if (periods := each.get("periods")) and within != ALL:
                if not any(group[0] == within for group in periods["levels"][-1][1]):
                    continue
                terms = [term for term in terms if term[0][periods["index"]].startswith(within)]
            uses = (use for *_, term in terms for use in term.get("uses", ()) if use[0] == each["body"])
            self._read(workings, [link for *_, link in uses if link is not None and link >= 0])

    def _read(self, workings: Workings, numbers: list[int]) -> None:
        """Values that are totals themselves would take too long."""
        if numbers and len(numbers) <= _MOST_READ:
            rule = self._context.program.rules[workings.values[numbers[0]][0]]
            if not any(
                isinstance(node, typed.Aggregate | typed.Allocate) for node in typed.walk(*rule.parts)
            ):
                is_put_off = self._brief and len(numbers) > _MOST_READ_BRIEFLY
                self._more |= is_put_off
                for number in () if is_put_off else numbers:
                    workings.work(number)

    def _row(self, workings: Workings, tracer: Tracer, name: str, query: Mapping[str, str]) -> None:
        dataset, key = self._context.dataset, []
        schema = dataset.tables[name].schema
        for column in schema.key:
            try:
                value = parse_value(
                    query[column], replace(schema.columns[column].type, choices=()), dataset.calendar
                )
            except (KeyError, CellError):
                return
            if (code := dataset.words.code(value) if isinstance(value, str) else int(value)) is None:
                return
            key.append(code)
        if (row := tracer.row(name, tuple(key))) is not None:
            workings.rows[name, row] = 0

    def _list(self, workings: Workings, name: str, query: Mapping[str, str]) -> None:
        result = self._output(name)[0]
        kept = np.ones(len(result.values), dtype=bool)
        for at, index in enumerate(result.rule.indices):
            if (wanted := query.get(index.label)) is not None:
                kept &= self._where(result, at, str.startswith if index.type.is_time else str.__eq__, wanted)
        rows = np.flatnonzero(kept)
        numbers = workings.add_rows(result, largest_first(result, rows)[:_MOST_LISTED])
        workings.matched = len(rows)
        if len(numbers) == 1:
            self._open(workings, numbers[0], "")
        else:
            self._read(workings, numbers)

    def _search(self, workings: Workings, words: list[str]) -> None:
        """Among the outputs, by name and index values."""
        for name in self._run.record["outputs"] if words else ():
            result = self._output(name)[0]
            kept = np.ones(len(result.values), dtype=bool)
            for word in (word for word in words if word not in name.lower()):
                found = np.zeros_like(kept)
                for at in range(len(result.keys)):
                    found |= self._where(result, at, lambda label, word: word in label.lower(), word)
                kept &= found
            workings.add_rows(result, largest_first(result, np.flatnonzero(kept))[:_MOST_FOUND])

    def _where(self, result: Result, at: int, fits: Callable[[str, str], bool], wanted: str) -> Array:
        show, of = self._context.dataset.show, result.rule.indices[at].type
        codes = [code for code in np.unique(result.keys[at]).tolist() if fits(show(code, of), wanted)]
        return np.isin(result.keys[at], codes)
