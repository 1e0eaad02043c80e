"""What `prove` found."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from tariff.authoring.counterexamples import Saved
    from tariff_engine.settlement.findings import Finding

SECONDS, SIZE = 15.0, 2  # the defaults


@dataclass(frozen=True)
class Verdict:
    """Of an invariant; or of the claim that a divisor is never zero, or that some cases leave no gap."""

    kind: str  # invariant, divisor or cases
    rule: str
    file: str
    line: int
    status: str  # proved, bounded, refuted or unknown
    detail: str
    size: int | None
    periods: tuple[str, ...]
    finding: Finding | None
    inputs: dict[str, str] | None  # the made-up data that refutes it, as CSV text
    saved: Saved | None
    bounds: tuple[str, ...] = ()  # of a bounded verdict, besides its size and periods

    @property
    def record(self) -> dict[str, Any]:
        plain = {name: value for name, value in vars(self).items() if name != "saved"}
        return plain | {
            "periods": list(self.periods),
            "bounds": list(self.bounds),
            "finding": self.finding and self.finding.json(),
            "folder": self.saved and self.saved.folder,
            "commands": list(self.saved.commands) if self.saved else [],
        }


@dataclass(frozen=True)
class Proofs:
    rulebook: str
    invariants: tuple[Verdict, ...]
    notes: tuple[Verdict, ...]  # on divisors and cases

    @property
    def passed(self) -> bool:
        """That no invariant was refuted; not that all were proved."""
        return all(verdict.status != "refuted" for verdict in self.invariants)

    @property
    def record(self) -> dict[str, Any]:
        return {
            "rulebook": self.rulebook,
            "passed": self.passed,
            "invariants": [verdict.record for verdict in self.invariants],
            "notes": [verdict.record for verdict in self.notes],
        }

    @property
    def frame(self) -> pd.DataFrame:
        import pandas as pd

        columns = ["kind", "rule", "file", "line", "status", "size", "periods", "detail", "folder"]
        return pd.DataFrame([verdict.record for verdict in (*self.invariants, *self.notes)], columns=columns)
