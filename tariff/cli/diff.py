"""`tariff diff`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import tariff
from tariff.cli.options import FINDING, AsJson, FromDay, KnownOn, Read, ToDay, named_values, read_settings
from tariff.cli.terminal import indented, print_json, say, table, warn
from tariff.runs.roles import HEADINGS
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, TariffError, listing, suggest

if TYPE_CHECKING:
    from tariff.audit.comparison.impact import Impact
    from tariff.audit.comparison.outcome import Diff

_FORMS = (
    "tariff diff RULEBOOK OLD NEW [DATA...]",
    "tariff diff OLD_RULEBOOK NEW_RULEBOOK [DATA...]",
    "tariff diff RULEBOOK DATA... --set NAME=VALUE",
    "tariff diff RUN1 RUN2",
)


def diff(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="OLD NEW [DATA...]",
            help="A rulebook and two of its versions, two rulebooks, or two run folders; then any data.",
        ),
    ],
    from_day: FromDay = None,
    to_day: ToDay = None,
    known_on: KnownOn = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter on the new side. Repeatable."),
    ] = None,
    read: Read = None,
    every_day: Annotated[
        bool, typer.Option("--every-day", help="Hold each side at its version, whatever its effective dates.")
    ] = False,
    outputs: Annotated[
        list[str] | None, typer.Option("--output", metavar="RULE", help="Also compare this rule. Repeatable.")
    ] = None,
    accept_gaps: Annotated[
        list[str] | None,
        typer.Option("--accept-gap", metavar="NAME", help="Accept a gap that a finding names. Repeatable."),
    ] = None,
    top: Annotated[int, typer.Option(min=0, metavar="N", help="Rows to show for each output.")] = 10,
    out: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Write a .docx memo, or an .xlsx, .html or .csv file. Repeatable."),
    ] = None,
    csv: Annotated[str | None, typer.Option(metavar="FILE", help="Write every row of the impact.")] = None,
    html: Annotated[str | None, typer.Option(metavar="FILE", help="Write it all as one web page.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace an earlier FILE.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show what a filing changed and, with data, who gains and loses."""
    old, new, versions, data = _read_form(words, bool(settings))
    outcome = tariff.diff(
        old,
        new,
        *data,
        versions=versions,
        from_day=from_day,
        to_day=to_day,
        known_on=known_on,
        settings=named_values(settings, "--set share=20%"),
        read=read_settings(read),
        every_day=every_day,
        extra_outputs=outputs or (),
        out=out,
        csv=csv,
        html=html,
        overwrite=overwrite,
        accept_gaps=accept_gaps or (),
    )
    warn(*(f"warning: {warning}" for warning in outcome.warnings))
    if as_json:
        print_json(outcome.record)
    else:
        say(
            *table([("Old", outcome.names[0]), ("New", outcome.names[1])], indent=""),
            *_billed(outcome),
            *_rules(outcome),
            *_results(outcome, top),
            "",
            *(f"Caution: {caution}" for caution in outcome.cautions),
            outcome.verdict,
            *(f"Written to {file}" for file in (*(out or ()), csv, html) if file),
        )
    if outcome.differs:
        raise typer.Exit(FINDING)


def _read_form(
    words: Sequence[str], has_settings: bool
) -> tuple[str, str, tuple[str, str] | None, Sequence[str]]:
    """A version's id is never taken for a path, which can always be written with `./`."""
    from tariff.audit.comparison.differences import is_run
    from tariff.storage.library import open_book, shipped
    from tariff_engine.rulebooks.loader import MANIFEST
    from tariff_engine.rulebooks.timeline import find_version

    first, *rest = words
    if is_run(first):
        if not rest:
            raise TariffError(
                Problem(f"`{first}` is a run, with nothing to compare it to", "Add a second run.")
            )
        return first, rest[0], None, rest[1:]
    book = open_book(first)
    ids = [version.id for version in book.manifest.versions]
    if rest and rest[0] in ids:
        if len(rest) == 1 or (rest[1] not in ids and Path(rest[1]).exists()):
            remedy = f"Give the old and the new, from {listing(ids)}. For a folder, write `./{rest[0]}`."
            raise TariffError(Problem(f"`{rest[0]}` is one version, and two are needed", remedy))
        return first, first, (rest[0], find_version(book, rest[1]).id), rest[2:]
    if rest and is_run(rest[0]):
        cause = f"`{first}` is a rulebook and `{rest[0]}` is a run"
        raise TariffError(Problem(cause, "Compare two rulebooks, or two runs.", notes=_FORMS))
    if rest and (rest[0] in shipped() or (Path(rest[0]) / MANIFEST).is_file()):
        return first, rest[0], None, rest[1:]
    if rest and not Path(rest[0]).exists():
        cause = f"`{rest[0]}` is not a version of {book.name}, a rulebook or a file"
        remedy = f"{suggest(rest[0], [*ids, *shipped()])} Its versions are {listing(ids)}.".strip()
        raise TariffError(Problem(cause, remedy))
    if not has_settings:
        remedy = f"Add two versions (it has {listing(ids)}), a second rulebook, or --set."
        raise TariffError(Problem(f"there is nothing to compare {book.name} with", remedy, notes=_FORMS))
    return first, first, None, rest


