"""File: from a filing's docket and dates to its memo."""

from flask import Blueprint

from tariff.workbench.screens.file import checks, editing, examples, impact, rulebooks

screen = Blueprint("file", __name__, url_prefix="/file")
for step in (rulebooks, editing, examples, checks, impact):
    screen.register_blueprint(step.step)
