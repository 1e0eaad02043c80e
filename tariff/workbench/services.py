"""What every screen draws on: jobs, downloads, and the static files of the report and the editor."""

from __future__ import annotations

from importlib.metadata import distribution
from importlib.resources import files

from flask import Blueprint, Response, current_app, render_template, request, send_file, send_from_directory

from tariff.workbench.context import folder, jobs
from tariff.workbench.jobs import Reply
from tariff_engine.support.problems import Problem, TariffError

services = Blueprint("services", __name__)
_PATIENCE = 0.25  # seconds that a question about a job waits for its end


@services.route("/jobs/<name>", methods=["GET", "POST"])
def job(name: str) -> Reply:
    """A POST cancels it."""
    if not (found := jobs.find(name)):
        raise TariffError(Problem("this work is no longer known to the workbench", "Start it again."))
    if request.method == "POST":
        found.stopping = True
    found.ended.wait(_PATIENCE)
    return found.record


@services.get("/download")
def download() -> Response:
    """Always as an attachment: a page among the user's files must not run as the workbench."""
    return send_file(folder.file(request.args["name"]), "application/octet-stream", as_attachment=True)


@services.post("/close")
def close() -> Reply:
    current_app.extensions["closing"].set()
    return {"html": render_template("closed.html")}


@services.get("/pages/<name>")
def page_static(name: str) -> Response:
    return send_from_directory(str(files("tariff.documents.pages") / "static"), name)


@services.get("/ace/<path:name>")
def ace_static(name: str) -> Response:
    # Importing the package would import Django, which nothing here uses.
    ace = distribution("django-ace").locate_file("django_ace/static/django_ace/ace")
    return send_from_directory(str(ace), name)
