"""Running clauses over unknown data: every row that there may be, with the condition that it is there."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from tariff_engine.analysis.proofs import terms as t
from tariff_engine.analysis.proofs.data import Data
from tariff_engine.analysis.proofs.terms import Truth
from tariff_engine.analysis.proofs.values import Key, Unknown, combinations, compared, gathered
from tariff_engine.core import typed
from tariff_engine.core.program import Part, Rule

Indices = Mapping[str, int]
Outcome = tuple[Unknown, Truth]  # a value, and the condition that working it out does not fail
Members = dict[Key, Truth]
Known = tuple[tuple[int, int], ...]  # slots, each with its value


class Scanner:
    def __init__(self, data: Data, evaluate: Callable[[typed.Expr, Indices], Outcome]) -> None:
        self._data, self._evaluate = data, evaluate
        self._rows: dict[tuple[Rule, Known], tuple[list[tuple[Part, Key, Truth]], Truth]] = {}
        self._groups: dict[tuple[object, tuple[int, ...]], dict[Key, Members]] = {}

    def expand(
        self, clauses: Sequence[typed.Clause], start: Indices
    ) -> tuple[list[tuple[Indices, Truth]], Truth]:
        rows: list[tuple[Indices, Truth]] = [(start, True)]
        defined = []
        for clause in clauses:
            earlier, rows = rows, []
            for indices, there in earlier:
                if isinstance(clause, typed.Filter):
                    holds, fine = self._evaluate(clause.condition, indices)
                    found = [(indices, holds)]
                else:
                    found, fine = self._scan(clause, indices)
                defined.append(t.implies(there, fine))
                rows += [(row, kept) for row, when in found if (kept := t.both(there, when)) is not False]
        return rows, t.both(*defined)

    def rows(self, rule: Rule, known: Known = ()) -> tuple[list[tuple[Part, Key, Truth]], Truth]:
        if (rule, known) not in self._rows:
            found, defined = [], []
            for part in rule.parts:
                rows, fine = self.expand(part.clauses, {part.indices[at].name: value for at, value in known})
                found += [(part, tuple(row[i.name] for i in part.indices), there) for row, there in rows]
                defined.append(fine)
            self._rows[rule, known] = found, t.both(*defined)
        return self._rows[rule, known]

    def members(self, rule: Rule, known: Known) -> tuple[Members, Truth]:
        """A set is worked out whole, so it fails if any candidate does."""
        rows, defined = self.rows(rule, () if rule.kind == "set" else known)

        def members() -> Members:
            return gathered((key, there) for _, key, there in rows)

        return self._matching(rule, members, known) if rule.kind == "set" else members(), defined

    def _matching(self, owner: object, members: Callable[[], Members], known: Known) -> Members:
        slots = tuple(at for at, _ in known)
        if (owner, slots) not in self._groups:
            groups = self._groups[owner, slots] = {}
            for key, there in members().items():
                groups.setdefault(tuple(key[at] for at in slots), {})[key] = there
        return self._groups[owner, slots].get(tuple(value for _, value in known), {})

    def _scan(self, scan: typed.Scan, indices: Indices) -> tuple[list[tuple[Indices, Truth]], Truth]:
        new = {
            at: slot.name
            for at, slot in enumerate(scan.slots)
            if isinstance(slot, typed.Variable) and slot.name not in indices
        }
        fixed = {at: self._evaluate(s, indices) for at, s in enumerate(scan.slots) if s and at not in new}
        found, defined = [], [fine for _, fine in fixed.values()]
        for values, when in combinations([value for value, _ in fixed.values()]):
            for source in scan.sources:
                members, fine = self._source(source, tuple(zip(fixed, values, strict=True)), indices)
                defined.append(t.implies(when, fine))
                for key, there in members.items():
                    self._data.effort.tick()
                    found.append((tuple(key[at] for at in new), t.both(when, there)))
        rows = sorted(gathered(found).items())
        return [
            ({**indices, **dict(zip(new.values(), key, strict=True))}, there) for key, there in rows
        ], t.both(*defined)

    def _source(self, source: typed.Rows, known: Known, indices: Indices) -> tuple[Members, Truth]:
        if isinstance(source, typed.RuleRows):
            return self.members(self._data.scope.program.rules[source.target], known)
        if isinstance(source, typed.TableRows):
            owner = source.target, source.columns, source.extent
            members = self._matching(owner, lambda: self._data.scan(source), known)
            return members, self._data.readable(source.target)
        (first, first_fine), (last, last_fine) = (
            self._evaluate(end, indices) for end in (source.first, source.last)
        )
        kind, members = source.first.type.kind, {}
        for value in [known[0][1]] if known else range(min(first, default=0), max(last, default=-1) + 1):
            self._data.effort.tick()
            at = {value: True}
            members[value,] = t.both(compared("<=", kind, first, at), compared("<=", kind, at, last))
        return members, t.both(first_fine, last_fine)
