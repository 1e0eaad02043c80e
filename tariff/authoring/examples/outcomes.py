"""What testing a rulebook found."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from tariff.authoring.counterexamples import Saved
    from tariff.authoring.damage.outcomes import Damaged

CASES = 32  # for each invariant, by default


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
class Nearest:
    """How near any case came to one of an invariant's bounds."""

    bound: str
    room: str  # what was left, with its unit
    share: float  # of the largest amount compared

    def text(self) -> str:
        if not self.share:
            return f"a case met the bound `{self.bound}` exactly"
        share = f"{self.share:.0%}" if self.share >= 0.01 else "under 1%"
        return f"the nearest case to `{self.bound}` left {self.room} ({share} of the largest amount in it)"


@dataclass(frozen=True)
class Generated:
    """What came of an invariant's cases: each reached it, left it empty, or was rejected."""

    reached: int
    varied: int  # those of `reached` that started from a worked example
    empty: int
    rejected: int
    reasons: dict[str, int]  # for rejecting, commonest first
    counterexample: dict[str, str] | None  # CSV text, by input
    saved: Saved | None
    nearest: tuple[Nearest, ...] = ()

    def text(self) -> str:
        total = self.reached + self.empty + self.rejected
        lines = [f"reached by {self.reached} of {total} cases; {self.empty} empty, {self.rejected} rejected"]
        if self.reached and 2 * self.rejected > total:
            reason, times = next(iter(self.reasons.items()))
            lines.append(f"most cases were rejected, {times} of them because {reason}")
        return "\n".join([*lines, *(each.text() for each in self.nearest)])


@dataclass(frozen=True, order=True)
class Untaken:
    """A branch of `if` or `when` that no example or case took."""

    file: str
    line: int
    rule: str
    value: str


@dataclass(frozen=True)
class Outcome:
    kind: str  # what was tested: "example", "invariant" or "damage"
    name: str
    file: str
    line: int
    about: str
    citations: tuple[str, ...]
    failures: tuple[Failure, ...]
    notes: tuple[str, ...] = ()
    generated: Generated | None = None

    @property
    def passed(self) -> bool:
        return not self.failures

    def details(self) -> list[str]:
        lines = [*self.notes, *([self.generated.text()] if self.generated else [])]
        lines += [failure.text() for failure in self.failures]
        if self.generated and self.generated.saved:
            lines += self.generated.saved.lines()
        return lines


@dataclass(frozen=True)
class Tested:
    rulebook: str
    outcomes: tuple[Outcome, ...]
    untaken: tuple[Untaken, ...] = ()
    seed: int = 0
    damage: Damaged | None = None  # None if that step was left out

    @property
    def passed(self) -> bool:
        return all(outcome.passed for outcome in self.outcomes) and (not self.damage or self.damage.passed)

    @property
    def record(self) -> dict[str, Any]:
        tests = [asdict(outcome) | {"passed": outcome.passed} for outcome in self.outcomes]
        return {
            "rulebook": self.rulebook,
            "passed": self.passed,
            "seed": self.seed,
            "tests": tests,
            "untaken": [asdict(branch) for branch in self.untaken],
            "damage": self.damage.record if self.damage else None,
        }

    @property
    def frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(
            self.record["tests"], columns=["kind", "name", "file", "line", "passed", "failures"]
        )
