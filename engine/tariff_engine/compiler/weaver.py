"""Weave a timeline's editions into one program, in which each value falls under its own version.

A rule with a time gets one part for each wording, guarded by the days on which that is in force. What has
no time (a parameter, a table, a rule over contracts) takes the version of the value that uses it: where it
differs between editions, each wording is kept as `name@number`, and its users are pointed at that.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from tariff_engine.compiler.checks.cycles import carried_rules
from tariff_engine.compiler.checks.edition import Edition
from tariff_engine.compiler.guards import common_dating, guarded, kept_to
from tariff_engine.core import typed
from tariff_engine.core.program import Days, Demand, Part, Program, Rule
from tariff_engine.planner.plans import plan_part
from tariff_engine.rulebooks.timeline import Stretch
from tariff_engine.support.mistakes import refuse
from tariff_engine.values.calendars import Calendar


def weave(
    stretches: Sequence[Stretch],
    editions: Sequence[Edition],
    outputs: Sequence[str],
    calendar: Calendar,
    to_run: bool = True,
) -> Program:
    """A program that is only checked is spared planning, and the guards that grow with wordings squared."""
    weaver = _Weaver(stretches, editions, to_run)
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
    demands = tuple(weaver.demands())
    constants = (
        n for n in (*nodes, *typed.walk(*(d.part for d in demands))) if isinstance(n, typed.Constant)
    )
    words = {node.value for node in constants if isinstance(node.value, str)}
    carried = {node.target for node in nodes if isinstance(node, typed.Lookup) and node.lagged}
    for number, edition in enumerate(editions):
        for name in carried_rules(edition.parts):
            carried |= {name, weaver.held_name(name, number)}
    for name in carried:
        times = [position for position, index in enumerate(rules[name].indices) if index.type.is_time]
        rules[name] = replace(rules[name], carried_along=times[0] if times else None)
    in_force = tuple(name for name in dict.fromkeys(outputs) if name in rules)
    return Program(
        rules, schemas, tables, in_force, calendar, tuple(sorted(words)), tuple(stretches), demands
    )


class _Weaver:
    def __init__(self, stretches: Sequence[Stretch], editions: Sequence[Edition], to_run: bool) -> None:
        self._to_run = to_run
        self._stretches = stretches
        self._editions = editions
        self._wordings: dict[tuple[str, int], int | None] = {}
        self._all_wordings: dict[str, list[int | None]] = {}
        self._numbers: dict[str, dict[Hashable, int]] = {}

    def _is_timeless(self, name: str, number: int) -> bool:
        edition = self._editions[number]
        return name in edition.declarations and (
            name not in edition.parts or edition.parts[name].dated is None
        )

    def _wording(self, name: str, number: int) -> int | None:
        """Equal for two editions when `name`, and all that it uses which has no time, is the same in both."""
        if (name, number) not in self._wordings:
            declarations = self._editions[number].declarations
            self._wordings[name, number] = None
            if name in declarations:
                basis = frozenset(declarations[each] for each in self._basis(name, number))
                numbers = self._numbers.setdefault(name, {})
                self._wordings[name, number] = numbers.setdefault(basis, len(numbers) + 1)
        return self._wordings[name, number]

    def _basis(self, name: str, number: int) -> set[str]:
        """`name`, and what it reaches through things with no time; over seasons those may form a loop."""
        parts, found, pending = self._editions[number].parts, {name}, [name]
        while pending and len(self._editions) > 1:
            part = parts.get(pending.pop())
            for node in typed.walk(part) if part else ():
                used = node.target if isinstance(node, typed.Reference) else name
                if used not in found and self._is_timeless(used, number):
                    found.add(used)
                    pending.append(used)
        return found

    def _wordings_of(self, name: str) -> list[int | None]:
        if name not in self._all_wordings:
            self._all_wordings[name] = [self._wording(name, number) for number in range(len(self._editions))]
        return self._all_wordings[name]

    def held_name(self, name: str, number: int) -> str:
        if self._is_timeless(name, number) and len(set(self._wordings_of(name))) > 1:
            return f"{name}@{self._wording(name, number)}"
        return name

    def part(self, name: str, number: int) -> Part:
        return self._prepared(self._editions[number].parts[name], number)

    def _prepared(self, part: Part, number: int) -> Part:
        if self._to_run:  # before the guards, which no rewrite may pass
            part = plan_part(part, self._editions[number].schemas)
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
        parts = {days: self.part(name, number) for number, days in runs if wordings[number]}
        dated = common_dating(list(parts.values()))
        return Rule(
            name,
            of,
            tuple(
                guarded(replace(part, dated=dated), days, all_days if self._to_run else [days])
                for days, part in parts.items()
            ),
        )

    def demands(self) -> Iterator[Demand]:
        """Each `covers` once for each wording of what it uses, kept to the days of that wording."""
        wordings: dict[Hashable, tuple[Demand, list[int]]] = {}
        for number, edition in enumerate(self._editions):
            for demand in edition.demands:
                part = self._prepared(demand.part, number)
                used = tuple(node.target for node in typed.walk(part) if isinstance(node, typed.Reference))
                key = demand.table, demand.position, used
                wordings.setdefault(key, (replace(demand, part=part), []))[1].append(number)
        for demand, numbers in wordings.values():
            if len(numbers) == len(self._editions):
                yield demand
            else:
                runs = self._runs([int(number in numbers) for number in range(len(self._editions))])
                yield kept_to(demand, [days for number, days in runs if number in numbers])

    def _runs(self, wordings: Sequence[int | None]) -> list[tuple[int, Days]]:
        """Unbroken days with one wording, each with the number of an edition that has it."""
        runs: list[tuple[int, Days]] = []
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
