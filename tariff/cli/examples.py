"""`tariff test`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import Annotated

import typer

import tariff
from tariff.authoring.damage.outcomes import Damaged
from tariff.authoring.examples.outcomes import CASES, Tested
from tariff.cli.options import FINDING, AsJson, Counterexamples, Rulebook, named_values
from tariff.cli.terminal import indented, print_json, say
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import listing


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
    damage: Annotated[
        bool | None,
        typer.Option(
            "--damage/--no-damage",
            help="Damage the sample data. Done unless --cases is 0.",
            show_default=False,
        ),
    ] = None,
    only_damage: Annotated[
        bool, typer.Option("--only-damage", help="Leave out examples and invariants.")
    ] = False,
    data: Annotated[
        str | None, typer.Option(metavar="PATH", help="Data to damage, in place of the rulebook's sample.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail if damage changes money unnoticed.")] = False,
    as_json: AsJson = False,
) -> None:
    """Run a rulebook's worked examples, try to break its invariants, and damage its sample data."""
    values = named_values(settings, "--set share=20%")
    tested = tariff.test(
        rulebook,
        cases=cases,
        seed=seed,
        settings=values,
        out=out,
        damage=damage,
        only_damage=only_damage,
        data=data,
        strict=strict,
    )
    if as_json:
        print_json(tested.record)
    else:
        if not only_damage:
            say(*_report(tested), *([""] if tested.damage else []))
        if tested.damage:
            say(*_damage_report(tested.damage))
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


def _damage_report(damaged: Damaged) -> Iterator[str]:
    if damaged.not_tried:
        yield f"{'' if damaged.passed else 'FAILED  '}No data was damaged. {damaged.not_tried}"
        return
    unnoticed, explained = damaged.having("unnoticed"), damaged.having("explained")
    if unnoticed:
        yield "Damage to the sample data that changed money, and that nothing noticed:"
        yield from (f"{'note  ' if damaged.passed else 'FAILED'}  {each.text()}" for each in unnoticed)
        yield from (
            "Add `covers` or a `check` that notices each, or give the reason under `blind_spots`.",
            "",
        )
    if explained:
        yield "Blind spots, for which the rulebook gives reasons:"
        for name, own in groupby(explained, key=lambda each: each.input):
            yield f"  {name}: {', '.join(each.damage for each in own)}"
        yield ""
    if needless := [each for each in damaged.damages if each.needless_at]:
        yield "Stated as blind spots, but noticed in this data:"
        yield from (f"  {each.needless_at}: {each.text()}" for each in needless)
        yield ""
    if damaged.absent:
        yield f"Not damaged, as the sample has no rows: {listing(damaged.absent)}."
    yield (
        f"{counted(len(damaged.damages), 'damage')}: {len(damaged.having('noticed'))} noticed, "
        f"{len(damaged.having('harmless'))} changed no money, "
        f"{len(explained)} explained, {len(unnoticed)} unnoticed"
    )
