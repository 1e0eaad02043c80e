"""`tariff refund`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, Read, Settings, named_values, read_settings
from tariff.cli.terminal import indented, print_json, say, table, warn

if TYPE_CHECKING:
    from tariff.audit.refund.amounts import Amounts

_MOST_LINES = 60


def refund(
    old: Annotated[str, typer.Argument(metavar="OLD_RUN", help="The run that was billed.")],
    new: Annotated[str, typer.Argument(metavar="NEW_RUN", help="The same days, settled again.")],
    rates: Annotated[str, typer.Argument(metavar="RATES", help="Monthly prime rates, such as MPRIME.csv.")],
    paid_on: Annotated[str, typer.Option(metavar="DAY", help="The day on which the refunds are paid.")],
    due_dates: Annotated[
        str | None, typer.Option(metavar="FILE", help="When each bill was due: the columns month and due.")
    ] = None,
    outputs: Annotated[
        list[str] | None,
        typer.Option("--output", metavar="RULE", help="Refund this output, not the billed ones. Repeatable."),
    ] = None,
    party: Annotated[
        str | None, typer.Option(metavar="INDEX", help="The index that names who is billed.")
    ] = None,
    month: Annotated[
        str | None, typer.Option("--month", metavar="MONTH", help="When an output with no month was billed.")
    ] = None,
    settings: Settings = None,
    read: Read = None,
    rulebook: Annotated[
        str, typer.Option("--rulebook", metavar="RULEBOOK", help="Your own copy of ferc/interest.")
    ] = "ferc/interest",
    out: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH", help="A run folder, or a .docx, .xlsx or .html file. Repeatable."),
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace an earlier PATH.")] = False,
    as_json: AsJson = False,
) -> None:
    """Work out each party's refund or surcharge, with interest, from two runs."""
    from tariff.audit.refund.amounts import Amounts
    from tariff.inputs.unused_files import unused_lines
    from tariff.runs.digest import digest

    settled = tariff.refund(
        old,
        new,
        rates,
        paid_on=paid_on,
        due_dates=due_dates,
        outputs=outputs or (),
        party=party,
        month=month,
        settings=named_values(settings, "--set days_to_pay=15"),
        read=read_settings(read),
        rulebook=rulebook,
        out=out,
        overwrite=overwrite,
    )
    record, amounts = settled.record, Amounts(settled)
    warn(*(f"warning: {line}" for line in (*unused_lines(record["unused"]), *record["warnings"])))
    if as_json:
        print_json(record | {"refund": amounts.record()})
    else:
        say(*_summary(amounts), *(f"Written to {each}" for each in out or ()), f"Digest {digest(settled)}")
    if record["findings"]:
        raise typer.Exit(FINDING)


def _summary(amounts: Amounts) -> Iterator[str]:
    from tariff.audit.refund.amounts import values
    from tariff.audit.refund.memo import SIGNS
    from tariff.documents.memos.model import Money
    from tariff_engine.support.phrases import PROPOSAL, counted

    run = amounts.run
    if run.record["proposal"] or values(run, "proposed_run"):
        yield PROPOSAL
    yield from (amounts.headline, "")
    if amounts.lines:
        shown = [
            (party, month, amounts.due[month], each) for party, month, each in amounts.lines[:_MOST_LINES]
        ]
        rows = [
            [*names, *(str(Money(figure)) for figure in each.figures.values())]
            for *names, each in [*shown, ("Net", "", "", amounts.net)]
        ]
        yield from table([["Party", "Month", "Due", "Principal", "Interest", "Total"], *rows], (3, 4, 5), "")
        if more := len(amounts.lines) - len(shown):
            yield f"The net counts {counted(more, 'more row')}. --out and --json give them all."
        yield from ("", SIGNS, amounts.balance, "")
    yield "Assumed"
    yield from (indented(" ".join(each["text"].split())) for each in run.record["assumptions"])
    yield from (f"Set {name} = {value}" for name, value in run.record["settings"].items())
    yield f"\nChecked {counted(len(run.record['checked']), 'condition')}: " + counted(
        len(run.record["findings"]), "finding"
    )
    yield from (indented(finding["text"]) for finding in run.record["findings"])
    yield ""
    yield from (
        f"{side.capitalize()} run {each}" for side, each in sorted(amounts.record()["runs"].items())[::-1]
    )
