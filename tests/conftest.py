import gc
import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared"
SLOW_AREAS = (
    "tests/engine/analysis/",
    "tests/tariff/authoring/test_prove",
    "tests/tariff/solvers/",
    "tests/tariff/workbench/",
)
_skipped = []


@pytest.fixture(scope="session")
def shared():
    """The folder of real NYISO files and independently computed cases, beside the checkout."""
    if not (SHARED / "cases").is_dir():
        pytest.skip("../shared is not beside this checkout")
    return SHARED


def _program(name, *commands):
    for command in commands:
        if path := shutil.which(command):
            return path
    pytest.skip(f"{name} is not installed")


@pytest.fixture(scope="session")
def chromium():
    return _program("Chromium", "chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser(chromium):
    """For a module only, as Playwright holds an event loop that other tests could not share."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def soffice():
    return _program("LibreOffice", "soffice", "libreoffice")


@dataclass
class Said:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a `tariff` command line in this process, in an empty folder."""
    from tariff.cli import exit_status

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        status = exit_status([str(argument) for argument in arguments])
        said = Said(status, *capsys.readouterr())
        assert "tariff itself failed" not in said.out + said.err
        return said

    return run


@pytest.fixture
def shares(monkeypatch, tmp_path):
    """A small made-up rulebook in `shares`, and its data in `loads.csv`, in the working folder."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(Path(__file__).parent / "tariff" / "shares", "shares")
    Path("loads.csv").write_text("party,mw\nA,1\nB,2\n")
    return Path("shares")


def pytest_configure():
    gc.set_threshold(100_000)  # as the command does
    # A busy machine must not fail a test.
    settings.register_profile("untimed", deadline=None, suppress_health_check=[HealthCheck.too_slow])
    settings.load_profile("untimed")


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses
def pytest_collection_modifyitems(items):
    for item in items:
        # LibreOffice takes seconds to start.
        if "soffice" in item.fixturenames or item.nodeid.startswith(SLOW_AREAS):
            item.add_marker(pytest.mark.slow)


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
