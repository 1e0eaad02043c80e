"""Editing a version's files: what the editor asks as the user types, and saving."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path, PurePosixPath
from threading import Lock
from typing import TYPE_CHECKING

from flask import Blueprint, current_app, render_template, request

import tariff
from tariff.authoring.filings import notes_in
from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.file.filing import Filing, asked, data_in
from tariff_engine.rulebooks.loader import MANIFEST
from tariff_engine.support.problems import Problem

if TYPE_CHECKING:
    from tariff.authoring.editor.services import Editor

step = Blueprint("editing", __name__)
_QUICK_DATA = 2_000_000  # bytes; values on more than this are worked out only when asked for, as a job
_ROOM = 54  # letters that fit beside the text
_asking = Lock()


@step.get("/edit")
def page() -> str:
    filing = asked()
    file = _file(filing)
    text, stamp = folder.read(_name(file))
    with _editor(filing.path, file, text) as editor:
        words = editor.words
    calls = ("look", "complete", "change", "values", "save", "disk")
    state = {"name": _name(file), "file": file, "text": text, "stamp": stamp, "words": words}
    return filing.page(
        "edit",
        file=file,
        files=_files(filing),
        notes=notes_in(folder.path(_name(file))),
        state=state | {"urls": {call: filing.url(f"editing.{call}", file=file) for call in calls}},
    )


@step.post("/edit/look")
def look() -> Reply:
    """All that stands beside the text. It reads no version, so it answers while the manifest is broken."""
    file, text, at = request.args["file"], request.json["text"], request.json["at"]
    is_rules = file != MANIFEST
    with _editor(folder.path(request.args["rulebook"]), file, text) as editor:
        mistakes = editor.errors()
        formula = editor.formula(file, at, _ROOM) if is_rules else None
        hover = editor.hover(file, at) if is_rules else None
    return {
        "mistakes": [{"cause": m.cause, **asdict(m.place)} for m in mistakes if m.place.file == file],
        "clean": not mistakes,
        "verdict": render_template("file/mistakes.html", mistakes=mistakes, file=file),
        "formula": formula and {"name": formula.name, "kind": formula.kind, "html": formula.html},
        "meaning": render_template("file/meaning.html", hover=hover),
        "fields": [asdict(each) for each in tariff.fields(text).fields] if is_rules else [],
    }


@step.post("/edit/complete")
def complete() -> Reply:
    file = request.args["file"]
    with _editor(folder.path(request.args["rulebook"]), file, request.json["text"]) as editor:
        return {"completions": [asdict(each) for each in editor.complete(file, request.json["at"])]}


@step.post("/edit/change")
def change() -> Reply:
    return {"text": tariff.fields(request.json["text"], request.json["changes"]).text}


@step.post("/edit/values")
def values() -> Reply:
    filing, form = asked(), request.json
    data = data_in(form["data"])

    def work() -> Reply:
        editor = tariff.editor(filing.path)  # of its own, so that typing never waits for values
        editor.edit(_file(filing), form["text"])
        found = tariff.preview(
            editor, form["rule"], *data.files, version=filing.id, read=data.read, row=form["row"]
        )
        return {"html": render_template("file/values.html", found=found)}

    if sum(file.stat().st_size for each in data.files for file in (each, *each.rglob("*"))) <= _QUICK_DATA:
        return work()
    if form.get("pressed"):
        return jobs.start(f"Working out {form['rule']}", work)
    return {"html": render_template("file/values.html", found=None)}


@step.get("/edit/disk")
def disk() -> Reply:
    text, stamp = folder.read(_name(request.args["file"]))
    return {"text": text, "stamp": stamp}


@step.post("/edit/save")
def save() -> Reply:
    return {"stamp": folder.save(_name(request.args["file"]), request.json["text"], request.json["stamp"])}


def _files(filing: Filing) -> list[str]:
    return [*filing.version["files"], MANIFEST]


def _file(filing: Filing) -> str:
    file = request.args.get("file") or _files(filing)[0]
    if file not in _files(filing):
        cause = f"`{file}` is not a file of version {filing.id}"
        raise tariff.TariffError(Problem(cause, "Open its own version from the rulebook's timeline."))
    return file


def _name(file: str) -> str:
    return str(PurePosixPath(request.args["rulebook"], file))


@contextmanager
def _editor(rulebook: Path, file: str, text: str) -> Iterator[Editor]:
    """Shared for its caches. The text is taken out again, so that one tab never sees another's."""
    folder.path(_name(file))
    editors = current_app.extensions.setdefault("editors", {})
    with _asking:
        if rulebook not in editors:
            editors[rulebook] = tariff.editor(rulebook)
        editors[rulebook].edit(file, text)
        try:
            yield editors[rulebook]
        finally:
            editors[rulebook].edit(file, None)
