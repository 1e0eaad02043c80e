"""Weave a timeline's editions into one program, in which each value falls under its own version.

A rule with a time gets one part for each wording, guarded by the days on which that is in force. What has
no time (a parameter, a table, a rule over contracts) takes the version of the value that uses it: where it
differs between editions, each wording is kept as `name@number`, and its users are pointed at that, or
under `on` at the wording of that time.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from tariff_engine.compiler.checks.cycles import carried_rules, check_cycles
from tariff_engine.compiler.checks.edition import Edition
from tariff_engine.compiler.checks.timing import On
from tariff_engine.compiler.checks.user_functions import Apply
from tariff_engine.compiler.guards import common_dating, guarded, kept_to
from tariff_engine.compiler.other_reading import OtherReading
from tariff_engine.compiler.placement import Placement
from tariff_engine.compiler.shares import with_shares_whole
from tariff_engine.compiler.wordings import Wordings
from tariff_engine.core import typed
from tariff_engine.core.program import Demand, OpenDate, Part, Program, Rule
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
    wordings = Wordings(stretches, editions)
    weaver = _Weaver(wordings, to_run)
    rules, schemas, tables = {}, {}, {}
    functions = {n: d for each in editions for n, d in each.declarations.items() if d.kind == "function"}
    for name in dict.fromkeys(name for edition in editions for name in edition.parts):
        weaver.check_shape(name)
        if name not in functions:
            rules[name] = weaver.rule(name)
    for number, edition in enumerate(editions):
        for name, schema in edition.schemas.items():
            held = wordings.held_name(name, number)
            schemas[held] = replace(schema, name=held)
            if name in edition.declarations:
                tables[held] = edition.declarations[name]
        for name in edition.parts:
            if name not in functions and (held := wordings.held_name(name, number)) not in rules:
                rules[held] = weaver.held_rule(name, number)
    if any(part.reads_other_days for rule in rules.values() for part in rule.parts):
        # `on` may close a loop that no one edition has.
        check_cycles({name: rule.parts[0] for name, rule in rules.items() if "@" in name})
    nodes = list(typed.walk(*(part for rule in rules.values() for part in rule.parts)))
    demands = tuple(weaver.demands())
    constants = (
        n for n in (*nodes, *typed.walk(*(d.part for d in demands))) if isinstance(n, typed.Constant)
    )
    words = {node.value for node in constants if isinstance(node.value, str)}
    carried = {node.target for node in nodes if isinstance(node, typed.Lookup) and node.lagged}
    for number, edition in enumerate(editions):
        for name in carried_rules(edition.parts) - functions.keys():
            carried |= {name, wordings.held_name(name, number)}
    for name in carried:
        times = [position for position, index in enumerate(rules[name].indices) if index.type.is_time]
        rules[name] = replace(rules[name], carried_along=times[0] if times else None)
    in_force = tuple(name for name in dict.fromkeys(outputs) if name in rules)
    program = Program(
        rules, schemas, tables, in_force, calendar, tuple(sorted(words)), tuple(stretches), demands
    )
    return replace(program, open_dates=tuple(weaver.open_dates), functions=functions)


class _Weaver:
    def __init__(self, wordings: Wordings, to_run: bool) -> None:
        self._wordings, self._editions, self._to_run = wordings, wordings.editions, to_run
        self.open_dates: list[OpenDate] = []

    def _planned(self, part: Part, number: int) -> Part:
        """Before the guards, which no rewrite may pass."""
        return plan_part(part, self._editions[number].schemas) if self._to_run else part

    def _placed(self, part: Part, number: int) -> Part:
        several = len(self._editions) > 1
        if not (several or any(isinstance(node, On | Apply) for node in typed.walk(part))):
            return part
        placement = Placement(self._wordings, number)
        return replace(placement.place(part), reads_other_days=placement.met_on and several)

    def _prepared(self, part: Part, number: int) -> Part:
        return self._placed(self._planned(part, number), number)

    def _other_reading(self, name: str, number: int) -> OtherReading | None:
        """A `dated` line, in any wording, says which version applies to all that the rule uses."""
        declared = (edition.declarations.get(name) for edition in self._editions)
        if not self._to_run or len(self._editions) == 1 or any(each and each.dated for each in declared):
            return None
        part = self._planned(self._editions[number].parts[name], number)
        reading = OtherReading(part, self._wordings, number)
        return reading if reading.names else None

    def _doubt(self, held: str, number: int, part: Part, other: Part, reading: OtherReading) -> None:
        wordings = self._wordings.of(part.declaration.name.name)
        own = (
            s for s, each in zip(self._wordings.stretches, wordings, strict=True) if each == wordings[number]
        )
        self.open_dates.append(OpenDate(held, part, other, reading.names, reading.changes_rows, tuple(own)))

    def held_rule(self, name: str, number: int) -> Rule:
        """One wording, with no guard on its days."""
        edition, held = self._editions[number], self._wordings.held_name(name, number)
        part = self._prepared(edition.parts[name], number)
        if reading := self._other_reading(name, number):
            self._doubt(held, number, part, self._placed(reading.part, number), reading)
        return Rule(held, edition.types[name], (part,))

    def rule(self, name: str) -> Rule:
        wordings = self._wordings.of(name)
        present = [number for number, wording in enumerate(wordings) if wording]
        latest = self._editions[present[-1]]
        runs = self._wordings.runs(wordings)
        all_days = [days for _, days in runs]
        if len(set(wordings)) == 1 and (
            latest.declarations[name].dated is None or all_days == [(None, None)]
        ):
            return self.held_rule(name, present[-1])
        numbers = {days: number for number, days in runs if wordings[number]}
        plain = {days: self._prepared(self._editions[n].parts[name], n) for days, n in numbers.items()}
        dated, parts = common_dating(list(plain.values())), []
        for days, number in numbers.items():
            part, reading = replace(plain[days], dated=dated), self._other_reading(name, number)
            if self._to_run and any(isinstance(node, typed.Allocate) for node in typed.walk(part.body)):
                others = [(run, plain[run]) for run, n in numbers.items() if wordings[n] != wordings[number]]
                part = with_shares_whole(part, days, others)
            parts.append(
                guarded(part, days, all_days if self._to_run else [days], reading.names if reading else {})
            )
            if reading:
                other = guarded(self._placed(reading.part, number), days, all_days, {})
                self._doubt(name, number, parts[-1], other, reading)
        return Rule(name, latest.types[name], tuple(parts))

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
                runs = self._wordings.runs([int(number in numbers) for number in range(len(self._editions))])
                yield kept_to(demand, [days for number, days in runs if number in numbers])

    def check_shape(self, name: str) -> None:
        present = [number for number, wording in enumerate(self._wordings.of(name)) if wording]

        def shape(number: int) -> Hashable:
            part, of = self._editions[number].parts[name], self._editions[number].types[name]
            indices = [(index.name, index.type.kind, index.type.unit.dimension) for index in part.indices]
            kind = part.declaration.kind
            return kind == "set", kind == "function", of.kind, of.unit.dimension, *indices

        for number in present:
            if shape(number) != shape(present[0]):
                old, new = (self._editions[each].declarations[name] for each in (present[0], number))
                what = "arguments" if old.arguments or new.arguments else "indices"
                cause = f"`{name}` has other {what} or another type in version {new.version}"
                cause += f" than in {old.version}"
                refuse(
                    new.name.span, cause, "Keep them the same; or repeal it, and add a rule with a new name."
                )
