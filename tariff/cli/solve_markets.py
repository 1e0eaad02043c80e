"""The markets of `tariff solve`."""

from __future__ import annotations

from typing import Annotated

import typer

from tariff.cli.options import AsJson, Read
from tariff.cli.solve import Out, Overwrite, SkipIslanding, SolverData, solve_and_report

app = typer.Typer(rich_markup_mode=None)

From = Annotated[str | None, typer.Option("--from", metavar="DAY", help="First day of the term to be sold.")]
To = Annotated[str | None, typer.Option("--to", metavar="DAY", help="Last day of the term to be sold.")]


@app.command("dispatch")
def dispatch(
    data: SolverData,
    out: Out,
    skip_islanding: SkipIslanding = False,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Clear the day-ahead market: schedules, LMPs and shadow prices."""
    solve_and_report("dispatch", data, out, read, overwrite, as_json, skip_islanding=skip_islanding)


@app.command("auction")
def auction(
    data: SolverData, out: Out, read: Read = None, overwrite: Overwrite = False, as_json: AsJson = False
) -> None:
    """Clear TCC auctions and their "but for" twins."""
    solve_and_report("auction", data, out, read, overwrite, as_json)


@app.command("holdback")
def holdback(
    data: SolverData,
    out: Out,
    withhold_percent: Annotated[
        float | None,
        typer.Option(metavar="N", help="Share of the free capability not to sell; 10 by default."),
    ] = None,
    derate_percent: Annotated[
        float | None, typer.Option(metavar="N", help="Share to take off every rating; 10 by default.")
    ] = None,
    model_out: Annotated[
        list[str] | None, typer.Option(metavar="BRANCH", help="Model this branch as out. Repeatable.")
    ] = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Compare ways to hold back capability, by revenue and shortfall."""
    options = {"withhold_percent": withhold_percent, "derate_percent": derate_percent, "model_out": model_out}
    solve_and_report("holdback", data, out, read, overwrite, as_json, **options)


@app.command("etcnl")
def etcnl(
    data: SolverData,
    out: Out,
    from_day: From = None,
    to_day: To = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Reduce ETCNL until it is simultaneously feasible."""
    solve_and_report("etcnl", data, out, read, overwrite, as_json, from_day=from_day, to_day=to_day)


@app.command("rcrr")
def rcrr(
    data: SolverData,
    out: Out,
    from_day: From = None,
    to_day: To = None,
    read: Read = None,
    overwrite: Overwrite = False,
    as_json: AsJson = False,
) -> None:
    """Find the RCRRs that fit beside existing rights and reduced ETCNL."""
    solve_and_report("rcrr", data, out, read, overwrite, as_json, from_day=from_day, to_day=to_day)
