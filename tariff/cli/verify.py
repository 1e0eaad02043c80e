"""`tariff verify`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, RunFolder
from tariff.cli.terminal import print_json, say, table
from tariff_engine.support.phrases import PROPOSAL, counted

_MOST_FOR_A_FILE = 10
_LONGEST_VALUE = 300


def verify(
    run: RunFolder,
    digest: Annotated[
        str | None, typer.Option(metavar="D", help="The digest that you kept, which the run must have.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check a run's hashes, replay it, and name what differs."""
    record = tariff.verify(run, digest=digest).record
    if as_json:
        print_json(record)
    else:
        say(*_heading(record), *_body(record), "", *_verdict(record))
    if not record["passed"]:
        raise typer.Exit(FINDING)


def _heading(record: Mapping[str, Any]) -> Iterator[str]:
    if record["proposal"]:
        yield PROPOSAL
    failed = {difference["check"] for difference in record["differences"]}
    rows = [
        (
            "Hashes",
            "DIFFER" if "hashes" in failed else f"{counted(record['files'], 'file')}, all as recorded",
        ),
        ("Replay", "DIFFERS" if "replay" in failed else "the same tables, results and record"),
        ("Release", f"made by {record['made_by']}, replayed by {record['replayed_by']}"),
        *(("Rules", f"{book['name']}: {_standing(book)}") for book in reversed(record["rulebooks"])),
    ]
    yield from table(rows, indent="")


def _standing(book: Mapping[str, Any]) -> str:
    if book["same_as_shipped"] is None:
        return "no shipped rulebook has this name"
    if book["same_as_shipped"]:
        return "the same as the installed rulebook"
    return f"NOT the installed rulebook, in {', '.join(book['differing_files'])}"


def _body(record: Mapping[str, Any]) -> Iterator[str]:
    yield from _by_file(record["differences"])
    if record["notes"]:
        yield from ("", "Another release made this run, so these may differ and are no failure:")
        yield from _by_file(record["notes"])


def _by_file(differences: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    files: dict[str, list[Mapping[str, Any]]] = {}
    for difference in differences:
        files.setdefault(difference["file"] or "The run", []).append(difference)
    for file, entries in files.items():
        yield from ("", _one_line(file))
        for entry in entries[:_MOST_FOR_A_FILE]:
            yield "  " + _one_line(" ".join(filter(None, (entry["at"], entry["cause"]))))
            for side in ("stored", "replayed"):
                if (value := entry[side]) is not None:
                    cut = "..." if len(value) > _LONGEST_VALUE else ""
                    yield f"    {side:8}  {_one_line(value[:_LONGEST_VALUE])}{cut}"
        if len(entries) > _MOST_FOR_A_FILE:
            yield f"  and more; --json lists {len(entries):,}"


def _one_line(text: str) -> str:
    """So that text from the folder cannot pass for a line of the verdict."""
    return text.replace("\n", "\\n")


def _verdict(record: Mapping[str, Any]) -> Iterator[str]:
    yield f"Digest {record['digest']}"
    if not record["passed"]:
        yield f"NOT VERIFIED: {counted(record['count'], 'difference')}."
    elif record["digest_matches"]:
        yield "Verified, and the digest is the one that you gave."
    else:
        yield "Verified: the results follow from the rules and inputs in this folder."
        yield "To show that those are the original ones, give --digest with the digest kept from the run."
