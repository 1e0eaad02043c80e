"""`tariff run`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any

import typer

import tariff
from tariff.cli.options import (
    FINDING,
    AsJson,
    FromDay,
    KnownOn,
    Read,
    Rulebook,
    Settings,
    ToDay,
    named_values,
    read_settings,
)
from tariff.cli.terminal import indented, print_json, say, table, warn
from tariff_engine.wording import PROPOSAL, counted

_MOST_FINDINGS = 20


def run(
    rulebook: Rulebook,
    out: Annotated[str, typer.Option(metavar="RUN", help="The run folder to write.")],
    data: Annotated[
        list[str] | None, typer.Argument(metavar="DATA...", help="Files, folders and zips, in any order.")
    ] = None,
    from_day: FromDay = None,
    to_day: ToDay = None,
    known_on: KnownOn = None,
    version: Annotated[
        str | None, typer.Option(metavar="ID", help="Settle every day under one version, such as a proposal.")
    ] = None,
    settings: Settings = None,
    read: Read = None,
    outputs: Annotated[
        list[str] | None, typer.Option("--output", metavar="RULE", help="Also write this rule. Repeatable.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace an earlier run in RUN.")] = False,
    as_json: AsJson = False,
) -> None:
    """Settle data under a rulebook, and write a run folder."""
    from tariff.runs.digest import digest
    from tariff.unused import unused_lines

    settled = tariff.run(
        rulebook,
        *(data or ()),
        out=out,
        from_day=from_day,
        to_day=to_day,
        known_on=known_on,
        version=version,
        settings=named_values(settings, "--set share=20%"),
        read=read_settings(read),
        extra_outputs=outputs or (),
        overwrite=overwrite,
    )
    record = settled.record
    warn(*(f"warning: {line}" for line in unused_lines(record["unused"])))
    warn(*(f"warning: {warning}" for warning in record["warnings"]))
    if as_json:
        print_json(record)
    else:
        say(*_heading(record), "", *_outputs(record), *_findings(record), "", f"Written to {out}")
        say(f"Digest {digest(settled)}")
    if record["findings"]:
        raise typer.Exit(FINDING)


def _heading(record: Mapping[str, Any]) -> Iterator[str]:
    yield f"{record['rulebook']}: {record['title']}"
    if record["proposal"]:
        yield PROPOSAL
    period = record["period"]
    rows = [("Period", _days(period) if period else "none: the data has no dates")]
    if record["known_on"]:
        rows.append(("Known on", record["known_on"]))
    for version in record["versions"]:
        facts = [version["status"], *([f"docket {version['docket']}"] if version["docket"] else [])]
        days = "" if version["days"] in ([], [period]) else ", " + ", ".join(map(_days, version["days"]))
        rows.append(("Version", f"{version['rulebook']} {version['id']} ({', '.join(facts)}){days}"))
    rows += [("Set", f"{name} = {value}") for name, value in record["settings"].items()]
    rows += [("Read", f"{name} = {value}") for name, value in record.get("read", {}).items()]
    if record["assumptions"]:
        rows.append(("Assumptions", f"{len(record['assumptions'])}, listed in run.json"))
    yield from table(rows, indent="")


def _days(days: Mapping[str, str]) -> str:
    return f"{days['from']} to {days['to']}"


def _outputs(record: Mapping[str, Any]) -> Iterator[str]:
    rows = [(output["file"], f"{output['rows']:,}", _total(output)) for output in record["outputs"].values()]
    if rows:
        yield from table([("Output", "Rows", "Total"), *rows], right=(1, 2), indent="")
    for name, needs in record["skipped"].items():
        yield f"Skipped {name}: it needs {', '.join(needs)}"
    if record["not_given"]:
        yield f"Optional inputs not given: {', '.join(record['not_given'])}"


def _total(output: Mapping[str, Any]) -> str:
    if output["total"] is None:
        return ""
    return f"{Decimal(output['total']):,f}{'...' if output['exact_total'] else ''} {output['unit']}"


def _findings(record: Mapping[str, Any]) -> Iterator[str]:
    findings, checked = record["findings"], record["checked"]
    broken = sum(record["broken"].values())
    for name, needs in record["unchecked"].items():
        yield f"Not checked {name}: it needs {', '.join(needs)}"
    if checked:
        yield ""
        cases = counted(sum(checked.values()), "row")
        yield f"Checked {counted(len(checked), 'condition')} on {cases}: {counted(broken, 'finding')}"
    yield from (indented(finding["text"]) for finding in findings[:_MOST_FINDINGS])
    if broken > _MOST_FINDINGS:
        yield f"  and {broken - _MOST_FINDINGS:,} more; run.json lists {len(findings):,}"
