"""Testing and proving a rulebook."""

from __future__ import annotations

from flask import Blueprint, request

import tariff
from tariff.workbench.context import jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.file.filing import asked

step = Blueprint("checks", __name__)


@step.get("/checks")
def page() -> str:
    return asked().page("checks")


@step.post("/test")
def test() -> Reply:
    filing = asked()
    thorough = request.form.get("depth") == "all"

    def work() -> Reply:
        tested = tariff.test(filing.path) if thorough else tariff.test(filing.path, cases=0)
        return {"html": filing.page("tested", tested=tested, thorough=thorough)}

    return jobs.start("Testing the rulebook", work)


@step.post("/prove")
def prove() -> Reply:
    filing = asked()
    return jobs.start(
        "Proving the rulebook's promises",
        lambda: {"html": filing.page("proved", proofs=tariff.prove(filing.path))},
    )
