"""Values of a rule that is too large to hold, fetched a stretch of time at once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.traces import Values
from tariff_engine.evaluation.symbolic.working import Key
from tariff_engine.support.problems import TariffError
from tariff_engine.values.types import Value

_STRETCH, _STRETCHES_KEPT = 256, 512


class Neighbours(Values):
    """A month's sum asks for each hour in turn, and 256 hours cost little more than one."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._stretch = lru_cache(_STRETCHES_KEPT)(self._fetch)

    def has(self, rule: Rule, key: Sequence[int]) -> bool:
        near = self._near(rule, key)
        return super().has(rule, key) if near is None else tuple(key) in near

    def value(self, rule: Rule, key: Sequence[int]) -> Value | None:
        near = self._near(rule, key)
        return super().value(rule, key) if near is None else near.get(tuple(key))

    def _near(self, rule: Rule, key: Sequence[int]) -> dict[Key, Value] | None:
        for at, index in enumerate(rule.indices if rule.kind == "rule" else ()):
            if index.type.is_time and index.type.grain.has_clock:
                return self._stretch(rule, (*key[:at], key[at] - key[at] % _STRETCH, *key[at + 1 :]), at)
        return None

    def _fetch(self, rule: Rule, first: Key, at: int) -> dict[Key, Value] | None:
        keys = [np.full(_STRETCH, part, dtype=np.int64) for part in first]
        keys[at] += np.arange(_STRETCH)
        try:
            found, values = self._columnar.found(rule, keys, _STRETCH)
        except TariffError:  # a neighbour that the run never needed may fail
            self._columnar = Columnar(self._context)
            return None
        rows = zip(*(part[found].tolist() for part in keys), strict=True)
        return {} if values is None else dict(zip(rows, values.tolist(), strict=True))
