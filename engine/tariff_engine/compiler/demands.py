"""What a `covers` asks of its table, once it is checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from tariff_engine.compiler.checks.agreement import convert_time, describe
from tariff_engine.compiler.guards import Days
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.tables.schema import Schema
from tariff_engine.values.types import BOOLEAN, DAY, TIME_KINDS, Type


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


def check_demand(schema: Schema, position: int, part: Part) -> Demand:
    columns = {index.name: index for index in part.indices if index.name in schema.columns}
    for name, index in columns.items():
        of = schema.columns[name].type
        if of.kind != index.type.kind and not _can_contain(index.type, of):
            cause = f"`{name}` is {describe(index.type)} here, but {describe(of)} in `{schema.name}`"
            refuse(index.span, cause, "Range over values of the column's type, or rename the index.")
    if (own := schema.time_column) and own not in columns:
        others = [index for index in part.indices if index.name not in columns]
        if around := [index for index in others if _can_contain(index.type, schema.columns[own].type)]:
            columns[own] = max(reversed(around), key=_fineness)
    if not columns:
        remedy = f"Name an index for a column, such as {listing(schema.key, 'or')}."
        refuse(part.declaration.span, f"no index here matches a column of `{schema.name}`", remedy)
    ordered = sorted(columns.items(), key=lambda pair: (_fineness(pair[1]), pair[0] == own))
    return Demand(schema.name, position, part, dict(ordered))


def _can_contain(outer: Type, inner: Type) -> bool:
    return outer.is_time and inner.is_time and TIME_KINDS.index(outer.kind) >= TIME_KINDS.index(inner.kind)


def _fineness(index: typed.Variable) -> int:
    return len(TIME_KINDS) - TIME_KINDS.index(index.type.kind) if index.type.is_time else 0


def kept_to(demand: Demand, days: Sequence[Days]) -> Demand:
    """Ask only for times that overlap `days`. Others drop out before a `where` can fail on them."""
    part, dated = demand.part, demand.part.dated
    clauses: list[typed.Clause] = []
    scan = next((each for each in part.clauses if dated and dated.variables <= each.variables), None)
    pending = [
        i for i in part.indices if scan and i.name in scan.variables and i.type.kind in TIME_KINDS[:-1]
    ]
    for clause in part.clauses:
        clauses.append(clause)
        clauses += [typed.Filter(_overlaps(time, days)) for time in pending if time.name in clause.variables]
        pending = [time for time in pending if time.name not in clause.variables]
    return replace(demand, part=replace(part, clauses=tuple(clauses)), days=tuple(days))


def _overlaps(time: typed.Variable, days: Sequence[Days]) -> typed.Expr:
    span = time.span
    yes, no = typed.Constant(BOOLEAN, span, True), typed.Constant(BOOLEAN, span, False)

    def reaches(operator: str, day: int | None) -> typed.Expr:
        edge = convert_time(time, "day", last=operator == ">=")
        return (
            yes
            if day is None
            else typed.Compare(BOOLEAN, span, operator, edge, typed.Constant(DAY, span, day))
        )

    runs = [
        typed.Logic(BOOLEAN, span, "and", reaches(">=", first), reaches("<=", last)) for first, last in days
    ]
    return typed.Cases(BOOLEAN, span, tuple((run, yes) for run in runs), no)
