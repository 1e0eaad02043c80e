import re
from threading import Event

import pytest
from flask import render_template_string, request

import tariff
from tariff.workbench.context import jobs
from tariff.workbench.uploads import keep_uploads
from tariff_engine.support.progress import announce

FORMS = """{% extends "frame.html" %}{% from "parts.html" import drop %}
{% block title %}Forms{% endblock %}{% block main %}<h1>Forms</h1><div class="panel">
{{ drop("/kept", "Drop your files here", "CSV, Excel or zip", into="#kept") }}<p id="kept"></p>
<form method="post" action="/slow" data-draft="note">
<label class="field"><span>Note</span><input name="note"></label><button class="primary">Begin</button></form>
</div>{% endblock %}"""


def test_a_sample_is_an_ordinary_rulebook_and_run(client, finish, root):
    reply = finish(client.post("/sample", data={"rulebook": "nyiso/tcc"}))
    assert reply == {"go": "/trace/?run=runs/nyiso-tcc-sample"}
    assert "tcc_payment" in tariff.open_run(root / "runs/nyiso-tcc-sample").outputs
    start = client.get("/").text
    for link in (reply["go"], "/file/?rulebook=rulebooks/nyiso-tcc", "?data=rulebooks/nyiso-tcc/data"):
        assert link in start


def test_a_damaged_run_is_listed(client, root):
    (root / "a&b").mkdir()
    (root / "a&b/run.json").write_text("{")
    start = client.get("/").text
    assert "Cannot be read" in start and '?run=a%26b">a&amp;b</a>' in start


@pytest.mark.slow
def test_every_sample_that_is_offered_settles(client, finish):
    offered = re.findall(r'name="rulebook" value="(.*?)"', client.get("/").text)
    assert len(offered) > 10
    replies = {name: finish(client.post("/sample", data={"rulebook": name})) for name in offered}
    assert {name: reply["errors"] for name, reply in replies.items() if "go" not in reply} == {}


@pytest.mark.slow
def test_start_works_by_keyboard_and_passes_axe(page, served, accessible):
    assert "token" not in page.url
    accessible(page)
    page.route("**/trace/**", lambda route: route.fulfill(body="Trace"))
    page.get_by_role("link", name="Settle your own files").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.wait_for_url("**/trace/?run=runs/nyiso-tcc-sample")
    for path in ("/download?name=gone.csv", "/"):
        page.goto(served.url(path))
        accessible(page)
    page.get_by_role("button", name="Close workbench").click()
    page.get_by_role("heading", name="The workbench is closed").wait_for()


@pytest.fixture
def forms(monkeypatch):
    """Gives each workbench a page of forms, whose job goes on until it is cancelled."""
    from tariff.workbench.app import App

    def work():
        while True:
            announce(f"weighing {request.form['note']}")
            Event().wait(0.05)

    def with_forms(*arguments):
        app = App(*arguments)
        app.add_url_rule("/forms", "forms", lambda: render_template_string(FORMS))
        app.add_url_rule("/kept", "kept", lambda: {"html": keep_uploads("data")[0]}, methods=["POST"])
        app.add_url_rule("/slow", "slow", lambda: jobs.start("Weighing", work), methods=["POST"])
        return app

    monkeypatch.setattr("tariff.workbench.server.App", with_forms)


@pytest.mark.slow
def test_uploads_drafts_and_jobs_in_the_browser(forms, page, served, accessible):
    page.goto(served.url("/forms"))
    page.set_input_files("[type=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": b"1"})
    page.get_by_text("data/a.csv").wait_for()
    dropped = page.evaluate_handle(
        "() => { const d = new DataTransfer(); d.items.add(new File(['2'], 'a.csv')); return d }"
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    page.get_by_role("alert").get_by_text("differs from the file").wait_for()
    assert (served.root / "data/a.csv").read_text() == "1"

    page.get_by_label("Note").fill("<b>loads")
    page.keyboard.press("Enter")
    page.get_by_text("weighing <b>loads").wait_for()
    accessible(page)
    page.reload()
    assert page.get_by_label("Note").input_value() == "<b>loads"
    page.get_by_role("button", name="Cancel").click()
    page.get_by_text("Cancelled.").wait_for()
