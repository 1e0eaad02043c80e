"""The folder and the jobs of the workbench that is answering the request."""

from __future__ import annotations

from typing import cast

from flask import current_app
from werkzeug.local import LocalProxy

from tariff.workbench.folder import Folder
from tariff.workbench.jobs import Jobs

folder = cast(Folder, LocalProxy(lambda: current_app.extensions["folder"]))
jobs = cast(Jobs, LocalProxy(lambda: current_app.extensions["jobs"]))
