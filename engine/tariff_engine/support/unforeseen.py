"""Telling of an error that no check raised, in the same form as those that one did."""

from __future__ import annotations

from tariff_engine.support.problems import Problem


def as_problem(error: Exception) -> Problem:
    if isinstance(error, OSError):
        remedy = "Check the path, its permissions and the disk's free space."
        return Problem(error.strerror or str(error), remedy, file=error.filename and str(error.filename))
    if isinstance(error, MemoryError):
        return Problem("there is not enough memory", "Settle a shorter period, or write fewer outputs.")
    remedy = "Please report it. With TARIFF_TRACEBACK=1 in the environment, the command shows where."
    return Problem(f"tariff itself failed: {type(error).__name__}: {error}", remedy)
