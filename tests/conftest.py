import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
_skipped = []


@pytest.fixture(scope="session")
def shared():
    """The folder of real NYISO files and independently computed cases, beside the checkout."""
    if not (SHARED / "cases").is_dir():
        pytest.skip("../shared is not beside this checkout")
    return SHARED


def pytest_runtest_logreport(report):
    if report.skipped and not hasattr(report, "wasxfail"):
        _skipped.append(report.nodeid)


def pytest_collectreport(report):
    if report.skipped:
        _skipped.append(report.nodeid)


def pytest_sessionfinish(session):
    if os.environ.get("CI") == "true" and _skipped and session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter):
    if os.environ.get("CI") == "true" and _skipped:
        terminalreporter.write_line(f"With CI=true a skip fails the run: {len(_skipped)} skipped.", red=True)
