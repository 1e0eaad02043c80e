"""A program taken apart again into editions, so that like is compared with like."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property

from tariff_engine.compiler.amendments import declarations_in_force
from tariff_engine.compiler.checks.edition import Edition, check_edition
from tariff_engine.core import typed
from tariff_engine.core.program import Program
from tariff_engine.evaluation.symbolic.working_text import as_written
from tariff_engine.rulebooks.timeline import Stretch
from tariff_engine.support.closure import closure
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Span
from tariff_engine.tables.schema import plain_name
from tariff_engine.values.text import show_value

_QUOTED = r'"[^"]*"|“[^”]*”'
_NOTES = rf"({_QUOTED})|#.*|\b(?:cite|assume)(?:\s*(?:{_QUOTED}))+"
_TOKEN = re.compile(rf"{_QUOTED}|\w+|\S")


@dataclass(frozen=True, eq=False)
class Side:
    program: Program
    edition: Edition

    def formula(self, name: str) -> str:
        """The declaration without its comments, notes and `replace`."""
        part = self.edition.parts[name]
        if part.overridden and isinstance(part.body, typed.Constant):
            of, declared = self.edition.types[name], part.declaration.type
            value = show_value(part.body.value, of, self.program.calendar)
            shown = f'"{value}"' if of.kind == "text" else value
            return f"parameter {name}: {declared.span.text if declared else of} = {shown}"
        cited = "".join(
            rf"|\bcite\s+{d.name.name}\b(?:\s*(?:{_QUOTED}))*" for d in part.declaration.documents
        )
        text = re.sub(_NOTES + cited, lambda found: found[1] or "", part.declaration.span.text).strip()
        lines = as_written(part.declaration.span, re.sub(r"^replace\s+", "", text)).splitlines()
        return "\n  ".join(line.rstrip() for line in lines if line.strip())

    def wording(self, name: str) -> tuple[object, ...]:
        """Equal for two declarations that differ in layout and notes alone."""
        part = self.edition.parts[name]
        setting = part.body.value if part.overridden and isinstance(part.body, typed.Constant) else None
        d = part.declaration
        tree = _outline((d.generators, d.steps, d.dated, d.party, d.body))
        lookups = [node for node in part.references if isinstance(node, typed.Lookup)]
        symbols = {
            (n.span.text, plain_name(n.target), n.column) for n in lookups if n.span.text.isidentifier()
        }
        return setting, tree, symbols, *_TOKEN.findall(self.formula(name))

    @cached_property
    def inputs(self) -> set[str]:
        return {name for name, schema in self.edition.schemas.items() if schema.rows is None}

    @cached_property
    def names(self) -> set[str]:
        return {*self.edition.parts, *self.edition.schemas}

    @cached_property
    def users(self) -> dict[str, set[str]]:
        users = defaultdict(set)
        for name, part in self.edition.parts.items():
            used = {node.target for node in part.references} | {d.name.name for d in typed.inlined_in(part)}
            for other in used - {name}:
                users[other].add(name)
        return users

    def downstream(self, name: str) -> set[str]:
        return set(closure([name], lambda each: self.users.get(each, ()))) - {name}

    def upstream(self, name: str) -> set[str]:
        """The rule itself, and all that it uses."""
        return set(closure([name], lambda each: [n for n, users in self.users.items() if each in users]))


def _outline(node: object) -> object:
    """How a syntax tree's words are grouped: a space alone can change that, as in `10 MW ^ 2`."""
    if isinstance(node, tuple):
        return tuple(map(_outline, node))
    if is_dataclass(node) and not isinstance(node, Span):
        return type(node), *(_outline(getattr(node, field.name)) for field in fields(node))
    return None


def paired_sides(old: Program, new: Program) -> Iterator[tuple[Stretch, Side, Side]]:
    """Each run of days on which both have one edition. With no day in common, the latest of each."""
    before, after = ([(each, _side(program, each)) for each in program.timeline] for program in (old, new))
    met = False
    for one, old_side in before:
        for other, new_side in after:
            first = max((day for day in (one.first, other.first) if day is not None), default=None)
            last = min((day for day in (one.last, other.last) if day is not None), default=None)
            if first is None or last is None or first <= last:
                met = True
                yield Stretch(first, last, ()), old_side, new_side
    if not met:
        yield Stretch(None, None, ()), before[-1][1], after[-1][1]


def joined_days(stretches: Sequence[Stretch]) -> str:
    runs: list[Stretch] = []
    for each in stretches:
        if runs and runs[-1].last is not None and runs[-1].last + 1 == each.first:
            runs[-1] = replace(runs[-1], last=each.last)
        else:
            runs.append(each)
    return " and ".join(run.days for run in runs)


def _side(program: Program, stretch: Stretch) -> Side:
    collector = Collector()
    declared = [d for book, layers in stretch.layers for d in declarations_in_force(book, layers, collector)]
    edition = check_edition([book for book, _ in stretch.layers], declared, program.calendar, collector)
    collector.finish()
    parts = dict(edition.parts)
    for held, rule in program.rules.items():
        name = plain_name(held)
        for part in rule.parts:
            if part.overridden and name in parts and parts[name].declaration is part.declaration:
                parts[name] = replace(parts[name], body=part.body, overridden=True)
    return Side(program, replace(edition, parts=parts))
