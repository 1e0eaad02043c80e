"""`tariff report`."""

from __future__ import annotations

from dataclasses import asdict
from typing import Annotated

import typer

import tariff
from tariff.cli.options import AsJson, RunFolder, named_values
from tariff.cli.terminal import print_json, say, warn
from tariff.runs.cautions import caution
from tariff_engine.support.phrases import PROPOSAL, counted


def report(
    run: RunFolder,
    rule: Annotated[
        str | None, typer.Argument(metavar="[RULE]", help="Report one value of this rule, not the whole run.")
    ] = None,
    key: Annotated[
        list[str] | None, typer.Argument(metavar="[INDEX=VALUE]...", help="Such as tcc=T002 month=2024-11.")
    ] = None,
    out: Annotated[
        str,
        typer.Option(metavar="FILE", help="The .html page or the .xlsx workbook to write."),
    ] = "report.html",
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace FILE if it exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a page that traces each charge of a run to its source rows."""
    values = named_values(key, 'hour="2024-11-03 01:00 EST"')
    opened = tariff.open_run(run)
    record: dict[str, object]
    if out.lower().endswith(".xlsx"):
        record = {"path": str(tariff.workbook(opened, rule, values, out=out, overwrite=overwrite))}
        lines = []
    else:
        made = tariff.report(opened, rule, values, out=out, overwrite=overwrite)
        record = asdict(made) | {"path": str(made.path), "whole": made.whole}
        lines = [
            f"{counted(made.values - made.unopened, 'value')} with their working",
            f"Digest {made.digest}",
        ]
        if not made.whole:
            unlisted = f", and {counted(made.unlisted, 'row')} of results" if made.unlisted else ""
            warn(
                f"warning: too large to embed whole: the page leaves out the working of "
                f"{counted(made.unopened, 'value')}{unlisted}. It gives the command for each."
            )
    if found := caution(opened.record):
        warn(f"warning: {found}")
    if as_json:
        print_json(record | {"proposal": opened.record["proposal"]})
        return
    if opened.record["proposal"]:
        say(PROPOSAL)
    say(*lines, f"Written to {out}")
