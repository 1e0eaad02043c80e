"""`tariff explain`."""

from __future__ import annotations

from typing import Annotated

import typer

import tariff
from tariff.cli.options import AsJson, RunFolder, named_values
from tariff.cli.terminal import print_json, say, warn
from tariff.runs.cautions import caution


def explain(
    run: RunFolder,
    rule: Annotated[str, typer.Argument(metavar="RULE", help="Any rule, not only an output.")],
    key: Annotated[
        list[str] | None,
        typer.Argument(metavar="[INDEX=VALUE]...", help='Such as tcc=T002 hour="2024-11-03 01:00 EST".'),
    ] = None,
    depth: Annotated[
        int | None,
        typer.Option(
            min=0, metavar="N", help="Levels of rules to open. Default: all, along the largest terms."
        ),
    ] = None,
    terms: Annotated[int, typer.Option(min=0, metavar="N", help="Largest terms of a sum to show.")] = 5,
    as_json: AsJson = False,
) -> None:
    """Show how one value of a run came about, down to source rows."""
    values = named_values(key, 'hour="2024-11-03 01:00 EST"')
    opened = tariff.open_run(run)
    explained = tariff.explain(opened, rule, values, depth=depth, terms=terms)
    if found := caution(opened.record):
        warn(f"warning: {found}")
    if as_json:
        print_json(explained.record)
    else:
        say(explained.text.rstrip("\n"))
