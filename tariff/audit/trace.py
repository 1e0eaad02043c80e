"""Any value of a run, worked out when it is asked for."""

from __future__ import annotations

from tariff.documents.pages.run.on_demand import OnDemand
from tariff.runs.folder import Run, open_run
from tariff.storage.library import PathLike


def trace(run: Run | PathLike) -> OnDemand:
    """Load a run once, for the report's views. Its stored rules and tables must have their hashes."""
    return OnDemand(run if isinstance(run, Run) else open_run(run))
