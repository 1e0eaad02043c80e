"""Test each input that was given against its `covers`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tariff_engine.core.needs import inputs_behind
from tariff_engine.core.program import Demand
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.coverage.combinations import Combinations
from tariff_engine.settlement.coverage.days import Counts, LikeDays, like_days
from tariff_engine.settlement.coverage.gaps import Gap, describe_failure, describe_gap
from tariff_engine.settlement.coverage.holes import Holes
from tariff_engine.settlement.findings import MOST_FINDINGS
from tariff_engine.support.problems import TariffError
from tariff_engine.support.progress import announce
from tariff_engine.values.names import fold


@dataclass(eq=False)
class Coverage:
    """Of one input."""

    tested: bool  # whether it has a `covers`, and each could be tested
    needs: list[str] = field(default_factory=list)  # inputs for want of which one was not
    days: list[LikeDays] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)  # the first of those that were not accepted
    unlisted: int = 0  # the rest of them
    accepted: list[Gap] = field(default_factory=list)


def measure(context: Context, evaluator: Columnar, accept: Sequence[str]) -> dict[str, Coverage]:
    tables = context.dataset.tables
    return {
        name: measure_table(context, evaluator, name, accept)
        for name, schema in context.program.schemas.items()
        if schema.rows is None and tables[name].given
    }


def unmatched(accept: Sequence[str], coverage: Sequence[Coverage]) -> Iterator[str]:
    """A warning for each name that was accepted in vain."""
    found = {fold(gap.name or "") for each in coverage for gap in each.accepted}
    for name in accept:
        if fold(name) not in found:
            yield f"no gap is named `{name}`, so that accepts nothing; a gap's name changes with its extent"


def measure_table(context: Context, evaluator: Columnar, name: str, accept: Sequence[str] = ()) -> Coverage:
    table, calendar = context.dataset.tables[name], context.program.calendar
    coverage = Coverage(tested=bool(table.schema.covers))
    lacking: list[Counts] = []
    for position in range(len(table.schema.covers)):
        announce(f"checking that {name} is complete")
        wordings = _wordings(context, name, position)
        needed = {each for d in wordings for each in inputs_behind(context.program, d.part, evaluator.holds)}
        absent = {each for each in needed if not context.dataset.tables[each].given}
        if absent or not wordings:
            coverage.tested, coverage.needs = False, sorted(absent.union(coverage.needs))
            continue
        try:
            asked = Combinations(evaluator.formulas.scanner, wordings)
            if (present := asked.present(table, calendar)) is None:
                continue
            holes = Holes(asked, present)
        except TariffError as error:
            coverage.tested = False
            coverage.gaps.append(describe_failure(wordings[-1], error))
            continue
        if time := asked.demand.time:
            lacking.append((time.type.grain, holes.times, holes.missing))
        _list_gaps(context, asked.demand, holes, set(map(fold, accept)), coverage)
    if context.period:
        coverage.days = like_days(table, lacking, calendar, context.period)
    return coverage


def _wordings(context: Context, table: str, position: int) -> list[Demand]:
    """Those that are in force on some day of the period."""
    period = context.period
    return [
        demand
        for demand in context.program.demands
        if (demand.table, demand.position) == (table, position)
        and any(period is None or period.overlaps(*days) for days in demand.days)
    ]


def _list_gaps(context: Context, demand: Demand, holes: Holes, accept: set[str], coverage: Coverage) -> None:
    known = {fold(gap.name or "") for gap in (*coverage.gaps, *coverage.accepted)}
    sought = {name for name in accept - known if name.startswith(fold(demand.table) + ":")}
    for number, hole in enumerate(holes):
        if len(coverage.gaps) >= MOST_FINDINGS and not sought:
            coverage.unlisted += len(holes) - number
            return
        gap = describe_gap(context, demand, hole)
        if (name := fold(gap.name or "")) in sought:
            sought.remove(name)
            coverage.accepted.append(gap)
        elif name in known:  # another `covers` has found it
            continue
        elif len(coverage.gaps) < MOST_FINDINGS:
            coverage.gaps.append(gap)
        else:
            coverage.unlisted += 1
