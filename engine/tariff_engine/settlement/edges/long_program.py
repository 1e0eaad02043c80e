"""A program to run over a longer period, in which what a rule keeps to the period stays there."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal

from tariff_engine.core import typed
from tariff_engine.core.needs import reach
from tariff_engine.core.program import Program, Rule
from tariff_engine.core.rewriting import with_children
from tariff_engine.evaluation.context import Context
from tariff_engine.values import grains
from tariff_engine.values.types import BOOLEAN

# A copy of a rule runs over the longer period; or over the one settled; or is a total for the one settled,
# of values that are worked out over the longer one.
View = Literal["long", "period", "total"]


def own_time(rule: Rule) -> int | None:
    """The place of its finest time index."""
    times = [(index.type.grain.seconds, at) for at, index in enumerate(rule.indices) if index.type.is_time]
    return min(times)[1] if times else None


def is_dated(program: Program, rule: Rule) -> bool:
    """Whether each value belongs to a time or to one dated row. Any other is a total for the period."""
    if own_time(rule) is not None:
        return True
    scans = (c for part in rule.parts for c in part.clauses if isinstance(c, typed.Scan))
    return any(
        program.schemas[rows.target].dated_by and {*program.schemas[rows.target].key} <= {*rows.columns}
        if isinstance(rows, typed.TableRows)
        else isinstance(rows, typed.RuleRows) and is_dated(program, program.rules[rows.target])
        for scan in scans
        if None not in scan.slots
        for rows in scan.sources
    )


def split_times(context: Context, time: typed.Expr) -> list[int]:
    """The months or seasons that lie only partly in the period."""
    grain, calendar, period = time.type.grain, context.program.calendar, context.period
    assert period
    return [
        end
        for end in set(grain.within(calendar, period))
        if grains.DAY.first(calendar, grain, end) < period.first
        or grains.DAY.last(calendar, grain, end) > period.last
    ]


class LongProgram:
    """`rule` as the longer run has it. A total leaves the rules in `apart` to be compared on their own.

    With `moved`, `period_start` and `period_end` are those of the longer run. Without `whole_sets`, a set is
    worked out only where it is asked for.
    """

    def __init__(
        self, context: Context, rule: Rule, apart: Collection[str], *, moved: bool, whole_sets: bool
    ) -> None:
        self._context, self._apart, self._moved = context, apart, moved
        self._names: dict[tuple[str, View], str] = {}
        self._pending: list[tuple[str, View]] = []
        self._copies: dict[tuple[typed.Node, View], typed.Node] = {}
        own = self._name(rule.name, "long" if is_dated(context.program, rule) else "total")
        rules = {}
        while self._pending:
            name, view = wanted = self._pending.pop()
            original = context.program.rules[name]
            parts = tuple(self._copy(part, view) for part in original.parts)
            if original.kind == "set" and view == "long" and not whole_sets:
                parts = tuple(replace(p, declaration=replace(p.declaration, kind="rule")) for p in parts)
            rules[self._names[wanted]] = replace(original, name=self._names[wanted], parts=parts)
        self.program, self.rule = replace(context.program, rules=rules), rules[own]
        self.may_differ = any(view == "long" for _, view in self._names)

    def _name(self, name: str, view: View) -> str:
        if (name, view) not in self._names:
            self._names[name, view] = name if view == "long" else f"{name}@{view}"
            self._pending.append((name, view))
        return self._names[name, view]

    def _copy(self, node: typed.Node, view: View) -> Any:
        if (node, view) not in self._copies:
            self._copies[node, view] = self._changed(node, view)
        return self._copies[node, view]

    def _changed(self, node: typed.Node, view: View) -> typed.Node:
        copy, rules = with_children(node, lambda child: self._copy(child, view)), self._context.program.rules
        match copy:
            case typed.PeriodEdge() if view != "long" or not (copy.implied or self._moved):
                return typed.Constant(copy.type, copy.span, self._context.period_edge(copy))
            case typed.TableRows(extent=None) if view != "long":
                return replace(copy, extent="period")
            case typed.RuleRows():
                is_long = view == "long" and not copy.extent
                return replace(copy, target=self._name(copy.target, "long" if is_long else "period"))
            case typed.Lookup() if copy.target in rules and view == "total":
                return self._term(copy)
            case typed.Lookup() | typed.Exists() if copy.target in rules:
                return replace(copy, target=self._name(copy.target, "long" if view == "long" else "period"))
            case typed.Cases() if isinstance(node, typed.Cases) and self._has_set_opening(node):
                opens = self._copy(node.branches[0][0], "period")
                return replace(copy, branches=((opens, copy.branches[0][1]), *copy.branches))
        return copy

    def _term(self, node: typed.Lookup) -> typed.Expr:
        """A value that a total reads."""

        def within(view: View) -> typed.Lookup:
            return replace(node, target=self._name(node.target, view))

        rule = self._context.program.rules[node.target]
        if node.target in self._apart:
            return within("period")
        if not is_dated(self._context.program, rule):
            return within("total")
        if (at := own_time(rule)) is None or not (ends := split_times(self._context, time := node.key[at])):
            return within("long")
        constants = (typed.Constant(time.type, node.span, end) for end in ends)
        tests = (typed.Compare(BOOLEAN, node.span, "==", time, end) for end in constants)
        branches = tuple((test, within("period")) for test in tests)
        return typed.Cases(node.type, node.span, branches, within("long"))

    def _has_set_opening(self, node: typed.Cases) -> bool:
        """Whether it is a `previous` whose opening was set for this run, and so is this period's own."""
        last, program = node.otherwise, self._context.program
        if not (isinstance(last, typed.Lookup) and last.lagged and last.span == node.span):
            return False
        used = (each.target for each in typed.walk(node.branches[0][1]) if isinstance(each, typed.Lookup))
        rules = (program.rules.get(name) for target in used for name in reach(program, target))
        return any(part.overridden for rule in rules if rule for part in rule.parts)
