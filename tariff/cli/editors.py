"""`tariff format` and `tariff lsp`."""

from __future__ import annotations

from typing import Annotated

import typer

import tariff
from tariff.cli.options import AsJson
from tariff.cli.terminal import print_json, say


def format(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Rule files, or folders of them.")],
    check: Annotated[
        bool, typer.Option("--check", help="Change nothing; exit 1 if a file would change.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Tidy the spacing, indentation and tables of rule files."""
    done = tariff.format(*paths, check=check)
    if as_json:
        print_json({"changed": [*map(str, done.changed)], "unchanged": [*map(str, done.unchanged)]})
    else:
        say(*(f"{'Would format' if check else 'Formatted'} {path}" for path in done.changed))
        if count := len(done.unchanged):
            say(f"{count} {'file is' if count == 1 else 'files are'} already formatted.")
    if check and done.changed:
        raise typer.Exit(1)


def lsp(
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,  # some clients always add it
    as_json: Annotated[bool, typer.Option("--json", help="Changes nothing: the protocol is JSON.")] = True,
) -> None:
    """Serve a text editor with errors, completion and renaming."""
    tariff.lsp()
