"""The combinations that a `covers` asks for, numbered without being listed.

Generators that do not depend on one another are run apart, as *factors*. A combination's number has one
digit for each factor, and the time varies fastest, so a gap is a range of numbers.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import prod
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Demand
from tariff_engine.evaluation.columnar.frames import CHUNK, Frame
from tariff_engine.evaluation.columnar.relations import distinct_values
from tariff_engine.evaluation.columnar.scans import Scanner
from tariff_engine.evaluation.columnar.tally import held
from tariff_engine.support import limits
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.table import Table
from tariff_engine.values.calendars import Calendar


class Factor:
    """The distinct values of some columns, in order."""

    def __init__(self, columns: Mapping[str, Array], size: int) -> None:
        self.index = KeyIndex(list(columns.values()), size)
        self.columns = {name: column[self.index.first] for name, column in columns.items()}
        self.size = self.index.count


class Combinations:
    def __init__(self, scanner: Scanner, wordings: Sequence[Demand]) -> None:
        self.demand = demand = wordings[-1]
        if len(wordings) > 1:
            self.factors = [_factor(scanner, [(each, each.part.clauses) for each in wordings])]
        else:
            factors: list[Factor] = []
            for clauses in _independent(demand.part.clauses):
                if all(factor.size for factor in factors):  # what follows an empty one is never reached
                    factors.append(_factor(scanner, [(demand, clauses)]))
            self.factors = sorted(factors, key=lambda factor: list(demand.columns)[-1] in factor.columns)
        self.size = prod(factor.size for factor in self.factors)
        if self.size and self.size // (self.factors[-1].size if demand.time else 1) > limits.MOST_ROWS:
            cause = f"it asks for rows for more than {limits.MOST_ROWS:,} parties"
            raise TariffError(Problem(cause, "Narrow it with `where`.", demand.part.declaration.span))

    def values(self, numbers: Array) -> dict[str, Array]:
        """The combinations that have these numbers, by column."""
        found: dict[str, Array] = {}
        for factor in reversed(self.factors):
            numbers, digits = np.divmod(numbers, factor.size)
            found |= {name: column[digits] for name, column in factor.columns.items()}
        return {name: found[name] for name in self.demand.columns}

    def present(self, table: Table, calendar: Calendar) -> Array | None:
        """The numbers of those that have a row, in order; None if all have."""
        if not self.size:
            return None
        blocks = partial(self._numbers, table, calendar)
        columns = self.demand.columns
        one_row_each = all(
            name in columns and columns[name].type.kind == table.schema.columns[name].type.kind
            for name in table.schema.key
        )
        if one_row_each and len(table) >= self.size and sum(map(len, blocks())) == self.size:
            return None
        if self.size > 8 * len(table):
            return np.unique(np.concatenate([np.empty(0, np.int64), *blocks()]))
        seen = np.zeros(self.size, dtype=bool)
        for numbers in blocks():
            seen[numbers] = True
        return None if seen.all() else np.flatnonzero(seen)

    def _numbers(self, table: Table, calendar: Calendar) -> Iterator[Array]:
        """Of the rows that were asked for, a chunk at a time."""
        for size, codes, blank in _chunks(table, list(self.demand.columns)):
            for name, index in self.demand.columns.items():
                if index.type.is_time:
                    held_as = table.schema.columns[name].type.grain
                    codes[name] = index.type.grain.first_of_each(calendar, held_as, codes[name])
            numbers, asked = np.zeros(size, dtype=np.int64), ~blank
            for factor in self.factors:
                digits = factor.index.find([codes[name] for name in factor.columns], size)
                numbers *= factor.size
                numbers += digits
                asked &= digits >= 0
            yield numbers if asked.all() else numbers[asked]


def _chunks(table: Table, names: Sequence[str]) -> Iterator[tuple[int, dict[str, Array], Array]]:
    """A number of rows, their values in these columns, and which have a blank. Repeats may be left out."""
    if len(names) == 1 and names[0] not in table.blank:
        values = distinct_values(table.held_codes(names[0]))
        yield len(values), {names[0]: values}, np.zeros(len(values), dtype=bool)
        return
    for low in range(0, len(table), CHUNK):
        cut, blank = slice(low, low + CHUNK), np.zeros(min(CHUNK, len(table) - low), dtype=bool)
        for name in table.blank.keys() & names:
            blank |= table.blank[name][cut]
        yield len(blank), {name: cast(Array, table.cells(name, cut)) for name in names}, blank


def _independent(clauses: Sequence[typed.Clause]) -> list[list[typed.Clause]]:
    """Groups that share no index. A condition on no index may guard what follows, so it joins them all."""
    groups: list[set[str]] = []
    for clause in clauses:
        names = {name for name in clause.variables if "#" not in name}
        if not names:
            return [list(clauses)]
        joined = names.union(*(group for group in groups if group & names))
        groups = [*(group for group in groups if not group & names), joined]
    return [[clause for clause in clauses if clause.variables & group] for group in groups]


def _factor(scanner: Scanner, sources: Sequence[tuple[Demand, Sequence[typed.Clause]]]) -> Factor:
    chunks: dict[str, list[Array]] = {}
    size = 0
    for demand, clauses in sources:
        bound = frozenset().union(*(clause.variables for clause in clauses))
        own = {name: index.name for name, index in demand.columns.items() if index.name in bound}
        for name in own:
            chunks.setdefault(name, [np.empty(0, np.int64)])
        with scanner.tally.afresh(lambda: None):
            for frame in held(partial(scanner.expand, clauses, Frame(demand.part, 1, {})), demand.part):
                size += frame.size
                for name, index in own.items():
                    chunks[name].append(frame.column(index))
    return Factor({name: np.concatenate(parts) for name, parts in chunks.items()}, size)
