"""A person's status and note for lines of a reconciliation."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

from tariff.audit.reconciliation.marks import Marks
from tariff.audit.reconciliation.outcome import Outcome, Whole
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError

Disputes = Mapping[str, Mapping[str, str]]  # by a line's id
FIELDS = ("status", "note")


def disputes_of(given: Disputes | PathLike | None, found: Whole) -> tuple[Disputes, list[str]]:
    """From a mapping or a file of marks, with warnings of the marks that no longer hold."""
    if given is None or isinstance(given, Mapping):
        _require_known(given or {}, found.outcomes)
        return given or {}, []
    if not Path(given).exists():
        raise TariffError(Problem(f"there is no file of marks `{given}`", "Check its name and folder."))
    marks = Marks(found, Path(given))
    return {name: {"status": m.status, "note": m.note} for name, m in marks.current.items()}, marks.warnings


def _require_known(disputes: Disputes, outcomes: Iterable[Outcome]) -> None:
    """A note that is dropped in silence would be missing from what is sent."""
    if not disputes:
        return
    ids = {line.id for outcome in outcomes for line in outcome.each_line()}
    for name, said in disputes.items():
        if name not in ids:
            cause = f"there is a status or note for the line `{name}`, which this reconciliation lacks"
            raise TariffError(Problem(cause, "Use the `id` of one of its findings."))
        if not isinstance(said, Mapping) or any(
            k not in FIELDS or not isinstance(said[k], str) for k in said
        ):
            cause = f"what is said of the line `{name}` cannot be used"
            raise TariffError(Problem(cause, "Give its `status`, its `note` or both, as text."))
