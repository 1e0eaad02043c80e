"""What testing a rulebook found."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Failure:
    file: str
    line: int
    subject: str
    expected: str
    actual: str
    gap: str | None = None  # actual less expected, where both are numbers

    def text(self) -> str:
        facts = {"expected": self.expected, "actual": self.actual, "gap": self.gap}
        lines = [
            f"  {label:<9}{fact}".replace("\n", "\n" + " " * 11) for label, fact in facts.items() if fact
        ]
        return "\n".join([f"{self.file}:{self.line}: {self.subject}", *lines])


@dataclass(frozen=True)
class Outcome:
    kind: str  # what was tested: "example"
    name: str
    file: str
    line: int
    about: str
    citations: tuple[str, ...]
    failures: tuple[Failure, ...]
    notes: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return not self.failures


@dataclass(frozen=True)
class Tested:
    rulebook: str
    outcomes: tuple[Outcome, ...]

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self.outcomes)

    @property
    def record(self) -> dict[str, Any]:
        tests = [asdict(outcome) | {"passed": outcome.passed} for outcome in self.outcomes]
        return {"rulebook": self.rulebook, "passed": self.passed, "tests": tests}

    @property
    def frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            self.record["tests"], columns=["kind", "name", "file", "line", "passed", "failures"]
        )
