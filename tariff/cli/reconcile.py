"""`tariff reconcile`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, OverwriteFile, Read, RunFolder, named_values, read_settings
from tariff.cli.terminal import print_json, say, table, warn
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, TariffError

if TYPE_CHECKING:
    from tariff.audit.reconciliation.bill import BillReconciliation
    from tariff.audit.reconciliation.comparison import Reconciliation
    from tariff.audit.reconciliation.outcome import Outcome

_OF_A_CHARGE = ("Rule", "Statement", "Only")


def reconcile(
    run: RunFolder,
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="[RULE] BILL",
            help="A rule, and a table of its indices and `value`; or with --map, the bill alone.",
        ),
    ],
    map: Annotated[
        str | None,
        typer.Option("--map", metavar="MAP.yaml", help="Takes the bill's codes or columns to rules."),
    ] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="NAME=HEADING", help="Where an index or `value` is. Repeatable."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")] = None,
    read: Read = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE", help="Compare only these lines, by an index or any column. Repeatable."
        ),
    ] = None,
    flip_sign: Annotated[
        bool, typer.Option("--flip-sign", help="The statement's signs are opposite to the rule's.")
    ] = False,
    tolerance: Annotated[
        str, typer.Option(metavar="AMOUNT", help="The largest difference to allow in a line.")
    ] = "0",
    top: Annotated[int, typer.Option(min=0, metavar="N", help="Findings to show.")] = 20,
    marks: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Statuses and notes for --out, as the workbench keeps them."),
    ] = None,
    out: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Write a .docx memo, or an .xlsx, .html or .csv file. Repeatable."),
    ] = None,
    overwrite: OverwriteFile = False,
    as_json: AsJson = False,
) -> None:
    """Compare a statement or a whole bill with what a run computes, line by line."""
    _require_form(names, map, bool(columns), flip_sign)
    shared: dict[str, Any] = {
        "sheet": sheet,
        "read": read_settings(read),
        "tolerance": tolerance,
        "disputes": marks,
    }
    shared |= {"only": named_values(only, "--only month=2024-11"), "out": out, "overwrite": overwrite}
    found: BillReconciliation | Reconciliation
    if map is None:
        headings = named_values(columns, '--column value="Amount due"')
        found = tariff.reconcile(run, names[0], names[1], columns=headings, flip_sign=flip_sign, **shared)
        report = _report(found, top)
    else:
        found = tariff.reconcile_bill(run, names[0], map, **shared)
        report = _bill_report(found, top)
    warn(*(f"warning: {warning}" for warning in found.warnings))
    if as_json:
        print_json(found.record)
    else:
        say(*report, "", *found.remarks(), found.verdict, *(f"Written to {each}" for each in out or ()))
    if found.differs:
        raise typer.Exit(FINDING)


def _require_form(names: list[str], map: str | None, has_columns: bool, flip_sign: bool) -> None:
    if len(names) != (2 if map is None else 1):
        cause = "a statement needs either a rule or a map, and is one file"
        remedy = "Write `tariff reconcile RUN RULE STATEMENT` or `tariff reconcile RUN BILL --map MAP.yaml`."
        raise TariffError(Problem(cause, remedy))
    if map is not None and (has_columns or flip_sign):
        remedy = "In the map, give the heading under `columns`, or `reverse_sign: true` for `value`."
        raise TariffError(Problem("--column and --flip-sign are not for use with --map", remedy))


def _bill_report(bill: BillReconciliation, top: int) -> Iterator[str]:
    from tariff.audit.reconciliation.exports import facts

    first = bill.outcomes[0]
    shared, only = [fact for fact in facts(first) if fact[0] not in _OF_A_CHARGE], first.source.only
    shared += [("Only", ", ".join(f"{name}={value}" for name, value in only.items()))] * bool(only)
    yield from table([*shared, ("Bill", bill.name), ("Map", bill.map_name)], indent="")
    rows = [["Charge", "lines", "findings", "statement", "run", "difference"]]
    for name, each in bill.charges.items():
        (count, billed), computed = each.bridge["statement"], each.bridge["run"][1]
        amounts = map(each.shown, (billed, computed, billed - computed))
        rows.append([name, f"{count:,}", f"{each.findings:,}", *amounts])
    yield ""
    yield from table(rows, right=range(1, 6), indent="")
    for name, each in bill.charges.items():
        yield from _listed(each, top, f"{name}: ")


def _report(outcome: Outcome, top: int) -> Iterator[str]:
    from tariff.audit.reconciliation.exports import TOTALS, facts

    yield from table(list(facts(outcome)), indent="")
    yield from _listed(outcome, top)
    totals = [
        [TOTALS[name] if is_end else f"+ {TOTALS[name]}", f"{count:,}", outcome.shown(amount)]
        for name, (count, amount) in outcome.bridge.items()
        if (is_end := name in ("run", "statement")) or count
    ]
    yield ""
    yield from table([["Totals", "lines", "amount"], *totals], right=(1, 2), indent="")


def _listed(outcome: Outcome, top: int, lead: str = "") -> Iterator[str]:
    if outcome.findings:
        count = counted(outcome.findings, "finding")
        yield f"\n{lead}{count}, largest first; a difference is statement less run"
        yield from _findings(outcome, min(top, outcome.findings))
    if outcome.findings > top:
        yield f"  {outcome.findings - top:,} more not shown; --top or --out gives them"


def _findings(outcome: Outcome, count: int) -> Iterator[str]:
    lines, width = list(outcome.each_line(count)), len(outcome.rule.indices)
    rows = [["", *(index.label for index in outcome.rule.indices), "statement", "run", "difference", "line"]]
    for line in lines:
        sides = ["absent" if side is None else outcome.shown(side) for side in (line.statement, line.run)]
        difference = outcome.shown(line.difference, signed=True)
        rows.append([line.status, *line.shown, *sides, difference, line.place.removeprefix("line ")])
    heading, *aligned = table(rows, right=range(width + 1, width + 5))
    yield from [heading] if lines else ()
    for line, text in zip(lines, aligned, strict=True):
        yield text
        yield from (f"      {more}" for more in (" ".join(line.note.split()), line.explain) if more)
