"""Testing and proving a rulebook."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from flask import Blueprint, current_app, request
from markupsafe import Markup

import tariff
from tariff.workbench.context import jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.file.filing import Filing, asked

step = Blueprint("checks", __name__)
State = frozenset[tuple[Path, int, int]]


@step.get("/checks")
def page() -> str:
    filing = asked()
    return filing.page("checks", results=_results().get((filing.path, _state(filing)), {}))


@step.post("/test")
def test() -> Reply:
    filing, thorough = asked(), request.form.get("depth") == "all"

    def facts() -> dict[str, object]:
        tested = tariff.test(filing.path) if thorough else tariff.test(filing.path, cases=0)
        return {"tested": tested, "thorough": thorough}

    return _start("Testing the rulebook", filing, "tested", facts)


@step.post("/prove")
def prove() -> Reply:
    filing = asked()
    return _start("Proving the promises", filing, "proved", lambda: {"proofs": tariff.prove(filing.path)})


def _start(title: str, filing: Filing, template: str, facts: Callable[[], dict[str, object]]) -> Reply:
    """The result is kept for a user who left the page, but only for the files as they then were."""

    def work() -> Reply:
        state = _state(filing)
        html = Markup(filing.page(template, **facts()))
        _results().setdefault((filing.path, state), {})[template] = html
        return {"html": html}

    return jobs.start(title, work)


def _results() -> dict[tuple[Path, State], dict[str, Markup]]:
    kept: dict[tuple[Path, State], dict[str, Markup]] = current_app.extensions.setdefault("checked", {})
    return kept


def _state(filing: Filing) -> State:
    folders = {Path(each["folder"]) for each in tariff.timeline(filing.path).record["versions"]}
    files = (file for each in folders for file in each.rglob("*") if file.is_file())
    return frozenset((file, file.stat().st_mtime_ns, file.stat().st_size) for file in files)
