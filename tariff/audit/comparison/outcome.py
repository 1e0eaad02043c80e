"""What `diff` gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tariff.audit.comparison.exports import impact_frame, impact_json
from tariff.audit.comparison.impact import Impact, compare_results, sign_notes
from tariff.audit.comparison.records import compare_findings, left_out
from tariff.audit.comparison.redline import Redline
from tariff.inputs.unused_files import unused_lines
from tariff.runs.cautions import caution, finding_counts
from tariff.runs.folder import Run
from tariff_engine.analysis.comparison.records import SAME
from tariff_engine.support.phrases import PROPOSAL

if TYPE_CHECKING:
    import pandas as pd


class Diff:
    """Two sides compared. `runs` is empty if nothing was settled."""

    def __init__(
        self,
        names: tuple[str, str],
        redline: Redline,
        runs: Sequence[Run],
        notes: Sequence[str] = (),
        every_day: bool = False,
    ) -> None:
        self.names, self.redline, self.runs, self.every_day = names, redline, runs, every_day
        self.impacts = compare_results(*runs) if runs else []
        self.changed_findings, crowded = compare_findings(*runs) if runs else ([], [])
        self.notes = [*notes, *crowded, *((*left_out(*runs), *sign_notes(*runs)) if runs else ())]
        if any(run.record["proposal"] for run in runs):
            self.notes.insert(0, PROPOSAL)
        redline.overrule(self._differing)

    @property
    def differs(self) -> bool:
        return bool(self.redline.sections or self.redline.facts or self._differing)

    @property
    def wording_only(self) -> bool:
        """Whether the sides differ, and every difference is known to leave the meaning as it was."""
        return (
            self.differs
            and not self._differing
            and all(fact.wording_only for fact in self.redline.facts)
            and all(each.verdict == SAME for changes in self.redline.sections.values() for each in changes)
        )

    @property
    def verdict(self) -> str:
        if not self.differs:
            return "The two sides do not differ."
        if self.wording_only:
            return "Only the wording differs: no meaning changed."
        return "The two sides differ."

    @property
    def _differing(self) -> set[str]:
        """The outputs and conditions whose results differ."""
        old, new = [run.record["broken"] for run in self.runs] or [{}, {}]
        return {
            *(name for name, _ in old.items() ^ new.items()),
            *(finding["rule"] for finding in self.changed_findings),
            *(each.name for each in self.impacts if each.changed),
        }

    @property
    def billed(self) -> list[Impact]:
        return [impact for impact in self.impacts if impact.role == "billed" and impact.adds_up]

    @property
    def cautions(self) -> list[str]:
        """A finding that both sides have is no difference, yet it puts the impact in doubt."""
        subjects = ["The old side", "The new side"]
        if len({finding_counts(run.record) for run in self.runs}) == 1:
            subjects = ["Each side"]
        said = (caution(run.record, subject) for run, subject in zip(self.runs, subjects, strict=False))
        return [f"{text}." for text in said if text]

    @property
    def standing_findings(self) -> list[dict[str, Any]]:
        """The new side's findings that are not listed as changed, gaps first."""
        changed = {each["text"] for each in self.changed_findings if each["change"] == "appears"}
        found = [each for run in self.runs[1:] for each in run.record["findings"]]
        return sorted((f for f in found if f["text"] not in changed), key=lambda each: each["kind"] != "gap")

    @property
    def period(self) -> dict[str, str] | None:
        """None unless both sides have the same one."""
        periods = [run.record["period"] for run in self.runs]
        return periods[0] if periods and periods[0] == periods[1] else None

    @property
    def warnings(self) -> list[str]:
        unused = [set(run.record["unused"]) for run in self.runs] or [set()]
        cut = dict.fromkeys(warning for run in self.runs for warning in run.record["warnings"])
        return [*unused_lines(sorted(set.intersection(*unused))), *cut]

    @cached_property
    def record(self) -> dict[str, Any]:
        return {
            "old": self.names[0],
            "new": self.names[1],
            "differs": self.differs,
            "wording_only": self.wording_only,
            "changes": self._changes(),
            "other_changes": [fact._asdict() for fact in self.redline.facts],
            "period": self.period,
            "every_day": self.every_day,
            "impact": {each.name: impact_json(each) for each in self.impacts},
            "findings": self.changed_findings,
            "cautions": self.cautions,
            "finding_counts": {
                side: finding_counts(run.record)._asdict()
                for side, run in zip(("old", "new"), self.runs, strict=False)
            },
            "notes": self.notes,
            "warnings": self.warnings,
        }

    @property
    def changes(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self._changes())

    @cached_property
    def impact(self) -> dict[str, pd.DataFrame]:
        return {each.name: impact_frame(each, self.runs[1].record["time_zone"]) for each in self.impacts}

    @property
    def findings(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.changed_findings)

    def _changes(self) -> list[dict[str, Any]]:
        sections = self.redline.sections.items()
        return [
            {"where": heading or None, **asdict(each)} for heading, changes in sections for each in changes
        ]

    def __repr__(self) -> str:
        return (
            f"<Diff of {self.names[0]} and {self.names[1]}: {'they differ' if self.differs else 'the same'}>"
        )
