"""`tariff open`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

import tariff
from tariff.cli.options import AsJson
from tariff.cli.terminal import print_json, say


def open_workbench(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="Where your rulebooks, data and runs are kept.")
    ] = Path(),
    port: Annotated[int, typer.Option(metavar="N", help="The port; by default, a free one.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
    as_json: AsJson = False,
) -> None:
    """Open the workbench, which does the whole job in a browser."""
    import threading
    import webbrowser

    with tariff.open_workbench(folder, port=port) as workbench:
        if as_json:
            print_json({"link": workbench.link, "folder": str(workbench.folder)})
        else:
            say(workbench.link)
            say(f"The workbench is open on {workbench.folder}. Close it from its page, or with Ctrl-C.")
        sys.stdout.flush()
        if not no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[workbench.link], daemon=True).start()
        workbench.wait()
