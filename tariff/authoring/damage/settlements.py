"""Settling damaged data beside the sound sample. Only what reads the damaged table is worked out again."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np

from tariff.authoring.damage.money import Change, Key, MoneyOutput, spelled
from tariff_engine.core import typed
from tariff_engine.core.needs import asked_about, inputs_needed, reach
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.coverage.measurement import measure_table
from tariff_engine.settlement.name_doubts import name_warnings
from tariff_engine.support.problems import TariffError
from tariff_engine.syntax.tree import FINDING_KINDS
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Dataset

_Use = typed.Lookup | typed.Exists | typed.TableRows | typed.RuleRows | typed.Given


class Baseline:
    """What the sound sample gives. Only what is new beside this counts as noticing."""

    def __init__(self, context: Context, outputs: Sequence[MoneyOutput]) -> None:
        self.context, program = context, context.program
        sound = Trial(self, context.dataset, None)
        conditions = program.of_kind(*FINDING_KINDS, "precondition")
        every_output = [program.rules[name] for name in program.outputs]
        self.needs = {rule: sound.needs(rule) for rule in (*every_output, *conditions)}
        self._asked = {name: asked_about(program, [name]) for name in program.rules}
        self.reads = {rule: self._reads(rule.name) for rule in self.needs}
        self.covered: dict[str, set[str]] = {}  # each input that has `covers`, and what those read
        for demand in program.demands:
            used = (node.target for node in typed.walk(demand.part) if isinstance(node, _Use))
            self.covered.setdefault(demand.table, {demand.table}).update(*map(self._reads, used))
        self.outputs = [rule for rule in every_output if sound.is_possible(rule)]
        self.amounts = {
            output: output.amounts(sound.evaluator, context.dataset)
            for output in outputs
            if output.rule in self.outputs
        }
        self.broken = {rule: sound.broken(rule) if sound.is_possible(rule) else set() for rule in conditions}
        self.warnings = set(name_warnings(context.program, context.dataset))
        self.gaps = sound.gaps()

    def _reads(self, start: str) -> set[str]:
        names = reach(self.context.program, start)
        return {*names, *(table for name in names for table in self._asked.get(name, ()))}

    def asks_about(self, table: str) -> bool:
        return any(table in tables for tables in self._asked.values())


class Trial:
    """A dataset in which `table` was damaged. Its methods raise `TariffError` where a run would stop."""

    def __init__(self, baseline: Baseline, dataset: Dataset, table: str | None) -> None:
        self._baseline, self._dataset, self._table = baseline, dataset, table
        self._context = Context(baseline.context.program, dataset, baseline.context.period)
        self.evaluator = Columnar(self._context)

    def needs(self, rule: Rule) -> list[str]:
        return inputs_needed(self._context.program, rule.name, self.evaluator.holds)

    def is_possible(self, rule: Rule) -> bool:
        tables, name = self._dataset.tables, self._table
        takes_other_branch = name and not tables[name].given and self._baseline.asks_about(name)
        needs = self.needs(rule) if takes_other_branch else self._baseline.needs[rule]
        return all(tables[each].given for each in needs)

    def skipped_output(self) -> str | None:
        lost = (rule for rule in self._affected(self._baseline.outputs) if not self.is_possible(rule))
        return next((f"the output `{rule.name}` is skipped" for rule in lost), None)

    def change(self) -> Change | None:
        for output, before in self._baseline.amounts.items():
            if self._table in self._baseline.reads[output.rule]:
                after = output.amounts(self.evaluator, self._dataset)
                if change := output.change(before, after, self._dataset):
                    return change
        return None

    def objection(self, names: Sequence[str]) -> str | None:
        """The first thing that a run would say of the damage. A warning must have one of `names`."""
        baseline = self._baseline
        if self.gaps() - baseline.gaps:
            return "a gap"
        for warning in name_warnings(self._context.program, self._dataset):
            if warning not in baseline.warnings and any(_mentions(warning, name) for name in names):
                return "a warning about a name"
        for rule in self._affected(baseline.broken):
            if self.is_possible(rule) and self.broken(rule) - baseline.broken[rule]:
                return f"the {rule.kind} `{rule.name}`"
        for rule in self._affected(baseline.outputs):
            self.evaluator.table(rule)  # any output that fails stops the run
        return None

    def gaps(self) -> set[str]:
        return {
            gap.name or gap.text()
            for name, reads in self._baseline.covered.items()
            if self._dataset.tables[name].given and (self._table is None or self._table in reads)
            for gap in measure_table(self._context, self.evaluator, name).gaps
        }

    def broken(self, rule: Rule) -> set[Key | None]:
        """The keys at which a condition is false; and None, for a check that cannot be worked out."""
        keys: set[Key | None] = set()
        try:
            for columns, values in self.evaluator.chunks(rule):
                false = np.flatnonzero(~cast(Array, values))
                parts = [
                    spelled(codes[false].tolist(), rule, at, self._dataset)
                    for at, codes in enumerate(columns)
                ]
                keys.update(tuple(part[row] for part in parts) for row in range(len(false)))
        except TariffError:
            if rule.kind != "check":
                raise
            self.evaluator = Columnar(self._context)  # the last may have stopped halfway through a balance
            keys.add(None)
        return keys

    def _affected(self, rules: Iterable[Rule]) -> list[Rule]:
        return [rule for rule in rules if self._table in self._baseline.reads[rule]]


def _mentions(text: str, name: str) -> bool:
    return re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text) is not None
