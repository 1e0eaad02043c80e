"""`tariff prove`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Annotated

import typer

import tariff
from tariff.authoring.proof_results import SECONDS, SIZE, Proofs, Verdict
from tariff.cli.options import FINDING, AsJson, Counterexamples, Rulebook, Settings, named_values
from tariff.cli.terminal import indented, print_json, say
from tariff_engine.support.phrases import counted

_STATUSES = {"proved": "proved", "bounded": "proved up to a size", "refuted": "refuted", "unknown": "unknown"}
_RISKS = {"divisor": "a zero divisor", "cases": "a gap between cases"}
_MOST_LINES = 8


def prove(
    rulebook: Rulebook,
    seconds: Annotated[
        float, typer.Option(metavar="S", help="The effort for each invariant, in seconds of work.")
    ] = SECONDS,
    size: Annotated[int, typer.Option(metavar="N", help="The most names of each kind to search.")] = SIZE,
    settings: Settings = None,
    out: Counterexamples = "counterexamples",
    as_json: AsJson = False,
) -> None:
    """Prove a rulebook's invariants, or find data that breaks them."""
    values = named_values(settings, "--set share=20%")
    proofs = tariff.prove(rulebook, seconds=seconds, size=size, settings=values, out=out)
    if as_json:
        print_json(proofs.record)
    else:
        say(*_report(proofs))
    if not proofs.passed:
        raise typer.Exit(FINDING)


def _report(proofs: Proofs) -> Iterator[str]:
    for verdict in proofs.invariants:
        yield f"{verdict.rule}  ({verdict.file}:{verdict.line})"
        yield from map(indented, _invariant(verdict))
    if risks := [note for note in proofs.notes if note.status != "proved"]:
        yield from ("", "Notes:")
        for note in risks:
            yield f"  {note.file}:{note.line}: {_note(note)}"
            yield from (f"    {line}" for line in _data(note))
    counts = Counter(verdict.status for verdict in proofs.invariants)
    tally = ", ".join(f"{counts[status]} {words}" for status, words in _STATUSES.items())
    yield ""
    yield (
        f"{counted(counts.total(), 'invariant')}: {tally}"
        if counts
        else f"{proofs.rulebook} has no invariants."
    )
    if proofs.notes:
        count = len(proofs.notes)
        yield f"Zero divisors and gaps between cases: {count - len(risks)} of {count} ruled out"


def _bounds(verdict: Verdict) -> str:
    return f"for sets up to size {verdict.size}, settling {' and '.join(verdict.periods)}"


def _invariant(verdict: Verdict) -> Iterator[str]:
    if verdict.finding:
        yield f"REFUTED: {verdict.finding.text()}"
        yield from verdict.saved.lines() if verdict.saved else ()
        yield from [f"But {verdict.detail}"] * bool(verdict.detail)
    elif verdict.status == "bounded":
        yield f"proved {_bounds(verdict)}" + (f" ({verdict.detail})" if verdict.detail else "")
        yield from (f"with {bound}" for bound in verdict.bounds)
    else:
        yield f"{verdict.status}: {verdict.detail}"


def _data(note: Verdict) -> Iterator[str]:
    """The made-up rows on which it occurs, if they are few enough to read here."""
    tables = {name: lines for name, text in (note.inputs or {}).items() if (lines := text.splitlines())[1:]}
    if sum(map(len, tables.values())) > _MOST_LINES:
        yield "`--json` has the made-up data."
        return
    for name, lines in tables.items():
        yield from (f"Made-up {name}:", *map(indented, lines))


def _note(note: Verdict) -> str:
    if note.status == "refuted":
        return f"{_RISKS[note.kind]} occurs on valid data, {note.detail}"
    bounds = "; with ".join([_bounds(note), *note.bounds])
    why = f"there is none {bounds}" if note.status == "bounded" else note.detail
    return f"{_RISKS[note.kind]} is not ruled out in `{note.rule}`: {why}"
