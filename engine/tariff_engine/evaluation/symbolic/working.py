"""The record of how one value was worked out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tariff_engine.core import typed
from tariff_engine.core.program import Part

Key = tuple[int, ...]
Term = Any  # a Fraction or a sympy expression for a number; an int or a bool for the rest


class Event(NamedTuple):
    """A part of a formula was worked out."""

    node: typed.Expr
    term: Term
    key: Key | None = None  # of a lookup that found its value
    terms: tuple[tuple[Working, Term], ...] = ()  # of a sum, or the peers and weights of an allocation
    capped: tuple[tuple[Working, Term], ...] = ()  # the peers that reach their caps, and their shares

    def free_weight(self) -> Term:
        """Of the peers that share what the capped ones leave."""
        capped = dict(self.capped)
        return sum(weight for peer, weight in self.terms if peer not in capped)


@dataclass(frozen=True, eq=False)
class Working:
    """The index values at one place in a rule, and what has been worked out there, innermost first."""

    part: Part
    indices: Mapping[str, tuple[typed.Variable, int]]
    events: list[Event] = field(default_factory=list)
    steps: dict[typed.Expr, Term] = field(default_factory=dict)

    def continued(self, values: Mapping[typed.Variable, int]) -> Working:
        indices = {**self.indices, **{index.name: (index, value) for index, value in values.items()}}
        return Working(self.part, indices, list(self.events))

    def afresh(self, without: tuple[typed.Variable, ...] = ()) -> Working:
        dropped = {index.name for index in without}
        return Working(self.part, {name: pair for name, pair in self.indices.items() if name not in dropped})

    def value(self, index: typed.Variable) -> int:
        return self.indices[index.name][1]
