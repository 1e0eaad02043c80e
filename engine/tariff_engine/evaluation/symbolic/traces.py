"""The workings of many values, one after another, within a limit on effort."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.vectors import concatenate
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import disagreement, find_row
from tariff_engine.evaluation.symbolic.direct import Direct
from tariff_engine.evaluation.symbolic.working import Event, Key, Term, Working
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Vector
from tariff_engine.values.types import Value

_ASKS_BEFORE_HOLDING = 20
_MOST_ROWS_HELD = 300_000
_MOST_ROWS_LISTED = 20_000
_EFFORT_OF_ASKING = 10  # the columnar evaluator for one value, in operations of a formula


class Exhausted(Exception):
    """The effort allowed, for one value or for all, has been spent."""


class Values:
    """Rules' values from the columnar evaluator. A rule that is asked for often is held whole, if small."""

    def __init__(self, context: Context) -> None:
        self._context, self._columnar = context, Columnar(context)
        self._held: dict[Rule, tuple[KeyIndex, Vector]] = {}
        self._listed: dict[Rule, dict[Key, Value]] = {}  # numpy is slow to find one key
        self._asks: Counter[Rule] = Counter()
        self.effort = 0

    def table(self, rule: Rule) -> tuple[tuple[Array, ...], Vector]:
        keys, values = self._columnar.table(rule)
        self._hold(rule, keys, values)
        return keys, values

    def has(self, rule: Rule, key: Sequence[int]) -> bool:
        return self._find(rule, key) is not None if self._is_held(rule) else self._columnar.has(rule, key)

    def value(self, rule: Rule, key: Sequence[int]) -> Value | None:
        return self._find(rule, key) if self._is_held(rule) else self._columnar.value(rule, key)

    def members(self, rule: Rule) -> Iterable[Key]:
        return self._columnar.members(rule)

    def _is_held(self, rule: Rule) -> bool:
        if rule not in self._held:
            self._asks[rule] += 1
            if self._asks[rule] == _ASKS_BEFORE_HOLDING:
                self._try_holding(rule)
        if rule not in self._held:
            self.effort += _EFFORT_OF_ASKING
        return rule in self._held

    def _find(self, rule: Rule, key: Sequence[int]) -> Value | None:
        if rule in self._listed:
            return self._listed[rule].get(tuple(key))
        index, values = self._held[rule]
        row = int(index.find_rows([np.array([part]) for part in key], 1)[0])
        return cast(Value, values.item(row)) if row >= 0 else None

    def _try_holding(self, rule: Rule) -> None:
        chunks, rows = [], 0
        try:
            for chunk in self._columnar.chunks(rule):
                chunks.append(chunk)
                if (rows := rows + len(chunk[1])) > _MOST_ROWS_HELD:
                    return
        except TariffError:  # a value that the run never needed may fail
            self._columnar = Columnar(self._context)
            return
        if chunks:
            keys = [np.concatenate(parts) for parts in zip(*(keys for keys, _ in chunks), strict=True)]
            self._hold(rule, keys, concatenate([values for _, values in chunks]))

    def _hold(self, rule: Rule, keys: Sequence[Array], values: Vector) -> None:
        if len(values):
            self._held[rule] = KeyIndex(list(keys), len(values)), values
        if keys and 0 < len(values) <= _MOST_ROWS_LISTED:
            rows = enumerate(zip(*(part.tolist() for part in keys), strict=True))
            self._listed[rule] = {key: cast(Value, values.item(row)) for row, key in rows}


class Tracer(Direct):
    """`effort` counts operations, so the same data stops at the same place."""

    def __init__(self, context: Context, values: Values, effort: int, for_one: int) -> None:
        super().__init__(context, values)
        self.values, self._allowed, self._for_one = values, effort, for_one
        self._limit = effort
        self._rows: dict[tuple[str, Key], int | None] = {}
        self._open_sums: list[tuple[set[typed.Expr], list[Working]]] = []
        self._filtered: dict[int, list[Working]] = {}

    @property
    def spent(self) -> bool:
        return self.values.effort >= self._allowed

    def trace(self, rule: Rule, key: Key) -> Working:
        """How a value that the rule has came about. The two evaluators must agree on it."""
        self._limit = min(self._allowed, self.values.effort + self._for_one)
        self._open_sums.clear()
        self._filtered.clear()
        derived = self.derive(rule, key)
        if derived is None or self.substitute(derived[1]) != self.values.value(rule, key):
            raise disagreement(rule.name, rule.declaration.name.span)
        return derived[0]

    def filtered_out(self, event: Event) -> list[Working]:
        """The rows that a `where` kept out of a sum in the latest trace."""
        return self._filtered.get(id(event), [])

    def row(self, table: str, key: Key) -> int | None:
        if (table, key) not in self._rows:
            self._rows[table, key] = find_row(self._context.table(table), key)
        return self._rows[table, key]

    def term(self, node: typed.Expr, working: Working) -> Term:
        self.values.effort += 1
        if self.values.effort > self._limit:
            raise Exhausted
        term = super().term(node, working)
        if self._open_sums and node in self._open_sums[-1][0] and not term:
            self._open_sums[-1][1].append(working)
        return term

    def _aggregate(self, node: typed.Aggregate, working: Working) -> Event:
        conditions = {clause.condition for clause in node.clauses if isinstance(clause, typed.Filter)}
        self._open_sums.append((conditions, []))
        event = super()._aggregate(node, working)
        self._filtered[id(event)] = self._open_sums.pop()[1]
        return event

    def _find_row(self, target: str, key: Key) -> int | None:
        return self.row(target, key)
