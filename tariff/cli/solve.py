"""`tariff solve`, and its network studies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, Read, read_settings
from tariff.cli.terminal import print_json, say, table, warn
from tariff_engine.support.phrases import counted

app = typer.Typer(
    help="Work out power flows, market prices and fitted estimates, as tables that rules can settle.",
    rich_markup_mode=None,
)

SolverData = Annotated[
    list[str], typer.Argument(metavar="DATA...", help="Files, folders and zips, or a MATPOWER case.")
]
Out = Annotated[str, typer.Option("--out", metavar="DIR", help="The folder to write the tables in.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace a solver's earlier tables in DIR.")]
Without = Annotated[
    list[str] | None, typer.Option("--without", metavar="BRANCH", help="Take this branch out. Repeatable.")
]
SkipIslanding = Annotated[
    bool, typer.Option("--skip-islanding", help="Skip a contingency where an outage makes it cut buses off.")
]
On = Annotated[str | None, typer.Option("--on", metavar="DAY", help="Use the contracts valid on this day.")]


def solve_and_report(
    name: str,
    data: Sequence[str],
    out: str | None,
    read: Sequence[str] | None,
    overwrite: bool,
    as_json: bool,
    **options: object,
) -> None:
    """Run a solver with the options that are not None, print what it found, and exit 1 on a finding."""
    given = {option: value for option, value in options.items() if value is not None}
    solution = tariff.solve(name, *data, out=out, overwrite=overwrite, read=read_settings(read), **given)
    warn(*(f"warning: {warning}" for warning in solution.warnings))
    rows = {title: len(frame) for title, frame in solution.tables.items()}
    if as_json:
        said = {"summary": list(solution.summary), "warnings": list(solution.warnings)}
        print_json({"solver": name, "passed": solution.passed, "out": out, "rows": rows, **said})
    else:
        say(*solution.summary)
        if out is not None:
            files = [(f"{title}.csv", counted(count, "row")) for title, count in rows.items()]
            say(f"Written to {out}:", *table(files, right=[1]))
    if not solution.passed:
        raise typer.Exit(FINDING)


@app.command("shift-factors")
def shift_factors(
    data: SolverData,
    out: Out,
    branch: Annotated[
        list[str] | None,
        typer.Option("--branch", metavar="BRANCH", help="Only this branch, not all of them. Repeatable."),
    ] = None,
    without: Without = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Each bus's effect on each branch, before and after contingencies."""
    solve_and_report("shift-factors", data, out, read, overwrite, as_json, branches=branch, without=without)


@app.command("flows")
def flows(
    data: SolverData,
    out: Out,
    on: On = None,
    without: Without = None,
    binding_percent: Annotated[
        float | None,
        typer.Option(
            metavar="N",
            help="A return relieves constraints loaded to this much of their limit; 99 by default.",
        ),
    ] = None,
    skip_islanding: SkipIslanding = False,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """The flows of a set of TCCs, and what each outage or return does to them."""
    options = {
        "on": on,
        "without": without,
        "binding_percent": binding_percent,
        "skip_islanding": skip_islanding,
    }
    solve_and_report("flows", data, out, read, overwrite, as_json, **options)


@app.command("feasibility")
def feasibility(
    data: SolverData,
    out: Annotated[str | None, typer.Option("--out", metavar="DIR", help="Also write the overloads.")] = None,
    on: On = None,
    without: Without = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Test whether a set of TCCs is simultaneously feasible; exit 1 if not."""
    solve_and_report("feasibility", data, out, read, overwrite, as_json, on=on, without=without)
