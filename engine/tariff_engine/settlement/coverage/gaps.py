"""A gap as a finding, with the name by which it is accepted."""

from __future__ import annotations

import re
from dataclasses import dataclass
from hashlib import sha256
from typing import Any
from urllib.parse import quote

from tariff_engine.core.program import Demand
from tariff_engine.evaluation.context import Context
from tariff_engine.settlement.coverage.holes import Hole
from tariff_engine.settlement.findings import Finding, failure_text
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import TariffError, listing
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.grain import Grain
from tariff_engine.values.names import fold

_MOST_NAMED = 20
# What parts a name, and what a shell would act on within double quotes.
_UNSAFE = re.compile(r'[:,=%"$`\\!\x00-\x1f\x7f]')


@dataclass(frozen=True, kw_only=True)
class Gap(Finding):
    """`rule` is the table. One with an `error` was not measured, so it has no name to be accepted by."""

    name: str | None
    summary: str
    remedy: str
    parties: tuple[str, ...] = ()
    days: dict[str, str] | None = None
    missing: int | None = None

    def json(self) -> dict[str, object]:
        return super().json() | {"table": self.rule}

    def _headline(self) -> str:
        return f"gap: {self.summary}"

    def _details(self) -> list[str]:
        lines = [self.error] if self.error else []
        lines += [self.remedy, f"it must cover: {self.formula}, at {self.span.place}"]
        return [*lines, f'to settle without these rows: --accept-gap "{self.name}"'] if self.name else lines


def describe_gap(context: Context, demand: Demand, hole: Hole) -> Gap:
    calendar, show = context.program.calendar, context.dataset.show
    shown = [
        [show(code, demand.columns[n].type) for code in codes.tolist()] for n, codes in hole.parties.items()
    ]
    keys = [dict(zip(hole.parties, values, strict=True)) for values in zip(*shown, strict=True)]
    parties = tuple(", ".join(key.values()) for key in keys)
    name, key, whom = [demand.table], {}, ""
    if len(keys) == 1 and not hole.everyone:
        key, whom = keys[0], " for " + ", ".join(f"{column} {value}" for column, value in keys[0].items())
        name.append(_party_name(key))
    elif keys:
        what = " and ".join(hole.parties)
        more = [f"{len(keys) - _MOST_NAMED:,} more"] if len(keys) > _MOST_NAMED else []
        named = listing([*(f"({p})" if len(shown) > 1 else p for p in parties[:_MOST_NAMED]), *more])
        whom = f" for any {what} ({named})" if hole.everyone else f" for {what} {named}"
        if not hole.everyone:  # the name must change if the parties do
            mark = sha256("\n".join(fold(_party_name(each)) for each in keys).encode()).hexdigest()[:10]
            name.append(f"{len(keys)}-parties-{mark}")
            key = {"parties": name[-1]}
    when, days, remedy = "", None, "Add the missing rows, or correct a name or date that is mistyped."
    if hole.times and demand.time:
        first, last = grains.DAY.within(calendar, context.period) if context.period else (None, None)
        low = grains.DAY.first(calendar, demand.time.type.grain, hole.times[0])
        high = grains.DAY.last(calendar, demand.time.type.grain, hole.times[1])
        days = {"from": grains.DAY.label(calendar, low), "to": grains.DAY.label(calendar, high)}
        when, stamp = _when(calendar, demand.time.type.grain, *hole.times)
        name.append(stamp)
        key = key | {"when": stamp}
        if (hole.everyone or not keys) and (low == first) != (high == last):
            remedy += " If these days are not meant to be settled, leave them out with --from and --to."
    summary = f"`{demand.table}` has no row{whom}{when}; {counted(hole.missing, 'row')} missing"
    return _gap(
        demand,
        key=key,
        party=parties[0] if len(parties) == 1 else None,
        name=":".join(name),
        summary=summary,
        remedy=remedy,
        parties=parties,
        days=days,
        missing=hole.missing,
    )


def describe_failure(demand: Demand, error: TariffError) -> Gap:
    return _gap(
        demand,
        key={"covers": str(demand.position + 1)},
        error=failure_text(error),
        name=None,
        summary=f"`{demand.table}` may be incomplete: what it must cover cannot be worked out",
        remedy=error.problems[0].remedy,
    )


def _gap(demand: Demand, **facts: Any) -> Gap:
    span = demand.part.declaration.span
    return Gap(kind="gap", rule=demand.table, formula=span.one_line, with_values="", span=span, **facts)


def _party_name(key: dict[str, str]) -> str:
    return ",".join(
        f"{column}={_UNSAFE.sub(lambda sign: quote(sign[0]), value)}" for column, value in key.items()
    )


def _when(calendar: Calendar, grain: Grain, first: int, last: int) -> tuple[str, str]:
    """In words, and as part of a name. Hours that make whole days are given as days."""
    lead = grain.preposition if first == last else "from"
    if grain.has_clock and grain is not grains.TIME:
        day = grains.DAY
        low, high = day.first(calendar, grain, first), day.first(calendar, grain, last)
        if (first, last) == (grain.first(calendar, day, low), grain.last(calendar, day, high)):
            return _when(calendar, day, low, high)
        lead = f"in the {grain if first == last else grain.plural} beginning"
    ends = list(dict.fromkeys((first, last)))
    words = " to ".join(grain.label(calendar, end) for end in ends)
    return f" {lead} {words}", "..".join(grain.iso(calendar, end) for end in ends)
