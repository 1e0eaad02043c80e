"""Settle: from a rulebook and files to a run."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from flask import Blueprint, render_template, request

import tariff
from tariff.documents.pages.run.coverage import coverage_chart
from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.links import run_url
from tariff.workbench.screens.settle.choices import Choices
from tariff.workbench.screens.start import SUGGESTED
from tariff.workbench.uploads import keep_uploads
from tariff_engine.support.problems import Problem

screen = Blueprint("settle", __name__, url_prefix="/settle")


@screen.get("/")
def front() -> str:
    choices, contents = Choices.given(request.args), folder.contents()
    if not choices.rulebook:
        homes = (
            book for book in contents.rulebooks if any(each.startswith(f"{book}/") for each in choices.data)
        )
        return render_template(
            "settle/rulebook.html",
            choices=choices,
            own=contents.rulebooks,
            shipped=tariff.list_rulebooks().record["rulebooks"],
            suggested=next(homes, SUGGESTED),
        )
    run = folder.free_name(f"runs/{choices.stem}")
    return render_template(
        "settle/files.html",
        choices=choices,
        book=tariff.show(folder.rulebook(choices.rulebook)).record,
        places=sorted(contents.places.keys() - set(choices.data)),
        answers=_answers(choices),
        run=run,
    )


@screen.post("/files")
def files() -> Reply:
    """A file with the name of one that was chosen takes its place. The earlier one stays on disk."""
    choices = Choices.given(request.args)
    dropped = {(each.filename or "").casefold() for each in request.files.getlist("files")}
    held = [name for names in choices.files().values() for name in names]
    replaced = [name for name in held if PurePosixPath(name).name.casefold() in dropped]
    own = [each for each in choices.data if each.startswith("data/") and folder.path(each).is_dir()]
    place = own[-1] if own and not replaced else folder.free_name(f"data/{choices.stem}")
    keep_uploads(place)
    # What was said of the earlier file may not be true of this one.
    read = {
        key: value
        for key, value in choices.read.items()
        if key.rpartition(":")[0].split("/")[0].casefold() not in dropped
    }
    data, without = (*choices.data, place), (*choices.without, *replaced)
    return {
        "go": choices.url(data=tuple(dict.fromkeys(data)), without=tuple(dict.fromkeys(without)), read=read)
        + "#found"
    }


@screen.post("/choose")
def choose() -> Reply:
    return {"go": Choices.given(request.form).url() + "#found"}


@screen.post("/survey")
def survey() -> Reply:
    choices = Choices.given(request.args)

    def work() -> Reply:
        found = tariff.survey(folder.rulebook(choices.rulebook), *choices.paths(), **choices.arguments())
        coverage = coverage_chart(found.record)
        html = render_template("settle/found.html", choices=choices, found=found, coverage=coverage)
        return {"html": html, "ready": found.ready}

    return jobs.start("Looking at your files", work)


@screen.post("/run")
def run() -> Reply:
    choices, name = Choices.given(request.form), request.form["name"].strip()
    if not name:
        raise tariff.TariffError(Problem("the run has no name", "Type one, such as November."))

    def work() -> Reply:
        out = folder.free_name(f"runs/{name}")
        rulebook = folder.rulebook(choices.rulebook)
        tariff.run(
            rulebook,
            *choices.paths(),
            out=folder.target(out),
            extra_outputs=choices.outputs,
            **choices.arguments(),
        )
        return {"go": run_url(out)}

    return jobs.start(f"Settling {name}", work)


def _answers(choices: Choices) -> list[dict[str, Any]]:
    """The same answer for many files is shown, and taken back, as one."""
    alike = defaultdict(list)
    for key, value in choices.read.items():
        alike[key.rpartition(":")[2], value].append(key)
    return [
        {
            "setting": setting,
            "value": value,
            "files": [key.rpartition(":")[0] or "Every file" for key in keys],
            "undo": replace(choices, read={k: v for k, v in choices.read.items() if k not in keys}).url(),
        }
        for (setting, value), keys in alike.items()
    ]
