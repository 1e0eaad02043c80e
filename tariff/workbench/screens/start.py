"""Start: what the folder holds, and the shipped rulebooks to try."""

from __future__ import annotations

from datetime import datetime
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from flask import Blueprint, render_template, request

import tariff
from tariff.runs.folder import RECORD
from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.links import run_url
from tariff.workbench.shortcuts import add_shortcut
from tariff_engine.support.problems import Problem

screen = Blueprint("start", __name__)
SUGGESTED = "nyiso/tcc"


@screen.get("/")
def front() -> str:
    contents = folder.contents()
    data = {place: [PurePosixPath(file).name for file in files] for place, files in contents.places.items()}
    return render_template(
        "start.html",
        contents=contents,
        runs=[_run(name) for name in contents.runs],
        data=data,
        samples=_samples(),
    )


@screen.post("/sample")
def sample() -> Reply:
    """Copy a shipped rulebook into the folder, and settle its sample data."""
    name = request.form["rulebook"]
    if not (book := next((each for each in _samples() if each["name"] == name), None)):
        raise tariff.TariffError(Problem(f"`{name}` is not a shipped sample", "Choose one from the list."))

    def work() -> Reply:
        stem = name.replace("/", "-")
        copy = tariff.init(name, folder.target(folder.free_name(f"rulebooks/{stem}")))
        run = folder.free_name(f"runs/{stem}-sample")
        tariff.run(copy, copy / "data", out=folder.target(run))
        return {"go": run_url(run)}

    return jobs.start(f"Settling the sample of {book['title']}", work)


@screen.post("/shortcut")
def shortcut() -> Reply:
    return {"said": f"Next time, double-click “{add_shortcut(folder)}” in this folder."}


@cache
def _samples() -> list[dict[str, Any]]:
    books = [each for each in tariff.list_rulebooks().record["rulebooks"] if each["settles_sample"]]
    return sorted(books, key=lambda book: (book["name"] != SUGGESTED, not book["name"].startswith("nyiso/")))


def _run(name: str) -> dict[str, Any]:
    """A damaged run is listed too, and says what is wrong when it is opened."""
    try:
        record = folder.run(name).record
    except (tariff.TariffError, OSError):
        record = None
    made = datetime.fromtimestamp((folder.root / name / RECORD).stat().st_mtime)
    return {"name": name, "record": record, "made": f"{made:%Y-%m-%d %H:%M}"}
