"""A rule that can be read in two ways, which give different values on this data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from tariff_engine.core.program import Part
from tariff_engine.settlement.findings import Finding


@dataclass(frozen=True, kw_only=True)
class OpenReading(Finding):
    """`actual` is the value that the run gives, and `expected` the value on the other reading."""

    summary: str
    remedy: str

    def _headline(self) -> str:
        return f"reading: {self.summary}"

    def _details(self) -> list[str]:
        lines = [self.error] if self.error else []
        lines += [f"rows: {', '.join(self.rows)}"] if self.rows else []
        return [*lines, self.remedy, f"version {self.version}, at {self.span.place}"]


def describe_reading(part: Part, key: dict[str, str], summary: str, remedy: str, **facts: Any) -> OpenReading:
    rule = part.declaration.name.name
    return OpenReading.of(part, kind="reading", rule=rule, key=key, summary=summary, remedy=remedy, **facts)
