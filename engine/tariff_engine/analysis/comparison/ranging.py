"""What a rule or a sum ranges over, in normal form: bare scans, and one condition on their rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tariff_engine.analysis.comparison.polynomials import ONE, Poly, Polynomials
from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.core import typed
from tariff_engine.core.program import Part


@dataclass(frozen=True)
class Place:
    """Where a node stands: its variables, the conditions and scans that lead to it, and what is known."""

    values: Mapping[str, Poly]
    when: Poly = ONE
    rows: tuple[Hashable, ...] = ()
    known: frozenset[Poly] = frozenset()


class Rows(NamedTuple):
    scans: tuple[tuple[Poly, tuple[Poly, ...]], ...]  # each a membership, and the variables that it brings
    holds: Poly
    inside: Place


class Ranging(ABC):
    """`opens` says which rules are written out in their users."""

    def __init__(self, algebra: Polynomials, side: Side, opens: Callable[[str], bool]) -> None:
        self._algebra, self._side, self._opens = algebra, side, opens

    @abstractmethod
    def _term(self, node: typed.Expr, at: Place) -> Poly: ...

    def _openable(self, name: str) -> Part | None:
        part = self._side.edition.parts.get(name)
        if not part or not self._opens(name) or self._side.program.rules[name].carried_along is not None:
            return None
        return None if any(isinstance(each, typed.Allocate) for each in typed.walk(part)) else part

    def _given(self, at: Place, condition: Poly) -> Place:
        return replace(at, when=self._algebra.times(at.when, condition))

    def _rows(self, node: Part | typed.Aggregate, at: Place) -> tuple[int, Rows]:
        """New variables are numbered above those that the node uses, so alike wherever it stands."""
        algebra = self._algebra
        used = tuple(value for name, value in at.values.items() if name in node.variables)
        level = max(algebra.levels(used), default=0) + 1

        def clashes(value: Poly) -> bool:
            return max(algebra.levels(value), default=0) >= level

        slots = (slot for each in node.clauses if isinstance(each, typed.Scan) for slot in each.slots)
        if any(isinstance(slot, typed.Variable) and slot.name not in at.values for slot in slots):
            when = algebra.symbol("outside", at.when, truth=True) if clashes(at.when) else at.when
            at = replace(at, when=when, known=frozenset(fact for fact in at.known if not clashes(fact)))
        return level, self._clauses(node.clauses, Rows((), ONE, at), level)

    def _clauses(self, clauses: Sequence[typed.Clause], rows: Rows, level: int) -> Rows:
        for clause in clauses:
            if isinstance(clause, typed.Filter):
                rows = self._filtered(rows, self._term(clause.condition, rows.inside))
            else:
                rows = self._through_set(clause, rows, level) or self._scanned(clause, rows, level)
        return rows

    def _filtered(self, rows: Rows, condition: Poly) -> Rows:
        if condition in rows.inside.known:
            return rows
        inside = replace(self._given(rows.inside, condition), known=rows.inside.known | {condition})
        return Rows(rows.scans, self._algebra.times(rows.holds, condition), inside)

    def _through_set(self, scan: typed.Scan, rows: Rows, level: int) -> Rows | None:
        """A scan of a rule or set, as the clauses that define it."""
        source, at = scan.sources[0], rows.inside
        if len(scan.sources) > 1 or not isinstance(source, typed.RuleRows) or None in scan.slots:
            return None
        part = self._openable(source.target)
        if not part or len(self._side.program.rules[source.target].parts) > 1:
            return None
        new, given = {}, {}
        for index, slot in zip(part.indices, filter(None, scan.slots), strict=True):
            if isinstance(slot, typed.Variable) and slot.name not in at.values:
                new[slot.name] = index.name
            else:
                given[index.name] = self._term(slot, at)
        rows = self._clauses(part.clauses, rows._replace(inside=replace(at, values=given)), level)
        values = {**at.values, **{name: rows.inside.values[index] for name, index in new.items()}}
        return rows._replace(inside=replace(rows.inside, values=values))

    def _scanned(self, scan: typed.Scan, rows: Rows, level: int) -> Rows:
        algebra, at, count = self._algebra, rows.inside, sum(len(brought) for _, brought in rows.scans)
        names = [s.name for s in scan.slots if isinstance(s, typed.Variable) and s.name not in at.values]
        new = {name: algebra.variable(level, count + number) for number, name in enumerate(names)}
        at = replace(at, values={**at.values, **new})
        slots = tuple(slot and self._term(slot, at) for slot in scan.slots)
        sources, tests = scan.sources, []
        if len(sources) == 1 and isinstance(table := sources[0], typed.TableRows):
            # The checker makes a search of `where t.zone == z`; here it is a filter again.
            key = self._side.edition.schemas[table.target].key
            own, rest = slots[: len(key)], slots[len(key) :]
            searched = table.columns[len(key) :]
            columns = self._side.edition.schemas[table.target].columns
            plain = not any(columns[c].optional or columns[c].type.kind == "boolean" for c in searched)
            if (
                table.columns[: len(key)] == key
                and plain
                and None not in slots
                and not {*rest} & {*new.values()}
            ):
                for column, wanted in zip(searched, rest, strict=True):
                    tests.append(
                        algebra.signs(algebra.symbol("value", table.target, column, own) - wanted)[1]
                    )
                sources, slots = (typed.TableRows(table.target, key),), own
        member = algebra.symbol("in", frozenset(self._source(s, slots, at) for s in sources), truth=True)
        if new:
            at = replace(at, rows=(*at.rows, member), known=at.known | {member})
            rows = Rows((*rows.scans, (member, tuple(new.values()))), rows.holds, at)
        for test in (member, *tests):
            rows = self._filtered(rows, test)
        known = rows.inside.known.union(self._implied(sources, slots))
        return rows._replace(inside=replace(rows.inside, known=known))

    def _implied(self, sources: Sequence[typed.Rows], slots: tuple[Poly, ...]) -> Iterator[Poly]:
        """A row that a scan finds can be looked up."""
        source, *others = sources
        if not others and isinstance(source, typed.RuleRows):
            yield self._algebra.symbol("has", source.target, None, slots, truth=True)
        elif not others and isinstance(source, typed.TableRows):
            cells = dict(zip(source.columns, slots, strict=True))
            key = tuple(map(cells.get, self._side.edition.schemas[source.target].key))
            yield self._algebra.symbol("has", source.target, None, key, truth=True)

    def _source(self, source: typed.Rows, slots: tuple[Poly, ...], at: Place) -> Hashable:
        if isinstance(source, typed.Range):
            return source.first.type.kind, self._term(source.first, at), self._term(source.last, at), slots
        if isinstance(source, typed.RuleRows):
            return source.target, slots
        return source.target, frozenset(zip(source.columns, slots, strict=True))
