"""What a run's summary says of its rules, whether it is in a report or worked out on demand."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tariff.documents.pages.run.store import context_of
from tariff.runs.folder import Run


class Overview:
    def __init__(self, run: Run) -> None:
        self._run, self._context = run, context_of(run)

    def conditions(self) -> Iterator[dict[str, Any]]:
        """Each invariant and requirement, the broken ones first."""
        record = self._run.record
        for name in dict.fromkeys([*record["broken"], *record["checked"], *record["unchecked"]]):
            rule = self._context.program.rules[name]
            yield {
                "name": name,
                "kind": "requirement" if rule.kind == "require" else rule.kind,
                "about": rule.declaration.about,
                "checked": record["checked"].get(name, 0),
                "broken": record["broken"].get(name, 0),
                "needs": record["unchecked"].get(name),
            }

    def unbilled(self) -> list[str]:
        """The billed outputs that were skipped."""
        listed = self._context.program.timeline[0].layers[-1][0].manifest.outputs
        return [
            name for name in self._run.record["skipped"] if name in listed and listed[name].role == "billed"
        ]
