"""`tariff reconcile`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, OverwriteFile, Read, RunFolder, named_values, read_settings
from tariff.cli.terminal import print_json, say, table, warn
from tariff_engine.support.phrases import counted

if TYPE_CHECKING:
    from tariff.audit.reconciliation.outcome import Outcome


def reconcile(
    run: RunFolder,
    rule: Annotated[str, typer.Argument(metavar="RULE", help="Any rule with a unit, not only an output.")],
    statement: Annotated[
        str, typer.Argument(metavar="STATEMENT", help="A table of the rule's indices and `value`.")
    ],
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="NAME=HEADING", help="Where an index or `value` is. Repeatable."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")] = None,
    read: Read = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="INDEX=VALUE", help="Compare only these lines; needs no column. Repeatable."),
    ] = None,
    flip_sign: Annotated[
        bool, typer.Option("--flip-sign", help="The statement shows a charge as positive.")
    ] = False,
    tolerance: Annotated[
        str, typer.Option(metavar="AMOUNT", help="The largest difference to allow in a line.")
    ] = "0",
    top: Annotated[int, typer.Option(min=0, metavar="N", help="Findings to show.")] = 20,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write every line, as .csv or .xlsx.")
    ] = None,
    overwrite: OverwriteFile = False,
    as_json: AsJson = False,
) -> None:
    """Compare a statement with what a run computes, line by line."""
    outcome = tariff.reconcile(
        run,
        rule,
        statement,
        columns=named_values(columns, '--column value="Amount due"'),
        sheet=sheet,
        read=read_settings(read),
        only=named_values(only, "--only month=2024-11"),
        flip_sign=flip_sign,
        tolerance=tolerance,
        out=out,
        overwrite=overwrite,
    )
    warn(*(f"warning: {warning}" for warning in outcome.warnings))
    if as_json:
        print_json(outcome.record)
    else:
        say(*_report(outcome, top), *([f"Written to {out}"] if out else []))
    if outcome.differs:
        raise typer.Exit(FINDING)


def _report(outcome: Outcome, top: int) -> Iterator[str]:
    from tariff.audit.reconciliation.exports import TOTALS, facts

    yield from table(list(facts(outcome)), indent="")
    if outcome.findings:
        yield f"\n{counted(outcome.findings, 'finding')}, largest first; a difference is statement less run"
        yield from _findings(outcome, min(top, outcome.findings))
    if outcome.findings > top:
        yield f"  {outcome.findings - top:,} more not shown; --top or --out gives them"
    totals = [
        [TOTALS[name] if is_end else f"+ {TOTALS[name]}", f"{count:,}", outcome.shown(amount)]
        for name, (count, amount) in outcome.bridge.items()
        if (is_end := name in ("run", "statement")) or count
    ]
    yield ""
    yield from table([["Totals", "lines", "amount"], *totals], right=(1, 2), indent="")
    yield ""
    yield from outcome.remarks()
    yield f"The statement {'differs from' if outcome.differs else 'agrees with'} the run."


def _findings(outcome: Outcome, count: int) -> Iterator[str]:
    lines, width = list(outcome.each_line(count)), len(outcome.rule.indices)
    rows = [["", *(index.label for index in outcome.rule.indices), "statement", "run", "difference", "line"]]
    for line in lines:
        sides = ["absent" if side is None else outcome.shown(side) for side in (line.statement, line.run)]
        difference = ("+" if line.difference > 0 else "") + outcome.shown(line.difference)
        rows.append([line.status, *line.shown, *sides, difference, str(line.line or "")])
    heading, *aligned = table(rows, right=range(width + 1, width + 5))
    yield from [heading] if lines else ()
    for line, text in zip(lines, aligned, strict=True):
        yield text
        yield from (f"      {more}" for more in (" ".join(line.note.split()), line.explain) if more)
