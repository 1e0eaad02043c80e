"""Coverage by input and day, as strips on one axis. Places and widths are in hundredths of it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

from tariff_engine.support.phrases import counted

_MOST_TICKS = 8


class Stretch(NamedTuple):
    state: str  # whole, untested, empty, short or missing
    left: float
    width: float
    text: str


@dataclass(frozen=True)
class CoverageChart:
    ticks: list[tuple[float, str]]
    strips: dict[str, list[Stretch]]


def coverage_chart(record: Mapping[str, Any]) -> CoverageChart | None:
    """The axis is the period. None if no input says what is complete."""
    coverage = record.get("coverage", {})
    if not any(entry["covers"] or entry["sparse"] for entry in coverage.values()):
        return None
    if not record["period"]:
        return CoverageChart([], {name: [] for name in coverage})
    first, last = (date.fromisoformat(record["period"][end]) for end in ("from", "to"))
    strips = {name: list(_strip(entry, first, last)) for name, entry in coverage.items()}
    return CoverageChart(_ticks(first, last), strips)


def _strip(entry: Mapping[str, Any], first: date, last: date) -> Iterator[Stretch]:
    """Days that lack rows come last, so that nothing is drawn over them."""
    scale = 100 / ((last - first).days + 1)
    for days in sorted(entry["days"], key=lambda days: bool(days["missing"])):
        start, end = date.fromisoformat(days["from"]), date.fromisoformat(days["to"])
        text = counted(days["rows"], "row") + (f", {days['missing']:,} missing" if days["missing"] else "")
        text = (
            f"{start}: {text}" if start == end else f"{start} to {end}, each {entry['per'] or 'day'}: {text}"
        )
        left, width = (start - first).days * scale, ((end - start).days + 1) * scale
        yield Stretch(_state(days, entry["tested"]), round(left, 3), round(width, 3), text)


def _state(days: Mapping[str, Any], tested: bool) -> str:
    if days["missing"]:
        return "short" if days["rows"] else "missing"
    if not days["rows"]:
        return "empty"
    return "whole" if tested else "untested"


def _ticks(first: date, last: date) -> list[tuple[float, str]]:
    days = [first + timedelta(days=offset) for offset in range((last - first).days + 1)]
    by_month = len(days) > 92
    marked = [(at, day) for at, day in enumerate(days) if day.day == 1 or not by_month]
    step = -(-len(marked) // _MOST_TICKS)
    form = "%Y-%m" if by_month else "%m-%d"
    return [(round(100 * at / len(days), 3), day.strftime(form)) for at, day in marked[::step]]
