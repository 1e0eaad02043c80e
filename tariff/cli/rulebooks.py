"""`tariff list`, `show`, `new`, `init` and `check`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

import tariff
from tariff.cli.options import AsJson, OverwriteFile, Read, Rulebook, read_settings
from tariff.cli.terminal import print_json, say, table, warn
from tariff.documents.input_notes import column_notes, completeness_notes
from tariff.runs.roles import HEADINGS
from tariff_engine.support.phrases import counted, indexed, status_text
from tariff_engine.support.shell import command_line

Row = Mapping[str, Any]
_SECTIONS = {
    "Rules (* an output)": ("rule", "set"),
    "Functions": ("function",),
    "Parameters": ("parameter",),
    "Reference tables": ("table",),
    "Conditions": ("invariant", "require", "check", "precondition"),
}


def list_rulebooks(as_json: AsJson = False) -> None:
    """List the shipped rulebooks."""
    record = tariff.list_rulebooks().record
    if as_json:
        print_json(record)
    else:
        say(*table([(row["name"], row["title"]) for row in record["rulebooks"]], indent=""))


def show(
    rulebook: Rulebook,
    rule: Annotated[str | None, typer.Argument(metavar="[RULE]", help="One rule to show in full.")] = None,
    version: Annotated[str | None, typer.Option(metavar="ID", help="By default, the last one.")] = None,
    html: Annotated[str | None, typer.Option(metavar="FILE", help="Write it as one web page.")] = None,
    overwrite: OverwriteFile = False,
    as_json: AsJson = False,
) -> None:
    """Show a rulebook's versions, rules and inputs."""
    record = tariff.show(rulebook, rule, version=version, html=html, overwrite=overwrite).record
    if as_json:
        print_json(record)
        return
    if html is not None:
        say(f"Written to {html}")
        return
    say(*(_overview(record) if rule is None else _rule(record["rules"][0], record)))
    for entry in record["inputs"]:
        say("", *_input(entry))


def new(
    folder: Annotated[str, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILES]...", help="CSV or xlsx files to draft inputs from.")
    ] = None,
    read: Read = None,
    as_json: AsJson = False,
) -> None:
    """Start a small rulebook, or draft one from your files."""
    from tariff.authoring.copies import first_step

    made = tariff.new(folder, *files or (), read=read_settings(read))
    step = ["tariff", *first_step(made, files or ()), *(f"--read={each}" for each in read or ())]
    if as_json:
        print_json({"folder": str(made), "next": step})
        return
    if files:
        say(f"Drafted {made}. Read each line marked `guess` in {made / 'rulebook.yaml'}.")
    else:
        say(f"Started {made}. Its rules, worked example and data are made up.")
    say("Next:", "", f"  {command_line(*step)}")


def init(
    rulebook: Rulebook,
    folder: Annotated[str, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    as_json: AsJson = False,
) -> None:
    """Copy a rulebook to edit, with examples and sample data."""
    from tariff.authoring.copies import first_step

    made = tariff.init(rulebook, folder)
    step = ["tariff", *first_step(made)]
    if as_json:
        print_json({"folder": str(made), "next": step})
        return
    say(f"Copied {rulebook} to {made}.")
    if (made / "data").is_dir() and not Path(rulebook).is_dir():
        say(f"The data in {made / 'data'} is a made-up sample.")
    say("Next:", "", f"  {command_line(*step)}")


def _overview(record: Row) -> Iterator[str]:
    yield f"{record['rulebook']}: {record['title']}"
    yield from textwrap.wrap(record["about"], 100)
    if any(row["role"] or row["title"] for row in record["outputs"]):
        for role, rows in groupby(record["outputs"], lambda row: row["role"]):
            yield from ("", f"{HEADINGS[role]} outputs", *table([_output_cells(row) for row in rows]))
    yield from ("", "Versions")
    yield from table([(row["rulebook"], row["id"], _standing(row)) for row in record["versions"]])
    if len(record["versions"]) > len({row["rulebook"] for row in record["versions"]}):
        yield f"What follows is version {record['version']}."
    for heading, kinds in _SECTIONS.items():
        rules = [rule for rule in record["rules"] if rule["kind"] in kinds]
        if rules:
            yield from ("", heading, *table([_rule_cells(rule) for rule in rules]))


def _output_cells(output: Row) -> tuple[str, str, str]:
    return (
        output["name"],
        output["type"] + (f" by {output['party']}" if output["party"] else ""),
        output["title"],
    )


def _standing(version: Row) -> str:
    facts = {"docket": "docket", "filed": "filed", "effective_from": "from", "effective_to": "to"}
    status = status_text(version, "PROPOSAL")
    return ", ".join([status, *(f"{label} {version[key]}" for key, label in facts.items() if version[key])])


def _rule_cells(rule: Row) -> tuple[str, str, str]:
    name = indexed(rule["name"], rule["indices"])
    kind = rule["type"] if rule["kind"] in ("rule", "parameter") else rule["kind"]
    if rule["kind"] == "function":
        name, kind = f"{rule['name']}({', '.join(rule['indices'])})", rule["type"]
    if rule["kind"] == "parameter":
        kind += f" = {rule['formula']}"
    return (
        name + (" *" if rule["output"] else ""),
        kind,
        textwrap.shorten(rule["about"], 90, placeholder="..."),
    )


def _rule(rule: Row, record: Row) -> Iterator[str]:
    source = (rule["rulebook"], rule["version"])
    standing = [_standing(row) for row in record["versions"] if (row["rulebook"], row["id"]) == source]
    yield ", ".join([f"{rule['file']}:{rule['line']}", f"version {rule['version']}", *standing])
    for output in record["outputs"]:
        if output["role"]:
            yield ": ".join(filter(None, (f"{HEADINGS[output['role']]} output", output["title"])))
    yield ""
    if rule["about"] and not rule["text"].startswith("##"):
        yield from (f"## {line}" for line in rule["about"].split("\n"))
    yield rule["text"].rstrip()


def _input(entry: Row) -> Iterator[str]:
    optional = " (optional)" if entry["optional"] else ""
    files = f"{entry['name']}.csv" + (f", or files as posted ({entry['reader']})" if entry["reader"] else "")
    yield f"Input {entry['name']}{optional}: {files}"
    yield from textwrap.wrap(entry["about"], 100, initial_indent="  ", subsequent_indent="  ")
    for label, note in completeness_notes(entry):
        yield from textwrap.wrap(f"{label}: {note}", 100, initial_indent="  ", subsequent_indent="    ")
    rows = [(column["name"], column["type"], column_notes(column, entry)) for column in entry["columns"]]
    yield from table(rows, indent="    ")
    for title, lines in entry["layouts"].items():
        yield f"  Layout {title}:"
        for line in lines:
            yield from textwrap.wrap(line, 100, initial_indent="    ", subsequent_indent="      ")


def check(rulebook: Rulebook, as_json: AsJson = False) -> None:
    """Check syntax, names, indices, units, cycles and versions."""
    checked = tariff.check(rulebook)
    if as_json:
        print_json(asdict(checked) | {"errors": []})
    else:
        scope = f"{counted(len(checked.versions), 'version')} and {counted(len(checked.imports), 'import')}"
        warn(*(f"warning: {warning}" for warning in checked.warnings))
        say(f"{checked.rulebook}: no errors in {scope}")
