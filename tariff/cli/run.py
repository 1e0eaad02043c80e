"""`tariff run`."""

from __future__ import annotations

from typing import Annotated

import typer

import tariff
from tariff.cli.options import (
    FINDING,
    AsJson,
    FromDay,
    KnownOn,
    Read,
    Rulebook,
    Settings,
    ToDay,
    named_values,
    read_settings,
)
from tariff.cli.terminal import print_json, say, warn


def run(
    rulebook: Rulebook,
    out: Annotated[str, typer.Option(metavar="RUN", help="The run folder to write.")],
    data: Annotated[
        list[str] | None, typer.Argument(metavar="DATA...", help="Files, folders and zips, in any order.")
    ] = None,
    from_day: FromDay = None,
    to_day: ToDay = None,
    known_on: KnownOn = None,
    version: Annotated[
        str | None, typer.Option(metavar="ID", help="Settle every day under one version, such as a proposal.")
    ] = None,
    settings: Settings = None,
    read: Read = None,
    outputs: Annotated[
        list[str] | None, typer.Option("--output", metavar="RULE", help="Also write this rule. Repeatable.")
    ] = None,
    accept_gaps: Annotated[
        list[str] | None,
        typer.Option("--accept-gap", metavar="NAME", help="Accept a gap that a finding names. Repeatable."),
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace an earlier run in RUN.")] = False,
    as_json: AsJson = False,
) -> None:
    """Settle data under a rulebook, and write a run folder."""
    from tariff.cli.run_summary import summary
    from tariff.inputs.unused_files import unused_lines
    from tariff.runs.digest import digest

    settled = tariff.run(
        rulebook,
        *(data or ()),
        out=out,
        from_day=from_day,
        to_day=to_day,
        known_on=known_on,
        version=version,
        settings=named_values(settings, "--set share=20%"),
        read=read_settings(read),
        extra_outputs=outputs or (),
        accept_gaps=accept_gaps or (),
        overwrite=overwrite,
    )
    record = settled.record
    warn(*(f"warning: {line}" for line in unused_lines(record["unused"])))
    warn(*(f"warning: {warning}" for warning in record["warnings"]))
    if as_json:
        print_json(record)
    else:
        say(*summary(settled), f"Written to {out}")
        say(f"Digest {digest(settled)}")
    if record["findings"]:
        raise typer.Exit(FINDING)
