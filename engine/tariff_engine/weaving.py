"""Weave a timeline's editions into one program, in which each value falls under its own version.

A rule with a time gets one part for each wording, guarded by the days on which that is in force. What has
no time (a parameter, a table, a rule over contracts) takes the version of the value that uses it: where it
differs between editions, each wording is kept as `name@number`, and its users are pointed at that.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import groupby

from tariff_engine import typed
from tariff_engine.calendars import Calendar, day_date
from tariff_engine.checks.agreement import convert_time
from tariff_engine.checks.cycles import carried_rules
from tariff_engine.checks.edition import Edition
from tariff_engine.checks.scope import refuse
from tariff_engine.program import Part, Program, Rule
from tariff_engine.rulebooks.versions import Stretch
from tariff_engine.value_types import BOOLEAN, DAY

_Days = tuple[int | None, int | None]


def weave(
    stretches: Sequence[Stretch], editions: Sequence[Edition], outputs: Sequence[str], calendar: Calendar
) -> Program:
    weaver = _Weaver(stretches, editions)
    rules, schemas, tables = {}, {}, {}
    for name in dict.fromkeys(name for edition in editions for name in edition.parts):
        rules[name] = weaver.rule(name)
    for number, edition in enumerate(editions):
        for name, schema in edition.schemas.items():
            held = weaver.held_name(name, number)
            schemas[held] = replace(schema, name=held)
            if name in edition.declarations:
                tables[held] = edition.declarations[name]
        for name in edition.parts:
            if (held := weaver.held_name(name, number)) not in rules:
                rules[held] = Rule(held, edition.types[name], (weaver.part(name, number),))
    nodes = list(typed.walk(*(part for rule in rules.values() for part in rule.parts)))
    words = {node.value for node in nodes if isinstance(node, typed.Constant) and isinstance(node.value, str)}
    carried = {node.target for node in nodes if isinstance(node, typed.Lookup) and node.lagged}
    for name in carried.union(*(carried_rules(edition.parts) for edition in editions)):
        times = [position for position, index in enumerate(rules[name].indices) if index.type.is_time]
        rules[name] = replace(rules[name], carried_along=times[0] if times else None)
    in_force = tuple(name for name in dict.fromkeys(outputs) if name in rules)
    return Program(rules, schemas, tables, in_force, calendar, tuple(sorted(words)), tuple(stretches))


class _Weaver:
    def __init__(self, stretches: Sequence[Stretch], editions: Sequence[Edition]) -> None:
        self._stretches = stretches
        self._editions = editions
        self._wordings: dict[tuple[str, int], int | None] = {}
        self._numbers: dict[str, dict[Hashable, int]] = {}

    def _is_timeless(self, name: str, number: int) -> bool:
        edition = self._editions[number]
        return name in edition.declarations and (
            name not in edition.parts or edition.parts[name].dated is None
        )

    def _wording(self, name: str, number: int) -> int | None:
        """Equal for two editions when `name`, and all that it uses which has no time, is the same in both."""
        if (name, number) not in self._wordings:
            self._wordings[name, number] = None
            edition = self._editions[number]
            if name in edition.declarations:
                nodes = typed.walk(edition.parts[name]) if name in edition.parts else ()
                used = sorted({node.target for node in nodes if isinstance(node, typed.Reference)} - {name})
                below = tuple(self._wording(each, number) for each in used if self._is_timeless(each, number))
                numbers = self._numbers.setdefault(name, {})
                self._wordings[name, number] = numbers.setdefault(
                    (edition.declarations[name], below), len(numbers) + 1
                )
        return self._wordings[name, number]

    def _wordings_of(self, name: str) -> list[int | None]:
        return [self._wording(name, number) for number in range(len(self._editions))]

    def held_name(self, name: str, number: int) -> str:
        if self._is_timeless(name, number) and len(set(self._wordings_of(name))) > 1:
            return f"{name}@{self._wording(name, number)}"
        return name

    def part(self, name: str, number: int) -> Part:
        part = self._editions[number].parts[name]
        return (
            part
            if len(self._editions) == 1
            else typed.retarget(part, lambda used: self.held_name(used, number))
        )

    def rule(self, name: str) -> Rule:
        wordings = self._wordings_of(name)
        present = [number for number, wording in enumerate(wordings) if wording]
        self._check_shape(name, present)
        of, latest = self._editions[present[-1]].types[name], self.part(name, present[-1])
        if len(set(wordings)) == 1 and latest.declaration.dated is None:
            return Rule(name, of, (latest,))
        runs = self._runs(wordings)
        all_days = [days for _, days in runs]
        parts = [
            _guarded(self.part(name, number), days, all_days) for number, days in runs if wordings[number]
        ]
        return Rule(name, of, tuple(parts))

    def _runs(self, wordings: Sequence[int | None]) -> list[tuple[int, _Days]]:
        """Unbroken days with one wording, each with the number of an edition that has it."""
        runs: list[tuple[int, _Days]] = []
        for _, group in groupby(range(len(wordings)), key=wordings.__getitem__):
            numbers = list(group)
            runs.append((numbers[0], (self._stretches[numbers[0]].first, self._stretches[numbers[-1]].last)))
        return runs

    def _check_shape(self, name: str, present: Sequence[int]) -> None:
        def shape(number: int) -> Hashable:
            part, of = self._editions[number].parts[name], self._editions[number].types[name]
            indices = [(index.name, index.type.kind) for index in part.indices]
            return part.declaration.kind == "set", of.kind, of.unit.dimension, *indices

        for number in present:
            if shape(number) != shape(present[0]):
                old, new = (self._editions[each].declarations[name] for each in (present[0], number))
                cause = f"`{name}` has other indices or another type in version {new.version}"
                cause += f" than in {old.version}"
                refuse(
                    new.name.span, cause, "Keep them the same; or repeal it, and add a rule with a new name."
                )


def _guarded(part: Part, days: _Days, all_days: Sequence[_Days]) -> Part:
    """Keep the part to its own days, and fail for a value that lies in no one run of days."""
    span = part.declaration.name.span
    first: typed.Expr = typed.PeriodEdge(DAY, span, last=False)
    last: typed.Expr = typed.PeriodEdge(DAY, span, last=True)
    if part.dated:
        first, last = convert_time(part.dated, "day"), convert_time(part.dated, "day", last=True)

    def between(start: typed.Expr, end: typed.Expr, run: _Days) -> typed.Expr:
        low, high = (
            typed.Constant(BOOLEAN, span, True)
            if day is None
            else typed.Compare(BOOLEAN, span, operator, edge, typed.Constant(DAY, span, day))
            for operator, edge, day in ((">=", start, run[0]), ("<=", end, run[1]))
        )
        return typed.Logic(BOOLEAN, span, "and", low, high)

    branches: list[tuple[typed.Expr, typed.Expr]] = [
        (between(first, last, run), typed.Constant(BOOLEAN, span, run == days)) for run in all_days
    ]
    treatment = f"first_day({part.dated.span.text})" if part.dated else "period_start"
    remedy = "Settle each side apart with --from and --to, "
    remedy += f"or say whose version applies with a line such as `dated {treatment}`."
    for change in (run[0] for run in all_days[1:] if run[0] is not None):
        cause = "this value spans two versions: the rule, or something that it uses, "
        cause += f"changes on {day_date(change)}"
        branches.append(
            (between(last, first, (change, change - 1)), typed.Fail(BOOLEAN, span, cause, remedy))
        )
    outside = typed.Fail(
        BOOLEAN, span, "no version is in force at this time", "Keep to days that a version covers."
    )
    return replace(
        part, clauses=(*part.clauses, typed.Filter(typed.Cases(BOOLEAN, span, tuple(branches), outside)))
    )
