"""Which inputs an invariant needs, and which conditions a set of inputs brings with it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from tariff_engine.analysis.generation.cases import Case
from tariff_engine.core.needs import Decide, inputs_needed, reach
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.dataset_builder import build_dataset


@dataclass(frozen=True)
class Scope:
    """Invariants with the same scope share their cases."""

    needed: tuple[str, ...]
    optional: tuple[str, ...]  # read only if they are given


class Scopes:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.empty = build_dataset(program, [])
        self._inputs = program.inputs
        self._ever: dict[Rule, list[str]] = {}
        self._needs: dict[tuple[Rule, frozenset[str]], list[str]] = {}

    def of(self, rule: Rule) -> Scope:
        needed = self.needs(rule, ())
        used = {*reach(self.program, rule.name, self._decide(())), *self.used(rule)}
        return Scope(tuple(needed), tuple(sorted(used.intersection(self._inputs).difference(needed))))

    def used(self, rule: Rule) -> list[str]:
        """The rules and tables that it rests on when every input is given."""
        return reach(self.program, rule.name, self._decide(self._inputs))

    def needs(self, rule: Rule, given: Collection[str]) -> list[str]:
        if rule not in self._ever:
            self._ever[rule] = reach(self.program, rule.name)
        key = rule, frozenset(given).intersection(self._ever[rule])
        if key not in self._needs:
            self._needs[key] = inputs_needed(self.program, rule.name, self._decide(given))
        return self._needs[key]

    def possible(self, rules: Iterable[Rule], given: Collection[str]) -> list[Rule]:
        return [rule for rule in rules if all(name in given for name in self.needs(rule, given))]

    def context(self, case: Case) -> Context:
        """Tables that are not given are not built again, which is most of the work in a large rulebook."""
        schemas = {n: s for n, s in self.program.schemas.items() if n in case.tables or s.rows is not None}
        built = build_dataset(replace(self.program, schemas=schemas), case.raws(self.program))
        tables = {**self.empty.tables, **built.tables}
        return Context(self.program, replace(built, tables=tables), case.period)

    def _decide(self, given: Collection[str]) -> Decide:
        tables = {n: replace(t, given=True) if n in given else t for n, t in self.empty.tables.items()}
        return Columnar(Context(self.program, replace(self.empty, tables=tables), None)).holds
