"""Follow `previous` back any number of periods without recursing that deep."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TypeVar

from tariff_engine.support.problems import TariffError

T = TypeVar("T")
_DEEPEST = 2


class _Postponed(Exception):
    def __init__(
        self, demand: Hashable, work: Callable[[], object], circular: Callable[[], TariffError]
    ) -> None:
        self.demand, self.work, self.circular = demand, work, circular


class Carrier:
    """When lagged lookups nest too deep, drops the work in hand, does the deepest first, and starts again.

    Starting again is cheap, because the evaluators remember every value of a carried rule.
    """

    def __init__(self) -> None:
        self._depth = 0
        self._done: set[Hashable] = set()

    def look_back(self, demand: Hashable, work: Callable[[], T], circular: Callable[[], TariffError]) -> T:
        if demand in self._done:
            return work()
        if self._depth >= _DEEPEST:
            raise _Postponed(demand, work, circular)
        if self._depth:
            return self._attempt(demand, work)
        waiting: dict[Hashable, Callable[[], object]] = {}
        while True:
            try:
                if not waiting:
                    return self._attempt(demand, work)
                self._attempt(*next(reversed(waiting.items())))
                waiting.popitem()
            except _Postponed as postponed:
                if postponed.demand in waiting:
                    raise postponed.circular() from None
                waiting[postponed.demand] = postponed.work

    def _attempt(self, demand: Hashable, work: Callable[[], T]) -> T:
        self._depth += 1
        try:
            result = work()
        finally:
            self._depth -= 1
        self._done.add(demand)
        return result
