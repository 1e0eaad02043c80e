"""`tariff amend`."""

from __future__ import annotations

from typing import Annotated

import typer

import tariff
from tariff.cli.options import AsJson
from tariff.cli.terminal import print_json, say
from tariff_engine.support.shell import command_line


def amend(
    rulebook: Annotated[str, typer.Argument(metavar="RULEBOOK", help="Your own rulebook's folder.")],
    version: Annotated[str, typer.Argument(metavar="VERSION_ID", help="Names the version and its file.")],
    rules: Annotated[
        list[str] | None, typer.Argument(metavar="[RULE]...", help="Rules, parameters and tables to copy in.")
    ] = None,
    docket: Annotated[str | None, typer.Option(metavar="TEXT", help="Where it was filed.")] = None,
    filed: Annotated[str | None, typer.Option(metavar="DAY", help="The day of filing.")] = None,
    effective: Annotated[str | None, typer.Option(metavar="DAY", help="Its first day in force.")] = None,
    status: Annotated[
        str | None,
        typer.Option(metavar="WORD", help="proposed (the default with no dates), filed (with) or accepted."),
    ] = None,
    repeal: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Repeal this. Repeatable.")] = None,
    as_json: AsJson = False,
) -> None:
    """Start a new filing, with the rules to amend copied in."""
    file = tariff.amend(
        rulebook,
        version,
        *(rules or ()),
        docket=docket,
        filed=filed,
        effective=effective,
        status=status,
        repeal=repeal or (),
    )
    from tariff.authoring.filings import notes_in  # the compiler is slow to load

    notes = notes_in(file)
    step = ["tariff", "check", rulebook]
    if as_json:
        print_json({"version": version, "file": str(file), "notes": notes, "next": step})
        return
    say(f"Added version {version} to {file.with_name('rulebook.yaml')}.")
    if not effective:
        say(f"It is a proposal: a run applies it only with --version {version}.")
    say(*notes, f"Edit {file}, then:", "", f"  {command_line(*step)}")
