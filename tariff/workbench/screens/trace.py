"""Trace: a run's totals, and any value under them, in the report's own views."""

from __future__ import annotations

import json
import re
from threading import Lock
from typing import TYPE_CHECKING

from flask import Blueprint, Response, render_template, request

import tariff
from tariff.documents.pages.page import render
from tariff.documents.pages.run.addresses import address
from tariff.documents.pages.run.coverage import coverage_chart
from tariff.runs.cautions import caution, finding_counts
from tariff.runs.digest import digest
from tariff.runs.folder import Run
from tariff.runs.roles import HEADINGS, in_role_order
from tariff.workbench.context import folder, jobs, kept, new_document
from tariff.workbench.jobs import Reply
from tariff.workbench.links import key_asked
from tariff.workbench.screens.settle.choices import Choices

if TYPE_CHECKING:
    from tariff.documents.pages.run.on_demand import OnDemand

screen = Blueprint("trace", __name__, url_prefix="/trace")
_KEPT = 2  # loaded runs: each holds all its tables in memory
_LOADING = Lock()


@screen.get("/")
def front() -> str:
    if not (name := request.args.get("run")):
        return render_template("trace/runs.html", runs=folder.contents().runs)
    record, rule = _run().record, request.args.get("rule")
    return render_template(
        "trace/run.html",
        name=name,
        record=record,
        counts=finding_counts(record),
        caution=caution(record, "This run"),
        first=address("value", rule, key_asked()) if rule else "",
        settle_again=Choices.of_run(name, record).url(),
    )


@screen.get("/views.js")
def views() -> Response:
    return Response(render("report-views.js"), mimetype="text/javascript")


@screen.get("/summary")
def summary() -> Reply:
    run, name = _run(), request.args["run"]
    record, loaded = run.record, _loaded(run)
    html = render_template(
        "trace/summary.html",
        name=name,
        record=record,
        contents=loaded,
        statements=loaded.statements(),
        outputs=in_role_order(record["outputs"].items(), lambda pair: pair[1].get("role")),
        role_headings=HEADINGS,
        counts=finding_counts(record),
        coverage=coverage_chart(record),
        digest=digest(run),
        charge=None,
        address=address,
        settle_again=Choices.of_run(name, record).url(),
    )
    return {"html": html}


@screen.get("/view")
def view() -> Response:
    kind, name = request.args["kind"], request.args["name"]
    store = _loaded(_run()).view(kind, name, key_asked(), brief="brief" in request.args)
    return Response(json.dumps(store), mimetype="application/json")  # Flask's own would sort the keys


@screen.post("/verify")
def verify() -> Reply:
    def work() -> Reply:
        verified = tariff.verify(_run(), digest=request.form.get("digest", "").strip() or None)
        return {"html": render_template("trace/verified.html", verified=verified.record)}

    return jobs.start("Verifying the run", work)


@screen.post("/document")
def document() -> Reply:
    """The report or the workbook, of the run or of one value."""
    rule, key, is_page = request.args.get("rule"), key_asked(), request.form["kind"] == "report"

    def work() -> Reply:
        run = _run()
        words = [folder.path(request.args["run"]).name, *([rule, *key.values()] if rule else [])]
        stem = re.sub(r"\W+", "-", " ".join(words))[:80].strip("-") or "run"
        write, suffix = (tariff.report, ".html") if is_page else (tariff.workbook, ".xlsx")
        return new_document(stem, suffix, lambda out: write(run, rule, key, out=out))

    return jobs.start("Writing the report" if is_page else "Writing the workbook", work)


def _run() -> Run:
    return folder.run(request.args["run"])


def _loaded(run: Run) -> OnDemand:
    """A run that was replaced on disk has another record, and is loaded afresh."""
    with _LOADING:
        return kept("traced", (run.folder, run.record), lambda: tariff.trace(run), _KEPT)
