"""The rows that a rule or a sum ranges over.

A row that only a live condition rejects is kept with that condition, as a changed input may let it in.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import TRUE, Cell, Key, Row, Scope, Sheet, Term, UnavailableError
from tariff.documents.workbooks.writer import Writer
from tariff_engine.core import typed
from tariff_engine.core.program import Part, Rule
from tariff_engine.evaluation.symbolic.scans import Known, RowFinder
from tariff_engine.support.problems import TariffError
from tariff_engine.values.types import BOOLEAN


class Member(NamedTuple):
    part: Part
    included: Term
    reads: Sequence[Cell]


class Candidate(NamedTuple):
    scope: Scope
    included: Term
    reads: Sequence[Cell]


class Scanner:
    def __init__(self, writer: Writer) -> None:
        self.writer, self._ledger, self._context = writer, writer.ledger, writer.ledger.context
        self._members: dict[object, tuple[dict[Key, Member], list[Term]]] = {}
        self._included: dict[tuple[Part, Key], Term] = {}
        self._finder = RowFinder(self._context)

    def members(self, rule: Rule, known: Known, guards: list[Term]) -> dict[Key, Member]:
        identity = (rule, *known.items())
        if identity not in self._members:
            found: dict[Key, Member] = {}
            own: list[Term] = []
            for part in rule.parts:
                indices = {part.indices[at].name: (part.indices[at], value) for at, value in known.items()}
                start = self.scope(part, (part, *known), indices, None)
                for scope, included, reads in self.expand(part.clauses, Candidate(start, TRUE, ()), own):
                    key = scope.values(part.indices)
                    if included.live:
                        included = self._membership(part, key, scope, included)
                    if key in found:  # an input chooses the version
                        own += [self.writer.pin(each, BOOLEAN) for each in (included, found[key].included)]
                    if key not in found or included.exact:
                        found[key] = Member(part, included, [*start.row.reads, *reads])
            self._members[identity] = found, own
        found, own = self._members[identity]
        guards += own
        return found

    def _membership(self, part: Part, key: Key, scope: Scope, included: Term) -> Term:
        if (part, key) not in self._included:
            self._included[part, key] = self._ledger.column(scope.row, "Has this row", BOOLEAN, included)
        return self._included[part, key]

    def scope(
        self, part: Part, place: object, indices: dict[str, tuple[typed.Variable, int]], home: Scope | None
    ) -> Scope:
        """With a row of its own, which is written only if a formula comes to use it."""
        identity = (part, place, *indices)
        if identity not in self._ledger.sheets:
            labels = tuple((index.label, index.type) for index, _ in indices.values())
            self._ledger.sheets[identity] = Sheet("filter", part.declaration.name.name, part, indices=labels)
        row = Row(self._ledger.sheets[identity], tuple([value for _, value in indices.values()]))
        return Scope(part, indices, row, home)

    def expand(
        self, clauses: Sequence[typed.Clause], at: Candidate, guards: list[Term]
    ) -> Iterator[Candidate]:
        if not clauses:
            yield at
            return
        clause, (scope, included, reads) = clauses[0], at
        if isinstance(clause, typed.Filter):
            holds = self.writer.condition(clause.condition, scope)
            if holds.live or holds.exact:
                included = self._and(scope, included, holds)
                yield from self.expand(clauses[1:], Candidate(scope, included, reads), guards)
            return
        try:
            new, rows = self._scan(clause, scope, guards)
        except (UnavailableError, TariffError):
            if included.exact is not False:
                raise
            guards.append(formulas.negation(included))
            return
        self._ledger.look_at(len(rows))
        for values in sorted(rows):
            indices = scope.indices | {
                each.name: (each, value) for each, value in zip(new, values, strict=True)
            }
            inner = self.scope(scope.part, clause, indices, scope.home)
            holds, more = rows[values]
            inner.row.reads += more
            for found in self.expand(
                clauses[1:], Candidate(inner, self._and(inner, included, holds), ()), guards
            ):
                yield found._replace(reads=[*reads, *inner.row.reads, *found.reads])

    def _and(self, scope: Scope, left: Term, right: Term) -> Term:
        return self._ledger.short(scope.row, BOOLEAN, formulas.both(left, right)) if right.live else left

    def _scan(
        self, scan: typed.Scan, scope: Scope, guards: list[Term]
    ) -> tuple[list[typed.Variable], dict[Key, tuple[Term, Sequence[Cell]]]]:
        new = {
            at: slot
            for at, slot in enumerate(scan.slots)
            if isinstance(slot, typed.Variable) and slot.name not in scope.indices
        }
        known = {
            at: self.writer.fix(slot, scope, guards)
            for at, slot in enumerate(scan.slots)
            if slot and at not in new
        }
        self._ledger.fixed[scope.part][scan] = "rows"
        rows: dict[Key, tuple[Term, Sequence[Cell]]] = {}
        for source in scan.sources:
            for row, included, reads in self._rows(source, known, scope, guards):
                values = tuple([row[at] for at in new])
                if values in rows and included.live:
                    before, reads = rows[values]
                    included = self._ledger.short(scope.row, BOOLEAN, formulas.either(before, included))
                rows[values] = included, reads
        return list(new.values()), rows

    def _rows(
        self, source: typed.Rows, known: Known, scope: Scope, guards: list[Term]
    ) -> list[tuple[Key, Term, Sequence[Cell]]]:
        if isinstance(source, typed.RuleRows):
            members = self.members(self._context.program.rules[source.target], known, guards)
            return [(key, member.included, member.reads) for key, member in members.items()]
        if isinstance(source, typed.Range):
            first, last = (self.writer.fix(end, scope, guards) for end in (source.first, source.last))
            if known:
                return [((known[0],), TRUE, ())] if first <= known[0] <= last else []
            return [((value,), TRUE, ()) for value in range(first, last + 1)]
        table, found = self._context.table(source.target), self._finder.rows(source, known)
        if len(known) == len(source.columns):
            found = found[:1]
        self._ledger.look_at(len(found) // 10)
        columns = [table.codes(name)[found].tolist() for name in source.columns]
        return [(key, TRUE, ()) for key in dict.fromkeys(zip(*columns, strict=True))]
