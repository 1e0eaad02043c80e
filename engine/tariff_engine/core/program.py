"""A rulebook made ready to evaluate: checked, with its imports and versions woven together."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from tariff_engine.core import typed
from tariff_engine.rulebooks.timeline import Stretch
from tariff_engine.syntax.tree import Declaration, DeclarationKind
from tariff_engine.tables.schema import Schema
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type

Days = tuple[int | None, int | None]  # the first and last; None where there is no end


@dataclass(frozen=True, eq=False)
class Part(typed.Node):
    """One version's wording of a rule: which index values it has, and the formula for each."""

    declaration: Declaration
    indices: tuple[typed.Variable, ...]
    clauses: tuple[typed.Clause, ...]
    body: typed.Expr  # `true` for a set
    dated: typed.Expr | None = None  # the time whose version applies; None if the rule has no time
    party: typed.Expr | None = None
    overridden: bool = False  # a parameter that was set for this run
    reads_other_days: bool = False  # by `on`, it may use a version from outside the period


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule, parameter, set or condition. Its parts have no index values in common."""

    name: str
    type: Type
    parts: tuple[Part, ...]
    carried_along: int | None = None  # for a rule in a cycle through `previous`, its time index

    @property
    def declaration(self) -> Declaration:
        return self.parts[-1].declaration

    @property
    def kind(self) -> DeclarationKind:
        return self.declaration.kind

    @property
    def indices(self) -> tuple[typed.Variable, ...]:
        return self.parts[-1].indices


@dataclass(frozen=True, eq=False)
class Demand:
    """One `covers` under one wording of the rules that it uses."""

    table: str
    position: int  # among the table's `covers`
    part: Part
    columns: Mapping[str, typed.Variable]  # the index that each column must match; the time comes last
    days: tuple[Days, ...] = ((None, None),)  # on which this wording is in force

    @property
    def time(self) -> typed.Variable | None:
        last = list(self.columns.values())[-1]
        return last if last.type.is_time else None


@dataclass(frozen=True, eq=False)
class OpenDate:
    """A wording that does not say which day dates some values, and its other reading."""

    rule: str
    part: Part
    other: Part
    names: Mapping[str, str]  # each such value, and the index that dates it in `other`
    changes_rows: bool  # whether one of them stands in the rule's [ ]
    stretches: tuple[Stretch, ...]  # in which this wording is in force


@dataclass(frozen=True, eq=False)
class Program:
    rules: Mapping[str, Rule]
    schemas: Mapping[str, Schema]
    tables: Mapping[str, Declaration]  # what declared each reference table among the schemas
    outputs: tuple[str, ...]
    calendar: Calendar
    words: tuple[str, ...]  # all text that the rules mention
    timeline: tuple[Stretch, ...]  # the days on which some version is in force
    demands: tuple[Demand, ...] = ()  # what the inputs must cover; no rule rests on them
    open_dates: tuple[OpenDate, ...] = ()
    functions: Mapping[str, Declaration] = field(default_factory=dict)  # the latest wording of each

    @property
    def inputs(self) -> dict[str, Schema]:
        return {name: schema for name, schema in self.schemas.items() if schema.rows is None}

    def of_kind(self, *kinds: str) -> list[Rule]:
        """As rule files name them, so without the editions held as `name@number`."""
        return [rule for name, rule in self.rules.items() if "@" not in name and rule.kind in kinds]

    def parts(self, names: Iterable[str]) -> list[Part]:
        """Every wording of those among the names that are rules."""
        return [part for name in names if name in self.rules for part in self.rules[name].parts]
