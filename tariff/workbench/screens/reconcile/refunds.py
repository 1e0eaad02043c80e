"""The refund between the run that was billed and a new one."""

from __future__ import annotations

from pathlib import PurePosixPath

from flask import Blueprint, render_template, request, url_for
from werkzeug.exceptions import BadRequest

import tariff
from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.reconcile.loaded import runs
from tariff.workbench.uploads import keep_uploads
from tariff_engine.support.problems import Problem

part = Blueprint("refunds", __name__, url_prefix="/refund")
REPORTS = {".docx": "Word report", ".xlsx": "Excel workbook", ".html": "Web page"}
_PLACES = {"rates": "data/rates", "due_dates": "data/due-dates"}
_MOST_LINES = 200


@part.get("/")
def form() -> str:
    found = {name: record for name, record in runs().items() if "run_digest" not in record["outputs"]}
    data = sorted(folder.contents().data, key=lambda name: -folder.path(name).stat().st_mtime)
    files = {kind: [name for name in data if name.startswith(f"{at}/")] for kind, at in _PLACES.items()}
    outputs = {name: each for record in found.values() for name, each in record["outputs"].items()}
    money = {name: each for name, each in outputs.items() if each.get("total") is not None}
    parties = {index for each in money.values() for index, kind in each["indices"].items() if kind == "text"}
    return render_template(
        "reconcile/refund.html", runs=found, files=files, outputs=list(money), parties=sorted(parties)
    )


@part.post("/files/<kind>")
def drop(kind: str) -> Reply:
    if kind not in _PLACES:
        raise BadRequest
    return {"kind": kind, "name": (name := keep_uploads(_PLACES[kind])[0]), "said": f"Saved as {name}."}


@part.post("/")
def settle() -> Reply:
    asked = request.form
    if asked["old"] == asked["new"]:
        remedy = "Choose the run that was billed, and the run that settles the same days again."
        raise tariff.TariffError(Problem("the same run is chosen twice", remedy))
    if not asked.get("rates"):
        raise tariff.TariffError(Problem("there are no prime rates", "Drop the file of monthly rates in."))

    def work() -> Reply:
        run = folder.free_name(f"runs/refund-{PurePosixPath(asked['new']).name}")
        reports = [folder.free_name(f"documents/{PurePosixPath(run).name}", each) for each in REPORTS]
        settings = {"positive_is": asked["positive_is"]} if asked.get("positive_is") else {}
        if days := asked.get("days_to_pay"):
            settings["days_to_pay"] = f"{days} days"
        if asked.get("parties_may_differ"):
            settings["parties_may_differ"] = "true"
        tariff.refund(
            folder.path(asked["old"]),
            folder.path(asked["new"]),
            folder.path(asked["rates"]),
            paid_on=asked["paid_on"],
            due_dates=folder.path(asked["due_dates"]) if asked.get("due_dates") else None,
            outputs=asked.getlist("outputs"),
            party=asked.get("party") or None,
            month=asked.get("month") or None,
            settings=settings,
            out=[folder.target(name) for name in (run, *reports)],
        )
        return {"go": url_for(".result", run=run, report=reports)}

    return jobs.start("Working out the refund", work)


@part.get("/result")
def result() -> str:
    from tariff.audit.refund.amounts import Amounts, values
    from tariff.documents.memos.model import Money

    name = request.args["run"]
    run = folder.run(name)
    if "run_digest" not in run.record["outputs"]:
        raise tariff.TariffError(Problem(f"`{name}` is not a refund", "Work one out under Reconcile."))
    reports = {each: REPORTS.get(PurePosixPath(each).suffix, each) for each in request.args.getlist("report")}
    return render_template(
        "reconcile/refunded.html",
        run=name,
        record=run.record,
        amounts=Amounts(run),
        is_proposal=run.record["proposal"] or values(run, "proposed_run"),
        most=_MOST_LINES,
        reports=reports,
        money=Money,
    )
