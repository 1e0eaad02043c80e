"""The one display of problems: the command's file, line, cause and remedy."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from flask import current_app, render_template
from markupsafe import Markup

from tariff_engine.support.problems import Problem, TariffError, problem_json
from tariff_engine.support.unforeseen import as_problem


def show_problems(problems: Iterable[Problem]) -> Markup:
    shown = [_record(problem) | {"excerpt": _excerpt(problem)} for problem in problems]
    return Markup(render_template("problems.html", problems=shown))


def problems_of(error: Exception) -> tuple[Problem, ...]:
    if isinstance(error, TariffError):
        return error.problems
    if os.environ.get("TARIFF_TRACEBACK"):
        current_app.logger.error("tariff itself failed", exc_info=error)
    return (as_problem(error),)


def problems_record(error: Exception) -> dict[str, Any]:
    """`errors` as `--json` gives them, and their display as `html`."""
    problems = problems_of(error)
    return {"errors": [_record(problem) for problem in problems], "html": show_problems(problems)}


def _record(problem: Problem) -> dict[str, Any]:
    """Paths start from the folder, as they would for a command that is run there."""
    root = f"{current_app.extensions['folder'].root}{os.sep}"

    def shortened(value: object) -> object:
        if isinstance(value, list):
            return list(map(shortened, value))
        return value.replace(root, "") if isinstance(value, str) else value

    return {key: shortened(value) for key, value in problem_json(problem).items()}


def _excerpt(problem: Problem) -> tuple[str, str, str] | None:
    """The line at fault: before, within and after the span."""
    if not (span := problem.span):
        return None
    line = span.source.text[span.start - span.column + 1 :].partition("\n")[0]
    start, end = span.column - 1, span.column - 1 + span.end - span.start
    return line[:start][-80:], line[start:end][:160], line[end:][:80]
