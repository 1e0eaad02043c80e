"""`tariff solve`: a command for each solver."""

from __future__ import annotations

from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Annotated, Any

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, Read, read_settings
from tariff.cli.terminal import print_json, say, table, warn
from tariff_engine.support.phrases import counted

if TYPE_CHECKING:
    from tariff.solvers.tables import Solution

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
StudyData = Annotated[list[str], typer.Argument(metavar="DATA...", help="Files, folders and zips.")]
OptionalOut = Annotated[str | None, typer.Option("--out", metavar="DIR", help="Also write the overloads.")]
Branches = Annotated[
    list[str] | None,
    typer.Option("--branch", metavar="BRANCH", help="Only this branch, not all of them. Repeatable."),
]
ModelOut = Annotated[
    list[str] | None, typer.Option(metavar="BRANCH", help="Model this branch as out. Repeatable.")
]
From = Annotated[str | None, typer.Option("--from", metavar="DAY", help="First day of the term to be sold.")]
To = Annotated[str | None, typer.Option("--to", metavar="DAY", help="Last day of the term to be sold.")]
LoopFlow = Annotated[
    str | None, typer.Option("--rulebook", metavar="RULEBOOK", help="Your own copy of nyiso/loop-flow.")
]


def _percent(about: str) -> object:
    return Annotated[float | None, typer.Option(metavar="N", help=about)]


def _add(name: str, about: str, data: object = SolverData, out: object = Out, **options: object) -> None:
    """Add a solver's command. `options` are its own, by the names that `tariff.solve` takes."""

    def command(**given: Any) -> None:
        data, read, as_json = given.pop("data"), read_settings(given.pop("read")), given.pop("as_json")
        chosen = {option: value for option, value in given.items() if value is not None}
        _report(name, tariff.solve(name, *data, read=read, **chosen), given["out"], as_json)

    defaults: dict[object, object] = {Overwrite: False, AsJson: False, SkipIslanding: False}
    defaults |= dict.fromkeys((data, Out), Parameter.empty)
    types = {"data": data, "out": out, **options, "read": Read, "overwrite": Overwrite, "as_json": AsJson}
    parameters = [
        Parameter(each, Parameter.KEYWORD_ONLY, default=defaults.get(of), annotation=of)
        for each, of in types.items()
    ]
    command.__doc__, command.__signature__ = about, Signature(parameters)  # type: ignore[attr-defined]
    app.command(name)(command)


def _report(name: str, solution: Solution, out: str | None, as_json: bool) -> None:
    """Print what a solver found, and exit 1 on a finding."""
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


_add(
    "shift-factors",
    "Each bus's effect on each branch, before and after contingencies.",
    branches=Branches,
    without=Without,
)
_add(
    "flows",
    "The flows of a set of TCCs, and what each outage or return does to them.",
    on=On,
    without=Without,
    binding_percent=_percent(
        "A return relieves constraints loaded to this much of their limit; 99 by default."
    ),
    skip_islanding=SkipIslanding,
)
_add(
    "feasibility",
    "Test whether a set of TCCs is simultaneously feasible; exit 1 if not.",
    out=OptionalOut,
    on=On,
    without=Without,
)
_add(
    "dispatch", "Clear the day-ahead market: schedules, LMPs and shadow prices.", skip_islanding=SkipIslanding
)
_add("auction", 'Clear TCC auctions and their "but for" twins.')
_add(
    "holdback",
    "Compare ways to hold back capability, by revenue and shortfall.",
    withhold_percent=_percent("Share of the free capability not to sell; 10 by default."),
    derate_percent=_percent("Share to take off every rating; 10 by default."),
    model_out=ModelOut,
)
_add("etcnl", "Reduce ETCNL until it is simultaneously feasible.", from_day=From, to_day=To)
_add("rcrr", "Find the RCRRs that fit beside existing rights and reduced ETCNL.", from_day=From, to_day=To)
_add(
    "price-response",
    "Estimate how prices at interfaces respond to interchange.",
    StudyData,
    rulebook=LoopFlow,
)
_add(
    "exchanges",
    "Find the exchanges over interfaces that lower production cost.",
    StudyData,
    rulebook=LoopFlow,
)
