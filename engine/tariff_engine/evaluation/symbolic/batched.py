"""The defining steps for one value with many terms. What the terms look up is fetched together."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.direct import Direct
from tariff_engine.evaluation.symbolic.working import Key, Working
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Array
from tariff_engine.values.types import Value

_FEW_TERMS = 8


class Answers:
    """Rules' values from the columnar evaluator, which takes as long for one as for thousands."""

    def __init__(self, columnar: Columnar) -> None:
        self._columnar = columnar
        self._known: dict[tuple[Rule, Key], Value | None] = {}

    def fetch(self, rule: Rule, keys: Sequence[Key]) -> None:
        if wanted := [key for key in keys if (rule, key) not in self._known]:
            found, values = self._columnar.found(rule, _columns(wanted), len(wanted))
            each = iter([] if values is None else values.tolist())
            for key, is_found in zip(wanted, found.tolist(), strict=True):
                self._known[rule, key] = next(each) if is_found else None

    def has(self, rule: Rule, key: Sequence[int]) -> bool:
        return self._columnar.has(rule, key)

    def value(self, rule: Rule, key: Sequence[int]) -> Value | None:
        if (asked := (rule, tuple(key))) not in self._known:
            self._known[asked] = self._columnar.value(rule, key)
        return self._known[asked]

    def members(self, rule: Rule) -> Iterable[Key]:
        return self._columnar.members(rule)


class Batched(Direct):
    def __init__(self, context: Context, columnar: Columnar) -> None:
        self._answers = Answers(columnar)
        super().__init__(context, self._answers)
        self._found: dict[tuple[str, Key], int] = {}

    def _rows_of(self, node: typed.Aggregate, working: Working) -> Iterable[Working]:
        rows = list(super()._rows_of(node, working))
        for lookup, names in _plain_lookups(node.body, rows[0]) if len(rows) > _FEW_TERMS else ():
            keys = list(dict.fromkeys(tuple([row.indices[name][1] for name in names]) for row in rows))
            with suppress(TariffError):  # if a term does need the value, it fails when it asks
                self._fetch(lookup.target, keys)
        return rows

    def _fetch(self, target: str, keys: Sequence[Key]) -> None:
        if rule := self._context.program.rules.get(target):
            self._answers.fetch(rule, keys)
        elif keys := [key for key in keys if (target, key) not in self._found]:
            table = self._context.table(target)
            rows = table.index(table.schema.key).find_rows(_columns(keys), len(keys))
            self._found.update(zip([(target, key) for key in keys], rows.tolist(), strict=True))

    def _find_row(self, target: str, key: Key) -> int | None:
        if (target, key) not in self._found:
            self._fetch(target, [key])
        return None if (row := self._found[target, key]) < 0 else row


def _plain_lookups(body: typed.Expr, row: Working) -> Iterator[tuple[typed.Lookup, list[str]]]:
    """Those whose keys are indices of the row, and the names of those."""
    for node in typed.walk(body):
        if isinstance(node, typed.Lookup):
            names = [key.name for key in node.key if isinstance(key, typed.Variable)]
            if len(names) == len(node.key) and row.indices.keys() >= set(names):
                yield node, names


def _columns(keys: Sequence[Key]) -> list[Array]:
    return [np.array(column, dtype=np.int64) for column in zip(*keys, strict=True)]
