"""Settle and audit electricity tariffs from rule files.

The names in `__all__` are the public API. Each is imported on first use, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tariff_engine import __version__ as __version__

if TYPE_CHECKING:
    from tariff.audit.comparison.differences import diff
    from tariff.audit.explanation import explain
    from tariff.audit.reconciliation.comparison import reconcile
    from tariff.audit.report import report
    from tariff.audit.verification.verdict import verify
    from tariff.authoring.catalog import list_rulebooks, show
    from tariff.authoring.copies import init
    from tariff.authoring.examples.suite import test
    from tariff.authoring.filings import amend
    from tariff.authoring.proofs import prove
    from tariff.authoring.validation import check
    from tariff.documents.workbooks.workbook import workbook
    from tariff.runs.folder import open_run
    from tariff.runs.settlement import run
    from tariff.solvers import solve
    from tariff_engine.support.problems import TariffError

__all__ = [
    "TariffError",
    "amend",
    "check",
    "diff",
    "explain",
    "init",
    "list_rulebooks",
    "open_run",
    "prove",
    "reconcile",
    "report",
    "run",
    "show",
    "solve",
    "test",
    "verify",
    "workbook",
]

_HOMES = {
    "TariffError": "tariff_engine.support.problems",
    "amend": "tariff.authoring.filings",
    "check": "tariff.authoring.validation",
    "diff": "tariff.audit.comparison.differences",
    "explain": "tariff.audit.explanation",
    "init": "tariff.authoring.copies",
    "list_rulebooks": "tariff.authoring.catalog",
    "open_run": "tariff.runs.folder",
    "prove": "tariff.authoring.proofs",
    "reconcile": "tariff.audit.reconciliation.comparison",
    "report": "tariff.audit.report",
    "run": "tariff.runs.settlement",
    "show": "tariff.authoring.catalog",
    "solve": "tariff.solvers",
    "test": "tariff.authoring.examples.suite",
    "verify": "tariff.audit.verification.verdict",
    "workbook": "tariff.documents.workbooks.workbook",
}

if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'tariff' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
