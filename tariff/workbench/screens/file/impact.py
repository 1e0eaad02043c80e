"""Who gains and who loses by a filing, and its memo."""

from __future__ import annotations

from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from flask import Blueprint, request

import tariff
from tariff.workbench.context import folder, jobs, new_document
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.file.filing import Data, Filing, asked, data_in
from tariff_engine.support.problems import Problem

if TYPE_CHECKING:
    from tariff.audit.comparison.outcome import Diff

step = Blueprint("impact", __name__)


@step.get("/impact")
def page() -> str:
    return asked().page("impact")


@step.post("/impact")
def compare() -> Reply:
    from tariff.documents.pages.diff import diff_parts

    filing = asked()
    return jobs.start(
        "Settling with and without the filing",
        lambda: {"html": filing.page("compared", diff=_diff(filing), **diff_parts())},
    )


@step.post("/memo")
def memo() -> Reply:
    filing, ending = asked(), ".xlsx" if request.form.get("kind") == "xlsx" else ".docx"
    return jobs.start(
        "Writing the memo", lambda: new_document(f"{filing.id}-memo", ending, lambda out: _diff(filing, out))
    )


def _diff(filing: Filing, out: Path | None = None) -> Diff:
    form, version = request.form, filing.version
    if not version["follows"]:
        raise tariff.TariffError(Problem(f"`{filing.id}` is the first version", "Start a filing to compare."))
    chosen = data_in(form["data"]) if form["data"] else Data([])
    data, read = chosen.files, chosen.read
    first, last = (form[each] or None if data else None for each in ("from", "to"))
    if data and version["effective_from"] and (importer := filing.importer):
        # The bills are the importer's, whose own versions say nothing of this filing.
        filed, book = date.fromisoformat(version["filed"]), folder.path(importer)
        old, new = (
            tariff.run(book, *data, from_day=first, to_day=last, known_on=day, read=read)
            for day in (filed - timedelta(days=1), filed)
        )
        return tariff.diff(old, new, out=out)
    return tariff.diff(
        filing.path,
        filing.path,
        *data,
        versions=(version["follows"], filing.id),
        from_day=first,
        to_day=last,
        read=read,
        every_day=bool(data) and form.get("days") == "every",
        out=out,
    )
