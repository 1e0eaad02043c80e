"""Settle and audit electricity tariffs from rule files.

The names in `__all__` are the public API. Each is imported on first use, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tariff.amending import amend
    from tariff.checking import check
    from tariff.copying import init
    from tariff.describing import list_rulebooks, show
    from tariff.diffing.comparing import diff
    from tariff.examples.running import test
    from tariff.explaining import explain
    from tariff.pages.run.reporting import report
    from tariff.proving import prove
    from tariff.reconciling.comparing import reconcile
    from tariff.runs.reading import open_run
    from tariff.settling import run
    from tariff.solvers import solve
    from tariff.verifying.verification import verify
    from tariff.workbooks.writing import workbook
    from tariff_engine.problems import TariffError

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
__version__ = "0.2.0"

_HOMES = {
    "TariffError": "tariff_engine.problems",
    "amend": "tariff.amending",
    "check": "tariff.checking",
    "diff": "tariff.diffing.comparing",
    "explain": "tariff.explaining",
    "init": "tariff.copying",
    "list_rulebooks": "tariff.describing",
    "open_run": "tariff.runs.reading",
    "prove": "tariff.proving",
    "reconcile": "tariff.reconciling.comparing",
    "report": "tariff.pages.run.reporting",
    "run": "tariff.settling",
    "show": "tariff.describing",
    "solve": "tariff.solvers",
    "test": "tariff.examples.running",
    "verify": "tariff.verifying.verification",
    "workbook": "tariff.workbooks.writing",
}

if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'tariff' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
