"""Find where a rule leaves open which day dates a value, and write out the other reading.

In `sum(fee for d in ...)`, `fee` takes the version of the rule around it. It could as well take that of `d`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from tariff_engine.compiler.checks.timing import On, finest_time
from tariff_engine.compiler.checks.user_functions import Apply
from tariff_engine.compiler.inlining import inlined, planned_for
from tariff_engine.compiler.placement import SupposedOn
from tariff_engine.compiler.wordings import Wordings, undated_uses
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.core.rewriting import with_children
from tariff_engine.planner.stages import introduced
from tariff_engine.values.types import BOOLEAN

_Time = typed.Variable | None


class OtherReading:
    """`part` has each such value dated by the finest time around it; `names` gives that time's label."""

    def __init__(self, part: Part, wordings: Wordings, own: int) -> None:
        self._wordings, self._own = wordings, own
        self._done: dict[tuple[typed.Node, _Time], Any] = {}
        self._calls = count()
        self.names: dict[str, str] = {}
        indices = frozenset(index.name for index in part.indices)
        # Of two indices that are equally fine, the first dates the rule; the last could as well.
        rivals = [i for i in part.indices if part.dated and i.type.kind == part.dated.type.kind][1:]
        clauses = tuple(self._read(clause, None, indices) for clause in part.clauses)
        body = self._read(part.body, rivals[-1] if rivals else None, indices)
        self.part = replace(part, clauses=clauses, body=body)
        self.changes_rows = clauses != part.clauses

    def _read(self, node: typed.Node, time: _Time, bound: frozenset[str]) -> Any:
        if (node, time) not in self._done:
            self._done[node, time] = self._reread(node, time, bound)
        return self._done[node, time]

    def _reread(self, node: typed.Node, time: _Time, bound: frozenset[str]) -> typed.Node:
        if isinstance(node, On):
            return node
        if isinstance(node, typed.Aggregate):
            return self._aggregate(node, time, bound)
        if isinstance(node, typed.Step):  # it is worked out outside the sum, so it is dated whole
            step = replace(node, value=self._read(node.value, None, bound))
            uses = undated_uses(step)
            return self._dated(node if step.value is node.value else step, time, uses)
        if isinstance(node, Apply) and self._varying([node]):
            return self._call(node, time, bound)
        if isinstance(node, typed.Allocate) and time in node.among:
            return with_children(
                node, lambda child: self._read(child, time, bound) if child in node.of_each_peer else child
            )
        read = with_children(node, lambda child: self._read(child, time, bound))
        return self._dated(read, time, [read]) if isinstance(read, typed.Lookup | typed.Exists) else read

    def _call(self, call: Apply, time: _Time, bound: frozenset[str]) -> typed.Expr:
        """A function that a filing rewords is dated whole. Any other is read as if written out here."""
        editions = self._wordings.editions
        if time and len({edition.declarations.get(call.target) for edition in editions}) > 1:
            return self._dated(call, time, [call])
        written = inlined(call, planned_for(call, editions[self._own]), f"/other{next(self._calls)}")
        read: typed.Expr = self._read(written, time, bound)
        return call if read is written else read

    def _dated(self, value: typed.Expr, time: _Time, uses: Sequence[typed.Reference]) -> typed.Expr:
        if time is None or not (names := self._varying(uses)):
            return value
        for name in [value.name] if isinstance(value, typed.Step) else names:
            self.names.setdefault(name, time.label)
        return SupposedOn(value.type, value.span, value, time)

    def _varying(self, uses: Sequence[typed.Reference]) -> list[str]:
        return [use.target for use in uses if self._wordings.varies(use.target, self._own)]

    def _aggregate(self, node: typed.Aggregate, time: _Time, bound: frozenset[str]) -> typed.Expr:
        times, inside = [time], bound
        for clause in node.clauses:
            new = introduced(clause, inside)
            inside = inside.union(new)
            times.append(finest_time(filter(None, reversed([times[-1], *new.values()]))))
        finest, clauses = times[-1], list[typed.Clause]()
        members: list[typed.Clause] = []
        for clause, before, after in zip(node.clauses, times, times[1:], strict=False):
            clause = self._read(clause, before, inside)
            if finest and isinstance(clause, typed.Scan) and self._varying(uses := _named(clause)):
                # Range over the rows of every wording, and keep those that are in force at the time.
                yes = typed.Constant(BOOLEAN, clause.span, True)
                is_member = typed.Aggregate(BOOLEAN, clause.span, "any", (clause,), yes)
                members.append(typed.Filter(self._dated(is_member, finest, uses)))
                clause = replace(clause, sources=self._every_wording(clause), distinct=True)
            clauses.append(clause)
            if after is finest:
                clauses, members = clauses + members, []
        body = self._read(node.body, finest, inside)
        same = body is node.body and tuple(clauses) == node.clauses
        return node if same else replace(node, clauses=tuple(clauses), body=body)

    def _every_wording(self, scan: typed.Scan) -> tuple[typed.Rows, ...]:
        wordings, sources = self._wordings, list[typed.Rows]()
        for source in scan.sources:
            if isinstance(source, typed.Range) or not self._varying([source]):
                sources.append(source)
                continue
            numbers = (n for n in range(len(wordings.editions)) if wordings.fits(source, self._own, n))
            names = dict.fromkeys(wordings.held_name(source.target, number) for number in numbers)
            sources += [replace(source, target=name) for name in names]
        return tuple(sources)


def _named(scan: typed.Scan) -> list[typed.Reference]:
    return [source for source in scan.sources if not isinstance(source, typed.Range)]
