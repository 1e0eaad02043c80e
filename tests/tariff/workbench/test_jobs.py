import shutil
from pathlib import Path
from threading import Event

import pytest
from flask import request

import tariff
from tariff.workbench.context import jobs
from tariff_engine.support.progress import announce


@pytest.fixture
def start(app, client):
    def start(work, **form):
        app.add_url_rule("/work", "work", lambda: jobs.start("Working", work), methods=["POST"])
        return client.post("/work", data=form)

    return start


@pytest.fixture
def mine(root):
    (root / "loads.csv").write_text("party,mw\nA,1\nB,2\n")
    return shutil.copytree(Path(__file__).parents[1] / "shares", root / "mine")


def test_a_job_can_read_its_request(start, finish):
    assert finish(start(lambda: {"said": request.form["word"]}, word="hello")) == {"said": "hello"}


def test_a_job_tells_its_step_and_a_cancelled_run_leaves_nothing(start, client, finish, root, mine):
    begun, go_on = Event(), Event()

    def work():
        announce("reading")
        begun.set()
        go_on.wait(60)
        tariff.run(mine, root / "loads.csv", out=root / "run")

    started = start(work)
    begun.wait(60)
    assert f'data-job="{started.json["job"]}"' in client.get("/").text
    assert client.post(started.json["job"]).json["step"] == "reading"
    go_on.set()
    finish(started)
    assert client.get(started.json["job"]).json["state"] == "cancelled"
    assert sorted(path.name for path in root.iterdir()) == ["loads.csv", "mine"]


def test_a_job_fails_as_the_command_does(start, finish, mine, cli, monkeypatch, root):
    next(mine.glob("*.tariff")).write_text("rule broken = (\n")
    reply = finish(start(lambda: tariff.check(mine)))
    monkeypatch.chdir(root)
    assert reply["errors"] == cli("check", "mine", "--json").json["errors"] != []
    assert "<mark>" in reply["html"]


def test_a_job_is_confined_to_the_folder(start, finish, root):
    outside = tariff.new(root.parent / "outside")
    assert "lies outside" in finish(start(lambda: tariff.check(outside)))["errors"][0]["cause"]


def test_a_fault_of_its_own_is_told_without_a_traceback(start, finish):
    [error] = finish(start(lambda: 1 / 0))["errors"]
    assert error["cause"] == "tariff itself failed: ZeroDivisionError: division by zero"
