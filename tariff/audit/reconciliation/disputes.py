"""A person's status and note for lines of a reconciliation."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from tariff.audit.reconciliation.outcome import Outcome
from tariff_engine.support.problems import Problem, TariffError

Disputes = Mapping[str, Mapping[str, str]]  # by a line's id
FIELDS = ("status", "note")


def require_known(disputes: Disputes, outcomes: Iterable[Outcome]) -> None:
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
