"""What a memo says of the runs behind it: their doubts at the top, and their sources at the end."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from tariff.documents.memos.model import Block, Cell, Facts, Heading, Section, Table, quoted
from tariff.runs.cautions import caution
from tariff.runs.digest import digest
from tariff.runs.folder import Run
from tariff_engine import __version__
from tariff_engine.support.phrases import PROPOSAL, status_text

Runs = Mapping[str, Run]  # by what the memo calls each, such as "Old run"
_FINDINGS_NAMED = 3
_KNOWN_ON = "Rules as known on"


def period_text(period: Mapping[str, str]) -> str:
    first, last = (date.fromisoformat(period[end]) for end in ("from", "to"))
    return " to ".join(dict.fromkeys(f"{day:%B} {day.day}, {day.year}" for day in (first, last)))


def run_cautions(runs: Runs) -> list[str]:
    said = [PROPOSAL] if any(run.record["proposal"] for run in runs.values()) else []
    found: dict[str, list[str]] = {}
    for name, run in runs.items():
        if text := caution(run.record, ""):
            findings = [*run.record["findings"], *run.record.get("accepted_gaps", ())]
            lines = [_first_line(each) for each in findings[:_FINDINGS_NAMED]]
            lines += ["The run's record lists the rest."] * (len(findings) > _FINDINGS_NAMED)
            found.setdefault("\n".join([f"{text}.", *lines]), []).append(f"the {name.lower()}")
    for text, names in found.items():
        said.append(f"Caution: {'each of ' * (len(names) > 1)}{' and '.join(names)}{text}")
    return said


def _first_line(finding: Mapping[str, Any]) -> str:
    return quoted(finding["text"].partition("\n")[0])


def basis(runs: Runs, more: Sequence[tuple[str, Cell]] = ()) -> Section:
    """The tariff, versions, dockets, data, assumptions and digests. `more` are facts of the caller's own."""
    records = {name: run.record for name, run in runs.items()}
    facts = [*_shared({name: _facts(run) for name, run in runs.items()}), *more]
    blocks: list[Block] = [Facts([*facts, ("Prepared with", f"tariff {__version__}")])]
    blocks += versions_table({name: record["versions"] for name, record in records.items()})
    files = {n: [(each["name"], each["sha256"]) for each in r["inputs"]] for n, r in records.items()}
    blocks += _merged("Data", ["File", "SHA-256"], files)
    assumed = {
        name: [(each["rule"], " ".join(each["text"].split())) for each in record["assumptions"]]
        for name, record in records.items()
    }
    none: list[Block] = [Heading("Assumptions"), "The rules behind these amounts state no assumption."]
    blocks += _merged("Assumptions", ["Rule", "Assumption"], assumed) or none
    warnings = {name: [(quoted(text),) for text in record["warnings"]] for name, record in records.items()}
    return Section("Basis", [*blocks, *_merged("Warnings", ["Warning"], warnings)])


def versions_table(sides: Mapping[str, Sequence[Mapping[str, Any]]]) -> list[Block]:
    def row(version: Mapping[str, Any]) -> tuple[str, ...]:
        ends = (("from", version.get("effective_from")), ("to", version.get("effective_to")))
        days = " ".join(f"{word} {day}" for word, day in ends if day) or "no dates stated"
        docket = version.get("docket") or "none stated"
        return version["rulebook"], version["id"], status_text(version), docket, days

    rows = {name: list(map(row, versions)) for name, versions in sides.items()}
    return _merged("Versions of the rules", ["Rulebook", "Version", "Status", "Docket", "Effective"], rows)


def _facts(run: Run) -> dict[str, str | None]:
    record = run.record
    return {
        "Tariff": record["title"],
        "Rulebook": record["rulebook"],
        "Period": record["period"] and f"{period_text(record['period'])} ({record['time_zone']})",
        _KNOWN_ON: record["known_on"],
        "Held at version": record["version"],
        "Parameters set": "; ".join(f"{name} = {value}" for name, value in record["settings"].items()),
        "Digest": digest(run),
    }


def _shared(sides: Mapping[str, Mapping[str, str | None]]) -> Iterator[tuple[str, Cell]]:
    """A fact that all the runs share is given once."""
    for label in next(iter(sides.values())):
        values = {name: facts[label] for name, facts in sides.items()}
        absent = "no day set, so every filing counts" if label == _KNOWN_ON else "none"
        if len(alike := set(values.values())) > 1:
            yield from ((f"{label}, {name.lower()}", value or absent) for name, value in values.items())
        elif value := alike.pop():
            yield label, value


def _merged(title: str, headings: list[str], sides: Mapping[str, Sequence[tuple[str, ...]]]) -> list[Block]:
    """Each row once, with the runs that have it unless they all have every row."""
    users: dict[tuple[str, ...], dict[str, None]] = {}
    for name, rows in sides.items():
        for row in rows:
            users.setdefault(row, {})[name] = None
    if not users:
        return []
    if all(len(names) == len(sides) for names in users.values()):
        return [Heading(title), Table(headings, list(users))]
    every = "Both" if len(sides) == 2 else "All"
    marked = [(*row, every if len(n) == len(sides) else ", ".join(n)) for row, n in users.items()]
    return [Heading(title), Table([*headings, "In"], marked)]
