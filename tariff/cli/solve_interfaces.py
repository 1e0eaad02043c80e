"""The interface utilisation study of `tariff solve`."""

from __future__ import annotations

from typing import Annotated

import typer

from tariff.cli.options import AsJson, Read
from tariff.cli.solve import Out, Overwrite, solve_and_report

app = typer.Typer(rich_markup_mode=None)

StudyData = Annotated[list[str], typer.Argument(metavar="DATA...", help="Files, folders and zips.")]
Rulebook = Annotated[
    str | None, typer.Option("--rulebook", metavar="RULEBOOK", help="Your own copy of nyiso/loop-flow.")
]


@app.command("price-response")
def price_response(
    data: StudyData,
    out: Out,
    rulebook: Rulebook = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Estimate how prices at interfaces respond to interchange."""
    solve_and_report("price-response", data, out, read, overwrite, as_json, rulebook=rulebook)


@app.command("exchanges")
def exchanges(
    data: StudyData,
    out: Out,
    rulebook: Rulebook = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Find the exchanges over interfaces that lower production cost."""
    solve_and_report("exchanges", data, out, read, overwrite, as_json, rulebook=rulebook)
