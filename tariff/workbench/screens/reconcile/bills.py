"""Choosing a run and a bill, and mapping the bill's columns."""

from __future__ import annotations

from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

import yaml
from flask import Blueprint, render_template, request, url_for

import tariff
from tariff.runs.folder import RECORD
from tariff.workbench.context import folder, jobs, kept
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.reconcile.loaded import runs, state_of
from tariff.workbench.uploads import keep_uploads
from tariff_engine.support.problems import Problem

if TYPE_CHECKING:
    from tariff.audit.reconciliation.drafts import Draft

part = Blueprint("bills", __name__)
_ANSWER = "answer:"


@part.get("/")
def front() -> str:
    if not (run := request.args.get("run")):
        return render_template("reconcile/runs.html", runs=runs())
    record = folder.run(run).record
    bills = [name for name in folder.contents().data if "bills" in PurePosixPath(name).parts[:-1]]
    return render_template("reconcile/bills.html", run=run, record=record, bills=bills)


@part.post("/bill")
def drop() -> Reply:
    return {"go": url_for(".columns", run=request.args["run"], bill=keep_uploads("bills")[0])}


@part.get("/columns")
def columns() -> str:
    run, bill = request.args["run"], request.args["bill"]
    try:
        draft, problems = _draft(), None
    except tariff.TariffError as error:  # a saved map may yet read it
        draft, problems = None, error.problems
    name = PurePosixPath(folder.free_name(f"maps/{PurePosixPath(bill).stem}", ".yaml")).stem
    maps = _saved_maps(draft.table["headings"] if draft else [])
    return render_template(
        "reconcile/columns.html", run=run, bill=bill, draft=draft, problems=problems, maps=maps, name=name
    )


@part.post("/questions")
def questions() -> Reply:
    """One answer decides which other questions there are."""
    return {"html": render_template("reconcile/questions.html", draft=_draft())}


@part.post("/preview")
def preview() -> Reply:
    def work() -> Reply:
        found = tariff.reconcile_bill(*_paths(), _draft().settings)
        return {"html": render_template("reconcile/preview.html", found=found, record=found.record)}

    return jobs.start("Trying the map on the bill", work)


@part.post("/map")
def save() -> Reply:
    if not (stem := request.form["name"].strip()):
        raise tariff.TariffError(Problem("the map has no name", "Give it one that you will know again."))
    name, replaces = f"maps/{stem}.yaml", "replace" in request.form
    if folder.path(name).exists() and not replaces:
        remedy = "Give another name, or tick “Replace a map of this name”."
        raise tariff.TariffError(Problem(f"there is already a map `{stem}`", remedy))

    def work() -> Reply:
        (run, bill), settings = _paths(), _draft().settings
        tariff.reconcile_bill(run, bill, settings)  # a map that cannot read its bill is not saved
        tariff.write_map(run, settings, folder.target(name), overwrite=replaces)
        place = {key: request.args[key] for key in ("run", "bill")}
        return {"go": url_for("reconcile.differences.show", map=name, **place)}  # type: ignore[arg-type]

    return jobs.start("Comparing the bill with the run", work)


def _paths() -> tuple[str, str]:
    return str(folder.path(request.args["run"])), str(folder.path(request.args["bill"]))


def _draft() -> Draft:
    files = state_of(f"{request.args['run']}/{RECORD}", request.args["bill"])
    answers = {k.removeprefix(_ANSWER): v for k, v in request.form.items() if k.startswith(_ANSWER)}
    return kept("drafter", files, lambda: tariff.draft_map(*_paths())).draft(answers)


def _saved_maps(headings: list[str]) -> list[dict[str, Any]]:
    """Those that name most of the bill's headings come first, and of them the newest."""
    found = []
    for place in (".", *folder.contents().rulebooks):
        for path in folder.path(place).glob("maps/[!.~]*.y*ml"):
            try:
                text = folder.read(name := folder.name(path))[0]
                charges = list(map(str, yaml.load(text, yaml.BaseLoader)["charges"]))
            except (tariff.TariffError, yaml.YAMLError, TypeError, KeyError):
                continue
            shared = sum(heading.casefold() in text.casefold() for heading in headings if heading)
            rank = -shared, -path.stat().st_mtime
            found.append({"name": name, "title": path.stem, "charges": charges, "rank": rank})
    return sorted(found, key=lambda each: each["rank"])
