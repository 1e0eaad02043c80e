"""Bringing a bill's lines and a rule's values to the same keys: days for hours, and one line for versions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tariff.audit.reconciliation.pairs import Side
from tariff_engine.core.program import Rule
from tariff_engine.core.typed import Variable
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type

Indices = Sequence[tuple[str, Type]]


def indices_of(rule: Rule) -> list[tuple[str, Type]]:
    return [(index.label, index.type) for index in rule.indices]


def with_indices(rule: Rule, indices: Sequence[Variable]) -> Rule:
    """To name and type lines. Unless the indices are the rule's own, it cannot be evaluated."""
    if list(indices) == list(rule.indices):
        return rule
    return replace(rule, parts=(replace(rule.parts[-1], indices=tuple(indices)),))


def coarser(rule: Rule, written: Rule) -> Rule:
    """The shape in which lines are compared: the bill's, but no finer in time than the rule."""
    own = {index.label for index in rule.indices}
    replaced = [i for i in rule.indices if i.type.is_time and i.label not in dict(indices_of(written))]
    indices = [
        index
        if index.label in own
        else next((each for each in replaced if each.type.grain.holds(index.type.grain)), index)
        for index in written.indices
    ]
    return with_indices(rule, indices)


def place_of(name: str, of: Type, given: Indices) -> int | None:
    """Which of `given` settles an index: the one with its name, or else the only time within it."""
    named = [at for at, (label, other) in enumerate(given) if label == name and other.kind == of.kind]
    inside = [at for at, (_, t) in enumerate(given) if of.is_time and t.is_time and of.grain.holds(t.grain)]
    return named[0] if named else inside[0] if len(inside) == 1 else None


def keys_for(wanted: Indices, given: Indices, keys: Sequence[Array], calendar: Calendar) -> list[Array]:
    found = []
    for name, of in wanted:
        at = place_of(name, of, given)
        assert at is not None
        found.append(
            of.grain.first_of_each(calendar, given[at][1].grain, keys[at]) if of.is_time else keys[at]
        )
    return found


def added(side: Side, apart: Sequence[Array] = ()) -> tuple[Side, Array, Array]:
    """One row for each key and each of `apart`; its first row in `side`; and how many it adds up."""
    if not len(side.values):
        return side, np.arange(0), np.arange(0)
    index = KeyIndex([*side.keys, *apart], len(side.values))
    sizes = np.bincount(index.groups)
    sums = side.values.take(index.order).sums(np.cumsum(sizes) - sizes)
    return Side([key[index.first] for key in side.keys], sums), index.first, sizes


def latest(side: Side, ranks: Array) -> Array:
    """The rows of each key's last version."""
    groups = KeyIndex(side.keys, len(ranks)).groups
    highest = np.zeros(len(ranks), dtype=np.int64)
    np.maximum.at(highest, groups, ranks)
    return np.flatnonzero(ranks == highest[groups])


def repeats(side: Side, ranks: Array) -> Array:
    """How many earlier rows have each row's key and version."""
    index = KeyIndex([*side.keys, ranks], len(ranks))
    counts = np.zeros(len(ranks), dtype=np.int64)
    counts[index.order] = np.arange(len(ranks)) - index.starts[index.groups[index.order]]
    return counts