def _billed(outcome: Diff) -> Iterator[str]:
    rows = [
        [f"{each.title or each.name} ({each.unit})", *each.cells(each.total), _movers(each)]
        for each in outcome.billed
        if each.total
    ]
    if rows:
        yield ""
        yield from table([["Billed", "old", "new", "difference", ""], *rows], right=(1, 2, 3), indent="")
        yield from (f"Caution: {caution}" for caution in outcome.cautions)


def _movers(impact: Impact) -> str:
    counts = impact.gainers_and_losers
    if not (impact.changed and impact.indices and counts):
        return ""
    return f"{counted(counts[0], 'gainer')}, {counted(counts[1], 'loser')}"


def _rules(outcome: Diff) -> Iterator[str]:
    from tariff_engine.analysis.comparison.text import render

    for fact in outcome.redline.facts:
        yield f"\n{fact.what}"
        yield from (indented(text, f"  {sign} ") for sign, text in (("-", fact.old), ("+", fact.new)) if text)
    for heading, changes in outcome.redline.sections.items():
        yield f"\n{heading}:\n" if heading else ""
        yield render(changes, False).rstrip()


def _results(outcome: Diff, top: int) -> Iterator[str]:
    if not outcome.runs:
        return
    period = outcome.period
    days = " from {from} to {to}".format_map(period) if period else ""
    yield f"\nImpact{days}" + (
        ", with each side held at its version on every day" if outcome.every_day else ""
    )
    yield from outcome.notes
    has_roles = any(impact.role for impact in outcome.impacts)
    for role, impacts in groupby(outcome.impacts, lambda impact: impact.role):
        if has_roles:
            yield f"\n{HEADINGS[role]} outputs"
        for impact in impacts:
            yield ""
            yield from _impact(impact, top)
    for change, side in (("appears", "new"), ("vanishes", "old")):
        found = [finding["text"] for finding in outcome.changed_findings if finding["change"] == change]
        if found:
            yield f"\n{counted(len(found), 'finding')} only on the {side} side"
            yield from map(indented, found[:top])
            if len(found) > top:
                yield f"  and {len(found) - top:,} more; --top or --json shows them"
    if standing := outcome.standing_findings:
        yield "\nFindings that are not listed as changed"
        yield from (indented(finding["text"].partition("\n")[0]) for finding in standing[:top])
        if len(standing) > top:
            yield f"  and {len(standing) - top:,} more; --top shows them, and `tariff run` gives each in full"


def _impact(impact: Impact, top: int) -> Iterator[str]:
    changed, width = impact.changed, len(impact.indices)
    line = impact.name + (f" ({impact.unit})" if impact.unit else "")
    line += f": {len(changed):,} of {counted(impact.size, 'row')} changed"
    if movers := _movers(impact):
        line += f"; {movers}"
    if impact.title:
        yield impact.title
    yield line
    if impact.party and len(parties := impact.by_party) not in (0, len(changed)):
        rows = [[f"by {impact.party}", "old", "new", "difference"]]
        yield from table(rows + [[*row.key, *impact.cells(row)] for row in parties[:top]], right=(1, 2, 3))
        yield f"  {len(parties) - top:,} more not shown; --top gives them\n" if len(parties) > top else ""
    if changed:
        rows = [[*impact.indices, "old", "new", "difference" if impact.kind == "number" else ""]]
        rows += [[*row.key, *impact.cells(row)] for row in changed[:top]]
        if impact.total and width:
            rows.append(["Total", *[""] * (width - 1), *impact.cells(impact.total)])
        yield from table(rows, right=range(width, width + 3) if impact.kind == "number" else ())
    if len(changed) > top:
        yield f"  {len(changed) - top:,} more not shown; --top or --csv gives them"
