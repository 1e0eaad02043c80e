import re
from dataclasses import dataclass
from pathlib import Path

import pytest

import tariff
from tariff.workbench.app import App
from tariff.workbench.guards import Guard


@pytest.fixture
def root(tmp_path):
    """The workbench's folder, empty. Its parent stands for the rest of the computer."""
    (tmp_path / "work").mkdir()
    return (tmp_path / "work").resolve()


@pytest.fixture
def app(root):
    app = App(root, Guard("secret", 80))
    yield app
    app.jobs.close()


@pytest.fixture
def client(app):
    """Asks as the workbench's own page does, with no socket."""
    client = app.test_client()
    client.set_cookie("tariff-80", "secret")
    client.environ_base["HTTP_ORIGIN"] = "http://localhost"
    return client


@pytest.fixture
def finish(client):
    """The last reply to a POST, after its job if it started one."""

    def wait(response):
        if "job" not in response.json:
            return response.json
        while (job := client.get(response.json["job"]).json)["state"] in ("waiting", "working"):
            pass
        return job["reply"]

    return wait


@dataclass
class Served:
    root: Path
    link: str

    def url(self, path):
        return self.link.partition("/?")[0] + path


@pytest.fixture
def served(root):
    with tariff.open_workbench(root) as workbench:
        yield Served(root, workbench.link)


@pytest.fixture
def page(browser, served):
    """At Start. An error in the console, or a request to anywhere else, fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(45_000)
    page, faults = context.new_page(), []

    def hear(message):
        if message.type == "error" and not re.search(r"status of (400|409|413)", message.text):
            faults.append(f"{message.text} {message.location['url']}")

    def watch(request):
        if not request.url.startswith((served.url("/"), "data:", "blob:")):
            faults.append(request.url)

    page.on("console", hear)
    page.on("request", watch)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(served.link)
    yield page
    context.close()
    assert faults == []


@pytest.fixture
def accessible():
    from axe_playwright_python.sync_playwright import Axe

    def check(page):
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()

    return check
