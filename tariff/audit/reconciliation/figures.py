"""A bill's own quantities and prices, beside what they correspond to in the run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from tariff.audit.reconciliation.pairs import FINDINGS, Pairs, Side, or_zero
from tariff.audit.reconciliation.shapes import Indices, added, indices_of, keys_for, place_of
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, Span, TariffError, listing, suggest
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.values.types import Type

if TYPE_CHECKING:
    from tariff_engine.tables.layouts import Filling


@dataclass(frozen=True, eq=False)
class Figure:
    """In base units, for each row of the pairs. Only rows that are `known` have both sides."""

    kind: str  # quantity or price
    heading: str
    name: str  # a rule, or `table.column`
    type: Type
    billed: Exact
    computed: Exact
    known: Array


@dataclass(frozen=True, eq=False)
class Counterpart:
    """What a map says that a column is. Energy that is finer than a line is `summed`."""

    kind: str
    heading: str
    name: str
    type: Type
    indices: Indices
    summed: bool

    def figure(
        self,
        rule: Rule,
        keys: Sequence[Array],
        billed: Exact,
        filled: Array,
        context: Context,
        evaluator: Columnar,
    ) -> Figure:
        side, calendar = self._values(context, evaluator), context.dataset.calendar
        if self.summed:
            side = added(Side(keys_for(indices_of(rule), self.indices, side.keys, calendar), side.values))[0]
        else:
            keys = keys_for(self.indices, indices_of(rule), keys, calendar)
        rows = side.find(keys, len(filled))
        computed = or_zero(side.values, rows)
        return Figure(self.kind, self.heading, self.name, self.type, billed, computed, filled & (rows >= 0))

    def _values(self, context: Context, evaluator: Columnar) -> Side:
        name, _, column = self.name.partition(".")
        if not column:
            keys, values = evaluator.table(context.program.rules[name])
            assert isinstance(values, Exact)
            return Side(keys, values)
        table = context.dataset.tables[name]
        values, sound = table.columns[column], ~table.blank.get(column, np.zeros(len(table), dtype=bool))
        assert isinstance(values, Exact)
        sound[list(table.unusable.get(column, ()))] = False
        return Side([table.codes(key) for key in table.schema.key], values).take(np.flatnonzero(sound))


def counterpart(
    kind: str, place: Filling, name: str, rule: Rule, context: Context, span: Span
) -> Counterpart:
    """`rule` has the indices of the lines that are compared."""
    known: dict[str, tuple[Type, Indices]] = {
        each.name: (each.type, indices_of(each)) for each in context.program.rules.values()
    }
    for table, schema in ((table, each.schema) for table, each in context.dataset.tables.items()):
        key = [(each, schema.columns[each].type) for each in schema.key]
        known |= {f"{table}.{column.name}": (column.type, key) for column in schema.columns.values()}
    numbers = [each for each, (of, _) in known.items() if of.kind == "number" and "@" not in each]
    if name not in numbers:
        remedy = suggest(name, numbers, "Name a rule, or an input's column as `table.column`.")
        raise TariffError(Problem(f"the run has no number `{name}`", remedy, span))
    of, indices = known[name]
    lines = indices_of(rule)
    loose = [f"`{label}`" for label, each in indices if place_of(label, each, lines) is None]
    adds_up = of.unit.name.endswith("Wh") and "/" not in of.unit.name
    if loose and not (adds_up and all(place_of(label, each, indices) is not None for label, each in lines)):
        cause = f"`{name}` varies by {listing(loose)}, so it has no one value for a line of the bill"
        raise TariffError(Problem(cause, "Name a rule that has the line's own indices.", span))
    return Counterpart(kind, place.heading[0] if place.heading else kind, name, of, indices, bool(loose))


def unexplaining(figures: Sequence[Figure], pairs: Pairs) -> Iterator[str]:
    """A quantity or price that differs is worth knowing even where the amount is right."""
    for each in figures:
        differs = each.known & ((each.billed - each.computed).signs() != 0) & (pairs.status >= len(FINDINGS))
        if differs.any():
            lines = f"{counted(int(differs.sum()), 'line')}, from line {pairs.line[differs].min()}"
            yield f"`{each.heading}` is not the run's {each.name} on {lines}, yet the amount passes."
