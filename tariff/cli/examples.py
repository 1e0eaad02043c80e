"""`tariff test`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, Counterexamples, Rulebook, named_values
from tariff.cli.terminal import indented, print_json, say
from tariff.examples.outcomes import CASES, Tested
from tariff_engine.wording import counted


def test(
    rulebook: Rulebook,
    cases: Annotated[
        int, typer.Option(min=0, metavar="N", help="Generated cases for each invariant; 0 for examples only.")
    ] = CASES,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed gives other cases.")] = 0,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter in generated cases. Repeatable."),
    ] = None,
    out: Counterexamples = "counterexamples",
    as_json: AsJson = False,
) -> None:
    """Run a rulebook's worked examples, then try to break its invariants."""
    values = named_values(settings, "--set share=20%")
    tested = tariff.test(rulebook, cases=cases, seed=seed, settings=values, out=out)
    if as_json:
        print_json(tested.record)
    else:
        say(*_report(tested))
    if not tested.passed:
        raise typer.Exit(FINDING)


def _report(tested: Tested) -> Iterator[str]:
    if not tested.outcomes:
        yield f"{tested.rulebook} has no worked examples, so nothing was tested. They go in examples/*.yaml."
        return
    for outcome in tested.outcomes:
        yield f"{'ok    ' if outcome.passed else 'FAILED'}  {outcome.name}  ({outcome.file}:{outcome.line})"
        yield from (indented(text, " " * 8) for text in outcome.details())
    if tested.untaken:
        yield from ("", "Branches that no example or case took:")
        yield from (f"  {each.file}:{each.line}: in {each.rule}, {each.value}" for each in tested.untaken)
    yield ""
    for kind, suffix in (("example", ""), ("invariant", f" (seed {tested.seed})")):
        passed = [outcome.passed for outcome in tested.outcomes if outcome.kind == kind]
        if passed or kind == "example":
            yield f"{counted(len(passed), kind)}: {sum(passed)} passed, {passed.count(False)} failed{suffix}"
