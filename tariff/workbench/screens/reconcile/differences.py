"""Working through a bill's differences, marking them, and writing the dispute."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from hashlib import sha256
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

from flask import Blueprint, render_template, request, url_for
from werkzeug.exceptions import BadRequest

import tariff
from tariff.runs.folder import RECORD, Run
from tariff.workbench.context import folder, jobs, kept, new_document
from tariff.workbench.folder import ChangedOnDisk
from tariff.workbench.jobs import Reply
from tariff.workbench.screens.reconcile.loaded import state_of
from tariff_engine.support.problems import Problem

if TYPE_CHECKING:
    from tariff.audit.reconciliation.bill import BillReconciliation
    from tariff.audit.reconciliation.marks import Mark, Marks

part = Blueprint("differences", __name__)
PAGE = 50  # differences
_CHOICES = {
    "add --flip-sign": "map the columns again, with the other choice of signs",
    "leave out --flip-sign": "map the columns again, with the other choice of signs",
    "add --tolerance 0.005": "allow a difference of 0.005",
    "--only": "the choice of party",
}


@dataclass(frozen=True)
class Case:
    """A reconciliation, with its findings by id: each is its charge's outcome, and its line."""

    found: BillReconciliation
    record: dict[str, Any]
    findings: dict[str, tuple[Any, Any]]
    marks: Marks
    parties: list[tuple[str, str]]  # each index that names who is billed, with each name

    def stamp(self, line: str, mark: Mark | None) -> str:
        """Of what a page shows for a line, so that a mark is never made on something unseen."""
        shown = self.findings[line][1] if line in self.findings else None
        return sha256(repr((shown and (shown.statement, shown.run), mark)).encode()).hexdigest()[:16]

    def all_stamps(self) -> str:
        marks = self.marks.current
        return sha256(
            "".join(self.stamp(line, marks.get(line)) for line in self.findings).encode()
        ).hexdigest()

    def statuses(self) -> dict[str, str]:
        marks = self.marks.current
        return {line: marks[line].status if line in marks else "open" for line in self.findings}


@part.app_template_filter()
def in_choices(remark: str) -> str:
    """A remark that names a flag, with the screen's choice in its place."""
    for flag, choice in _CHOICES.items():
        remark = remark.replace(flag, choice)
    return remark


@part.post("/compare")
def compare() -> Reply:
    def work() -> Reply:
        _case()
        return {"go": url_for(".show", **_place())}

    return jobs.start("Comparing the bill with the run", work)


@part.get("/differences")
def show() -> str:
    from tariff.audit.reconciliation.memo import PROBLEMS

    case, status = _case(), request.args.get("status", "")
    statuses = case.statuses()
    lines = [line for line, each in statuses.items() if status in ("", each)]
    pages = max(1, -(-len(lines) // PAGE))
    page = min(max(request.args.get("page", 1, type=int), 1), pages)
    return render_template(
        "reconcile/differences.html",
        case=case,
        place=_place(),
        status=status,
        counts=Counter(statuses.values()),
        lines=lines[(page - 1) * PAGE : page * PAGE],
        page=page,
        pages=pages,
        current=case.marks.current,
        stale=case.marks.stale,
        marks_file=_marks_file(),
        problems=PROBLEMS,
    )


@part.post("/mark")
def mark() -> Reply:
    case, line = _case(), request.form["line"]
    folder.target(_marks_file())
    with folder.writing:
        _require_seen(case.stamp(line, case.marks.current.get(line)))
        case.marks.set(line, request.form["status"], request.form["note"].replace("\r\n", "\n").strip())
        stamps = {"stamp": case.stamp(line, case.marks.current.get(line)), "all": case.all_stamps()}
    return stamps | {"counts": Counter(case.statuses().values())}


@part.post("/mark-open")
def mark_open() -> Reply:
    case = _case()
    folder.target(_marks_file())
    with folder.writing:
        _require_seen(case.all_stamps())
        stale = case.marks.stale  # each of these must be looked at
        lines = [line for line, each in case.statuses().items() if each == "open" and line not in stale]
        case.marks.set(lines, request.form["status"])
    return {"go": url_for(".show", **_place())}


@part.post("/forget")
def forget() -> Reply:
    marks = _case().marks
    with folder.writing:
        marks.drop(marks.stale.keys() & request.form.getlist("line"))
    return {"go": url_for(".show", **_place())}


@part.post("/dispute")
def dispute() -> Reply:
    if (ending := request.form["ending"]) not in (".docx", ".xlsx", ".html"):
        raise BadRequest

    def work() -> Reply:
        stem, marks = f"dispute-{PurePosixPath(_place()['bill']).stem}", folder.path(_marks_file())
        disputes = marks if marks.exists() else None
        return new_document(stem, ending, lambda out: _reconcile(out=out, disputes=disputes))

    return jobs.start("Writing the dispute", work)


def _place() -> dict[str, Any]:
    tolerance = request.values.get("tolerance", "").strip() or "0"
    choices = {"tolerance": tolerance, "only": request.values.get("only", "")}
    return {key: request.values[key] for key in ("run", "bill", "map")} | choices


def _marks_file() -> str:
    place = _place()
    return f"notes/{place['run'].removeprefix('runs/')}/{place['bill'].removeprefix('bills/')}.json"


def _reconcile(**more: Any) -> BillReconciliation:
    place = _place()
    run, bill, map = (folder.path(place[key]) for key in ("run", "bill", "map"))
    index, _, party = place["only"].partition("=")
    only = {index: party} if index else None
    return tariff.reconcile_bill(run, bill, map, tolerance=place["tolerance"], only=only, **more)


def _parties(run: Run) -> list[tuple[str, str]]:
    indices = {name: each["party"] for name, each in run.record["outputs"].items() if each.get("party")}
    return sorted(
        {(index, str(party)) for name, index in indices.items() for party in run.outputs[name][index]}
    )


def _case() -> Case:
    def load() -> Case:
        found = _reconcile()
        lines = [(each, line) for each in found.charges.values() for line in each.each_line(each.findings)]
        lines.sort(key=lambda pair: -abs(pair[1].difference))
        findings = {pair[1].id: pair for pair in lines}
        return Case(found, found.record, findings, tariff.marks(found, marks), _parties(found.run))

    place, marks = _place(), folder.path(_marks_file())
    return kept("case", (place, state_of(f"{place['run']}/{RECORD}", place["bill"], place["map"])), load)


def _require_seen(stamp: str) -> None:
    if request.form["stamp"] != stamp:
        cause = "the amounts or marks changed after you opened this page, so your mark was not saved"
        raise ChangedOnDisk(Problem(cause, "Copy your note, reload the page, and mark the line again."))
