from pathlib import Path

import pytest


@pytest.fixture
def visit(browser):
    """`visit(path, width=1280, fragment="")` gives the page. An error, dialog or request fails the test."""
    faults = []
    page = browser.new_page(offline=True)
    page.set_default_timeout(60_000)  # reached only by a failure
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("dialog", lambda dialog: (faults.append(f"dialog: {dialog.message}"), dialog.dismiss()))
    page.on("request", lambda sent: sent.is_navigation_request() or faults.append(f"request: {sent.url}"))

    def open_page(path, width=1280, fragment=""):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(Path(path).resolve().as_uri() + fragment)
        return page

    yield open_page
    page.close()
    assert faults == []
