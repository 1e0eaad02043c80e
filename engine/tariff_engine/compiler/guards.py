"""Keep each wording of a rule, or of a `covers`, to the days on which it is in force."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from tariff_engine.compiler.checks.agreement import convert_time
from tariff_engine.core import typed
from tariff_engine.core.program import Days, Demand, Part
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span
from tariff_engine.values import grains
from tariff_engine.values.calendars import day_date
from tariff_engine.values.types import BOOLEAN, DAY, Type


def common_dating(parts: Sequence[Part]) -> typed.Expr | None:
    """One time for all of a rule's wordings: with two, a value could fall under both or under neither."""
    stated = [(part, part.declaration.dated.span) for part in parts if part.declaration.dated]
    if not stated:
        return parts[-1].dated
    latest, span = stated[-1]
    for part in parts:
        own = part.declaration.dated
        if part.dated is None or (own and "".join(own.span.text.split()) != "".join(span.text.split())):
            declared = part.declaration
            cause = f"`{declared.name.name}` is dated otherwise in version {declared.version}"
            cause += f" than in {latest.declaration.version}, at {span.place}"
            refuse(
                declared.name.span, cause, f"Give both wordings the same line, such as `dated {span.text}`."
            )
    return latest.dated


def by_version(
    of: Type, span: Span, time: typed.Expr | None, values: Sequence[tuple[Days, typed.Expr]], remedy: str
) -> typed.Cases:
    """The value for the run of days in which `time`, or else the period, lies. Their branches come first."""
    first: typed.Expr = typed.PeriodEdge(DAY, span, last=False)
    last: typed.Expr = typed.PeriodEdge(DAY, span, last=True)
    if time:
        first, last = convert_time(time, grains.DAY), convert_time(time, grains.DAY, last=True)

    branches = [(_within(span, first, last, run), value) for run, value in values]
    for change in (run[0] for run, _ in values[1:] if run[0] is not None):
        cause = "this value spans two versions: the rule, or something that it uses, "
        cause += f"changes on {day_date(change)}"
        branches.append(
            (_within(span, last, first, (change, change - 1)), typed.Fail(of, span, cause, remedy))
        )
    outside = typed.Fail(
        of, span, "no version is in force at this time", "Keep to days that a version covers."
    )
    return typed.Cases(of, span, tuple(branches), outside)


def guarded(part: Part, days: Days, all_days: Sequence[Days], open_dates: Mapping[str, str]) -> Part:
    """Keep the part to its own days, and fail for a value that lies in no one run of days."""
    span = part.declaration.name.span
    treatment = f"first_day({part.dated.span.text})" if part.dated else "period_start"
    remedy = "Settle each side apart with --from and --to, "
    remedy += f"or say whose version applies with a line such as `dated {treatment}`."
    for name, time in islice(open_dates.items(), 1):
        remedy += f" To give each `{time}` its own version, write `on {time}` after the value of `{name}`."
    values = [(run, typed.Constant(BOOLEAN, span, run == days)) for run in all_days]
    guard = by_version(BOOLEAN, span, part.dated, values, remedy)
    clauses = [*part.clauses, typed.Filter(guard)]
    if part.dated and (position := _first_filter_after(part.dated, part.clauses)) is not None:
        # A wording's `where` may need what exists only on its own days, so other days drop out before it.
        others = tuple(branch for run, branch in zip(all_days, guard.branches, strict=False) if run != days)
        keep = typed.Constant(BOOLEAN, span, True)
        clauses.insert(position, typed.Filter(typed.Cases(BOOLEAN, span, others, keep) if others else keep))
    return replace(part, clauses=tuple(clauses))


def _first_filter_after(dated: typed.Expr, clauses: Sequence[typed.Clause]) -> int | None:
    """The first `where` at which `dated` is known; None too if `dated` may itself rely on a `where`."""
    if not all(isinstance(node, typed.Variable | typed.CalendarCall) for node in typed.walk(dated)):
        return None
    bound: set[str] = set()
    for position, clause in enumerate(clauses):
        if isinstance(clause, typed.Filter) and dated.variables <= bound:
            return position
        bound |= clause.variables
    return None


def kept_to(demand: Demand, days: Sequence[Days]) -> Demand:
    """Ask only for times that overlap `days`. Others drop out before a `where` can fail on them."""
    part, dated = demand.part, demand.part.dated
    clauses: list[typed.Clause] = []
    scan = next((each for each in part.clauses if dated and dated.variables <= each.variables), None)
    pending = [i for i in part.indices if scan and i.name in scan.variables and i.type.dates_rules]
    for clause in part.clauses:
        clauses.append(clause)
        clauses += [typed.Filter(overlaps(time, days)) for time in pending if time.name in clause.variables]
        pending = [time for time in pending if time.name not in clause.variables]
    return replace(demand, part=replace(part, clauses=tuple(clauses)), days=tuple(days))


def overlaps(time: typed.Expr, days: Sequence[Days]) -> typed.Expr:
    span = time.span
    yes, no = typed.Constant(BOOLEAN, span, True), typed.Constant(BOOLEAN, span, False)
    first, last = convert_time(time, grains.DAY), convert_time(time, grains.DAY, last=True)
    return typed.Cases(BOOLEAN, span, tuple((_within(span, last, first, run), yes) for run in days), no)


def _within(span: Span, start: typed.Expr, end: typed.Expr, run: Days) -> typed.Expr:
    """`start` is not before the run, and `end` is not after it."""
    low, high = (
        typed.Constant(BOOLEAN, span, True)
        if day is None
        else typed.Compare(BOOLEAN, span, operator, edge, typed.Constant(DAY, span, day))
        for operator, edge, day in ((">=", start, run[0]), ("<=", end, run[1]))
    )
    return typed.Logic(BOOLEAN, span, "and", low, high)
