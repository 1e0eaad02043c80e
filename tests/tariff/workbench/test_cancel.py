"""Cancel, on the screens' own jobs."""

from threading import Event

import pytest

import tariff
from tariff.workbench.jobs import Job


@pytest.mark.parametrize(
    ("address", "form"),
    [
        ("/settle/run", {"rulebook": "mine", "data": "mine/data", "name": "x"}),
        ("/file/test?rulebook=mine&version=first", {"depth": "all"}),
    ],
)
def test_cancelled_work_leaves_nothing_and_can_be_done_again(
    client, finish, root, monkeypatch, address, form
):
    tariff.new(root / "mine")
    before, begun, go_on, hear = set(root.rglob("*")), Event(), Event(), Job.hear

    def pause(job, step):
        if job.state == "working":  # a step of the work itself, and not the wait for its turn
            begun.set()
            go_on.wait(20)
        hear(job, step)

    monkeypatch.setattr(Job, "hear", pause)
    started = client.post(address, data=form)
    assert begun.wait(20)
    client.post(started.json["job"])
    go_on.set()
    assert finish(started) == {}
    assert client.get(started.json["job"]).json["state"] == "cancelled"
    assert set(root.rglob("*")) - {root / "runs"} == before
    assert finish(client.post(address, data=form | {"depth": "examples"})).keys() in ({"go"}, {"html"})
