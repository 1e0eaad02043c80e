"""`tariff test`."""

from __future__ import annotations

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, Rulebook
from tariff.cli.terminal import counted, indented, print_json, say


def test(rulebook: Rulebook, as_json: AsJson = False) -> None:
    """Run a rulebook's worked examples."""
    tested = tariff.test(rulebook)
    if as_json:
        print_json(tested.record)
    elif not tested.outcomes:
        say(f"{tested.rulebook} has no worked examples, so nothing was tested. They go in examples/*.yaml.")
    else:
        for outcome in tested.outcomes:
            say(
                f"{'ok    ' if outcome.passed else 'FAILED'}  {outcome.name}  ({outcome.file}:{outcome.line})"
            )
            say(*(indented(note, " " * 8) for note in outcome.notes))
            say(*(indented(failure.text(), " " * 8) for failure in outcome.failures))
        count, passed = len(tested.outcomes), sum(outcome.passed for outcome in tested.outcomes)
        say(
            "",
            f"{counted(count, 'example')}: {passed} passed, {count - passed} failed",
        )
    if not tested.passed:
        raise typer.Exit(FINDING)
