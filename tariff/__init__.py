"""Settle and audit electricity tariffs from rule files.

The names in `__all__` are the public API. Each is imported on first use, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tariff_engine import __version__ as __version__

if TYPE_CHECKING:
    from tariff.audit.comparison.differences import diff as diff
    from tariff.audit.explanation import explain as explain
    from tariff.audit.reconciliation.bill import reconcile_bill as reconcile_bill
    from tariff.audit.reconciliation.comparison import reconcile as reconcile
    from tariff.audit.reconciliation.drafts import draft_map as draft_map
    from tariff.audit.reconciliation.maps import write_map as write_map
    from tariff.audit.reconciliation.marks import marks as marks
    from tariff.audit.reconciliation.tables import preview_bill as preview_bill
    from tariff.audit.refund.settlement import refund as refund
    from tariff.audit.report import report as report
    from tariff.audit.trace import trace as trace
    from tariff.audit.verification.verdict import verify as verify
    from tariff.authoring.catalog import list_rulebooks as list_rulebooks
    from tariff.authoring.catalog import show as show
    from tariff.authoring.copies import init as init
    from tariff.authoring.drafting.rulebook import new as new
    from tariff.authoring.editor.server import lsp as lsp
    from tariff.authoring.editor.services import editor as editor
    from tariff.authoring.examples.casebook import examples as examples
    from tariff.authoring.examples.suite import test as test
    from tariff.authoring.filings import amend as amend
    from tariff.authoring.formatting.files import format as format
    from tariff.authoring.forms import fields as fields
    from tariff.authoring.history import timeline as timeline
    from tariff.authoring.previews import preview as preview
    from tariff.authoring.proofs import prove as prove
    from tariff.authoring.validation import check as check
    from tariff.documents.workbooks.workbook import workbook as workbook
    from tariff.runs.folder import open_run as open_run
    from tariff.runs.settlement import run as run
    from tariff.runs.survey import survey as survey
    from tariff.solvers import solve as solve
    from tariff.workbench.server import open_workbench as open_workbench
    from tariff_engine.support.problems import TariffError as TariffError

_HOMES = {
    "TariffError": "tariff_engine.support.problems",
    "amend": "tariff.authoring.filings",
    "check": "tariff.authoring.validation",
    "diff": "tariff.audit.comparison.differences",
    "draft_map": "tariff.audit.reconciliation.drafts",
    "editor": "tariff.authoring.editor.services",
    "examples": "tariff.authoring.examples.casebook",
    "explain": "tariff.audit.explanation",
    "fields": "tariff.authoring.forms",
    "format": "tariff.authoring.formatting.files",
    "init": "tariff.authoring.copies",
    "list_rulebooks": "tariff.authoring.catalog",
    "lsp": "tariff.authoring.editor.server",
    "marks": "tariff.audit.reconciliation.marks",
    "new": "tariff.authoring.drafting.rulebook",
    "open_run": "tariff.runs.folder",
    "open_workbench": "tariff.workbench.server",
    "preview": "tariff.authoring.previews",
    "preview_bill": "tariff.audit.reconciliation.tables",
    "prove": "tariff.authoring.proofs",
    "reconcile": "tariff.audit.reconciliation.comparison",
    "reconcile_bill": "tariff.audit.reconciliation.bill",
    "refund": "tariff.audit.refund.settlement",
    "report": "tariff.audit.report",
    "run": "tariff.runs.settlement",
    "show": "tariff.authoring.catalog",
    "solve": "tariff.solvers",
    "survey": "tariff.runs.survey",
    "test": "tariff.authoring.examples.suite",
    "timeline": "tariff.authoring.history",
    "trace": "tariff.audit.trace",
    "verify": "tariff.audit.verification.verdict",
    "workbook": "tariff.documents.workbooks.workbook",
    "write_map": "tariff.audit.reconciliation.maps",
}

if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'tariff' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*_HOMES, "__version__"]
