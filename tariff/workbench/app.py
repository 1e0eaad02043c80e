"""The application: its guards, screens, templates and answers to errors."""

from __future__ import annotations

import mimetypes
import pkgutil
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from threading import Event
from typing import Any

import jinja2
from flask import Flask, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from tariff.documents.pages.page import environment
from tariff.workbench import links, screens
from tariff.workbench.folder import ChangedOnDisk, Folder
from tariff.workbench.form_data import FormRequest
from tariff.workbench.guards import Guard, Refused
from tariff.workbench.jobs import Jobs
from tariff.workbench.problems import problems_record, show_problems
from tariff.workbench.services import services
from tariff.workbench.uploads import LARGEST_UPLOAD, MOST_UPLOADS, TOO_MUCH
from tariff_engine.support.confinement import confined_to
from tariff_engine.support.limits import LARGEST_FILE
from tariff_engine.support.problems import Problem, TariffError


class App(Flask):
    request_class = FormRequest

    def __init__(self, root: Path, guard: Guard) -> None:
        super().__init__("tariff.workbench")
        self.folder = Folder(root)
        self.jobs = Jobs(self.folder.root)
        self.closing = Event()
        self.extensions.update(folder=self.folder, jobs=self.jobs, closing=self.closing)
        self.config.update(
            MAX_CONTENT_LENGTH=LARGEST_UPLOAD,
            MAX_FORM_MEMORY_SIZE=4 * LARGEST_FILE,  # room for the largest rule file, encoded
            MAX_FORM_PARTS=20 * MOST_UPLOADS,  # a grid has a part for each cell
        )
        mimetypes.add_type("text/javascript", ".js")  # Windows's registry may say otherwise
        mimetypes.add_type("text/css", ".css")
        self.before_request(guard.admit)
        self.after_request(guard.seal)
        self.register_error_handler(Exception, _answer)
        self._set_up_templates()
        self.register_blueprint(services)
        for module in pkgutil.iter_modules(screens.__path__, f"{screens.__name__}."):
            if screen := getattr(import_module(module.name), "screen", None):
                self.register_blueprint(screen)

    def wsgi_app(self, environ: Any, start_response: Any) -> Iterable[bytes]:
        with confined_to(self.folder.root):
            return super().wsgi_app(environ, start_response)

    def _set_up_templates(self) -> None:
        """As the report's, whose templates and filters the screens share."""
        pages = environment()
        self.jinja_options = {"undefined": pages.undefined, "trim_blocks": True, "lstrip_blocks": True}
        own = self.jinja_env
        own.loader = jinja2.ChoiceLoader([each for each in (own.loader, pages.loader) if each])
        own.filters = pages.filters | own.filters
        own.globals.update(
            pages.globals,
            folder=self.folder,
            jobs=self.jobs,
            screens=links.SCREENS,
            screen_url=links.screen_url,
            run_url=links.run_url,
            value_url=links.value_url,
            download_url=links.download_url,
            show_problems=show_problems,
            static=lambda name: url_for("static", filename=name),
            page_static=lambda name: url_for("services.page_static", name=name),
            ace_static=lambda name: url_for("services.ace_static", name=name),
            largest_upload=LARGEST_UPLOAD,
            most_uploads=MOST_UPLOADS,
            too_much=TOO_MUCH,
        )


def _answer(error: Exception) -> ResponseReturnValue:
    if isinstance(error, Refused):
        return render_template("refused.html", cause=error.description), 403
    status = 409 if isinstance(error, ChangedOnDisk) else 400 if isinstance(error, TariffError) else 500
    if isinstance(error, HTTPException):
        status = error.code or 400
        cause = "there is no such page" if status == 404 else "this address or form is not complete"
        problem = Problem(cause, "Go back, or begin again from Start.")
        error = TariffError(TOO_MUCH if isinstance(error, RequestEntityTooLarge) else problem)
    record = problems_record(error)
    if request.method == "GET" and request.accept_mimetypes.best != "application/json":
        return render_template("stopped.html", problems=record["html"]), status
    return record, status
