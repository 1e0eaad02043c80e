"""Run a rule's or a sum's clauses, one row at a time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.working import Key, Term, Working
from tariff_engine.tables.exact import Array

Known = Mapping[int, int]  # by slot


class RowFinder:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._wanted: dict[object, Array] = {}

    def rows(self, source: typed.TableRows, known: Known) -> Array:
        """Of the rows that `x in table` ranges over, the positions of those with the known values."""
        if (name := (source.target, source.columns, source.extent)) not in self._wanted:
            self._wanted[name] = self._context.rows_to_scan(source)
        index = self._context.table(source.target).index(tuple(source.columns[slot] for slot in known))
        group = index.find([np.array([value]) for value in known.values()], 1)[0]
        rows = index.order[index.starts[group] :][: index.sizes[group]]
        return rows[self._wanted[name][rows]]


class Scanner:
    def __init__(
        self,
        context: Context,
        term: Callable[[typed.Expr, Working], Term],
        members: Callable[[Rule], Iterable[Key]],
    ) -> None:
        self._context = context
        self._term = term
        self._members = members
        self._sets: dict[tuple[Rule, tuple[int, ...]], dict[Key, list[Key]]] = {}
        self._finder = RowFinder(context)
        self._found: dict[tuple[typed.TableRows, tuple[tuple[int, int], ...]], list[Key]] = {}

    def expand(self, clauses: Sequence[typed.Clause], working: Working) -> Iterator[Working]:
        if not clauses:
            yield working
        elif isinstance(clauses[0], typed.Filter):
            if self._term(clauses[0].condition, working):
                yield from self.expand(clauses[1:], working)
        else:
            for values in self._scan(clauses[0], working):
                yield from self.expand(clauses[1:], working.continued(values))

    def workings(self, rule: Rule, known: Known) -> list[Working]:
        """A rule's rows that have the known index values."""
        found: list[Working] = []
        for part in rule.parts:
            start = Working(part, {}).continued({part.indices[slot]: value for slot, value in known.items()})
            found += self.expand(part.clauses, start)
        return found

    def keys(self, rule: Rule, known: Known) -> list[Key]:
        """As `workings`; but a set is worked out whole, and once."""
        if rule.kind != "set":
            return [key_of(working) for working in self.workings(rule, known)]
        slots = tuple(known)
        if (rule, slots) not in self._sets:
            grouped = defaultdict(list)
            for member in self._members(rule):
                grouped[tuple(member[slot] for slot in slots)].append(member)
            self._sets[rule, slots] = grouped
        return self._sets[rule, slots].get(tuple(known.values()), [])

    def _scan(self, scan: typed.Scan, working: Working) -> list[dict[typed.Variable, int]]:
        new = {
            position: slot
            for position, slot in enumerate(scan.slots)
            if isinstance(slot, typed.Variable) and slot.name not in working.indices
        }
        known = {
            at: self._term(slot, working) for at, slot in enumerate(scan.slots) if slot and at not in new
        }
        rows = {
            tuple(row[at] for at in new)
            for source in scan.sources
            for row in self._rows(source, known, working)
        }
        return [dict(zip(new.values(), row, strict=True)) for row in sorted(rows)]

    def _rows(self, source: typed.Rows, known: Known, working: Working) -> Iterable[Key]:
        if isinstance(source, typed.RuleRows):
            return self.keys(self._context.program.rules[source.target], known)
        if isinstance(source, typed.Range):
            values = range(self._term(source.first, working), self._term(source.last, working) + 1)
            return [(known[0],)] * (known[0] in values) if known else [(value,) for value in values]
        if (asked := (source, tuple(known.items()))) not in self._found:
            self._found[asked] = self._table_rows(source, known)
        return self._found[asked]

    def _table_rows(self, source: typed.TableRows, known: Known) -> list[Key]:
        table, rows = self._context.table(source.target), self._finder.rows(source, known)
        return [tuple(int(table.codes(name)[row]) for name in source.columns) for row in rows]


def key_of(working: Working) -> Key:
    return tuple(map(working.value, working.part.indices))
