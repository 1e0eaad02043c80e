"""In `x in rows where x == y`, `x` takes the value of `y`, so that no other row is tried."""

from __future__ import annotations

from collections.abc import Sequence

from tariff_engine.core import typed
from tariff_engine.planner.stages import Pin, Stage, equated, introduced


def pin_indices(stages: Sequence[Stage], bound: frozenset[str]) -> list[Stage]:
    planned: list[Stage] = []
    before = bound  # what has a value ahead of the latest stage
    for stage in stages:
        if planned and isinstance(scan := planned[-1], typed.Scan) and (pin := _pin(scan, stage, before)):
            planned.insert(-1, pin)
            before |= {pin.variable.name}
        else:
            planned.append(stage)
            before, bound = bound, bound.union(introduced(stage, bound))
    return planned


def _pin(scan: typed.Scan, test: Stage, bound: frozenset[str]) -> Pin | None:
    for own, known in equated(test):
        if isinstance(own, typed.Variable) and isinstance(known, typed.Variable):
            new = introduced(scan, bound)
            if own.name in new and known.name in bound:
                return Pin(new[own.name], known)
    return None
