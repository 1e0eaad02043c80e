"""Choosing a rulebook, seeing its timeline, and starting a filing in it."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from flask import Blueprint, render_template, request, url_for

import tariff
from tariff.storage.library import shipped
from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff_engine.support.problems import Problem

step = Blueprint("rulebooks", __name__)
_KINDS = ("parameter", "table", "rule", "function", "set")  # what a filing changes most often comes first


@step.get("/")
def front() -> str:
    if not (name := request.args.get("rulebook")):
        own = [{"name": each, "title": _title(each)} for each in folder.contents().rulebooks]
        books = tariff.list_rulebooks().record["rulebooks"]
        books.sort(key=lambda book: not book["name"].startswith("nyiso/"))
        return render_template("file/choose.html", own=own, books=books)
    book = folder.rulebook(name)
    history = tariff.timeline(book).record
    problems: tuple[Problem, ...] = ()
    try:
        rules = tariff.show(book).record["rules"]
    except tariff.TariffError as error:
        rules, problems = [], error.problems  # the timeline still leads to the file at fault
    rules.sort(key=lambda r: (r["rulebook"] != history["rulebook"], (*_KINDS, r["kind"]).index(r["kind"])))
    return render_template(
        "file/rulebook.html",
        name=name,
        is_shipped=name in shipped(),
        history=history,
        edit_url=_edit_url,
        rules=rules,
        problems=problems,
    )


@step.post("/amend")
def amend() -> Reply:
    name, form = request.args["rulebook"], request.form
    rules, docket = form.getlist("rule"), form["docket"].strip()
    version = form["version"].strip() or "-".join(docket.replace("/", " ").split())
    if not version:
        raise tariff.TariffError(Problem("the filing has no name", "Give its docket, or a short name."))
    dates: dict[str, Any] = {each: form.get(each) or None for each in ("filed", "effective")}

    def start(book: str | Path) -> Reply:
        file = tariff.amend(book, version, *rules, docket=docket or None, status=form["status"], **dates)
        return {"go": url_for("file.editing.page", rulebook=folder.name(file.parent), version=version)}

    def work() -> Reply:
        if name not in shipped():
            return start(folder.target(name))
        copy = tariff.init(name, folder.target(folder.free_name(f"rulebooks/{name.replace('/', '-')}")))
        try:
            return start(copy)
        except BaseException:
            shutil.rmtree(copy)  # or each mistake in the form would leave one more copy
            raise

    return jobs.start("Starting the filing", work)


def _title(name: str) -> str:
    try:
        return str(tariff.timeline(folder.path(name)).record["title"])
    except tariff.TariffError:
        return "A rulebook that cannot be read"


def _edit_url(version: dict[str, Any]) -> str | None:
    place = Path(version["folder"])
    if version["rulebook"] in shipped() or not place.is_relative_to(folder.root):
        return None
    return url_for("file.editing.page", rulebook=folder.name(place), version=version["id"])
