"""Everything that a run folder holds."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from hashlib import sha256
from threading import Event
from typing import Any

from tariff.authoring.catalog import version_row
from tariff.inputs.loader import Inputs
from tariff.runs.folder import ACCEPTED, FORMAT, NOTICE, RECORD
from tariff.runs.result_csv import result_csv
from tariff.runs.stored_tables import store_dataset
from tariff_engine import __version__
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.manifest import OutputEntry
from tariff_engine.rulebooks.name_clashes import declared_names
from tariff_engine.settlement.coverage.measurement import Coverage
from tariff_engine.settlement.findings import Finding
from tariff_engine.settlement.outputs import Result, Settlement
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.table import Dataset
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, Period, day_date
from tariff_engine.values.text import decimal_places, decimal_text, least_places

Entry = dict[str, Any]
_LONGEST_NAME = 120


@dataclass(frozen=True)
class Request:
    """What was asked for that decides which rules apply, and which gaps are no findings."""

    known_on: date | None
    version: str | None
    settings: Mapping[str, str]
    accept_gaps: tuple[str, ...] = ()


@dataclass(frozen=True)
class KeptData:
    """The part of a run folder that does not wait for the results: `inputs/` and `tables/`."""

    files: dict[str, bytes]
    sha256: dict[str, str]
    tables: dict[str, Entry]


def original_files(inputs: Inputs) -> dict[str, bytes]:
    return {f"inputs/{file.name}": file.content for file in inputs.files}


def keep_data(inputs: Inputs, abandoned: Event | None = None) -> KeptData:
    """Another thread may set `abandoned`, to end this early with `CancelledError`."""
    tables, files = store_dataset(inputs.dataset, abandoned)
    hashes = _hashes(files) | {f"inputs/{file.name}": file.sha256 for file in inputs.files}
    return KeptData(files | original_files(inputs), hashes, tables)


def run_contents(
    request: Request,
    book: Book,
    program: Program,
    inputs: Inputs,
    period: Period | None,
    settled: Settlement,
    kept: KeptData | None = None,
) -> dict[str, bytes]:
    """The files by path. Nothing in them depends on when or where the run was made."""
    dataset, kept = inputs.dataset, kept or keep_data(inputs)
    files = {f"{name}.csv": result_csv(result, dataset) for name, result in settled.results.items()}
    versions = list(_versions(settled, period))
    proposals = [version for version in versions if version["status"] == "proposed"]
    if proposals:
        files[NOTICE] = _proposal_notice(proposals).encode()
    accepted = [gap for each in settled.coverage.values() for gap in each.accepted]
    if accepted:
        files[ACCEPTED] = "".join(f"{gap.name}\n" for gap in accepted).encode()
    used = sorted(set(settled.used), key=lambda each: (each.span.source.name, each.span.start))
    record = {
        "format": FORMAT,
        "engine_version": __version__,
        "rulebook": book.name,
        "title": book.manifest.title,
        "proposal": bool(proposals),
        "time_zone": program.calendar.time_zone,
        "period": period and {"from": _day(period.first), "to": _day(period.last)},
        "known_on": request.known_on and request.known_on.isoformat(),
        "version": request.version,
        "settings": dict(request.settings),
        **({"read": dict(inputs.reading.settings)} if inputs.reading.settings else {}),
        **({"accept_gaps": list(request.accept_gaps)} if request.accept_gaps else {}),
        "versions": versions,
        "parameters": [_parameter(each, request) for each in used if each.kind == "parameter"],
        "assumptions": [
            *(_origin(each) | {"text": text} for each in used for text in each.assumptions),
            *_given_assumptions(dataset),
        ],
        "outputs": {
            name: _output(result, book.manifest.outputs.get(name)) for name, result in settled.results.items()
        },
        "skipped": {name: list(needs) for name, needs in settled.skipped.items()},
        "not_given": [
            name for name, table in dataset.tables.items() if table.schema.optional and not table.given
        ],
        "checked": dict(settled.checked),
        "broken": dict(settled.broken),
        "unchecked": {name: list(needs) for name, needs in settled.unchecked.items()},
        "findings": [_finding(finding) for finding in settled.findings],
        "accepted_gaps": [_finding(gap) for gap in accepted],
        "coverage": {name: _coverage(program.schemas[name], each) for name, each in settled.coverage.items()},
        "warnings": [
            *inputs.notes,
            *_shared_names(book),
            *settled.warnings,
            *_cut_periods(settled, program.calendar, period),
        ],
        "rulebooks": _snapshot(book, files),
        "inputs": _originals(inputs),
        "unused": sorted(map(str, inputs.unused)),
        "ignored_columns": list(inputs.ignored),
        "tables": kept.tables,
    }
    record["sha256"] = dict(sorted((kept.sha256 | _hashes(files)).items()))
    return kept.files | files | {RECORD: (json.dumps(record, indent=2) + "\n").encode()}


def _hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {path: sha256(content).hexdigest() for path, content in files.items()}


def _day(day: int) -> str:
    return day_date(day).isoformat()


def _finding(finding: Finding) -> Entry:
    return {**finding.json(), "text": finding.text()}


def _coverage(schema: Schema, coverage: Coverage) -> Entry:
    grain = schema.columns[schema.time_column].type.grain if schema.time_column else None
    return {
        "covers": [" ".join(text.split()) for text in schema.covers],
        "sparse": schema.sparse or None,
        "tested": coverage.tested,
        "needs": coverage.needs,
        "per": grain and (grain if grain.spans_days else grains.DAY).name,
        "days": [
            {
                "from": _day(each.days.first),
                "to": _day(each.days.last),
                "rows": each.rows,
                "missing": each.missing,
            }
            for each in coverage.days
        ],
        "gaps": len(coverage.gaps) + coverage.unlisted,
    }


def _versions(settled: Settlement, period: Period | None) -> Iterator[Entry]:
    """Each version that was applied, with the days that it settled."""
    entries: dict[tuple[Book, str], Entry] = {}
    for stretch in settled.stretches:
        for book, version in reversed(stretch.versions):
            entry = entries.setdefault((book, version.id), version_row(book, version) | {"days": []})
            if period:
                first = period.first if stretch.first is None else max(stretch.first, period.first)
                last = period.last if stretch.last is None else min(stretch.last, period.last)
                if entry["days"] and entry["days"][-1]["to"] == _day(first - 1):
                    entry["days"][-1]["to"] = _day(last)
                else:
                    entry["days"].append({"from": _day(first), "to": _day(last)})
    yield from entries.values()


def _proposal_notice(proposals: list[Entry]) -> str:
    lines = [f"  {version['rulebook']}, version {version['id']}\n" for version in proposals]
    return "PROPOSAL\n\nThese results rest on rules that are proposed, and not in force:\n" + "".join(lines)


def _origin(declaration: Declaration) -> Entry:
    place = {"file": declaration.span.source.name, "line": declaration.span.line}
    return {"rule": declaration.name.name, "version": declaration.version, **place}


def _given_assumptions(dataset: Dataset) -> Iterator[Entry]:
    """What a solver assumed in making the data, from the table that it writes beside its results."""
    for name, table in dataset.tables.items():
        if table.schema.holds_assumptions:
            for row, code in enumerate(table.codes("assumption").tolist()):
                if not table.is_blank("assumption", row):
                    file, line = table.origin(row)
                    text = dataset.words.spellings[code]
                    yield {"rule": name, "version": None, "file": file, "line": line, "text": text}


def _parameter(declaration: Declaration, request: Request) -> Entry:
    written = declaration.body.span.text if declaration.body else None
    name = declaration.name.name
    return _origin(declaration) | {
        "type": declaration.type.span.text if declaration.type else None,
        "value": request.settings.get(name, written),
        "set": name in request.settings,
    }


def _output(result: Result, listed: OutputEntry | None) -> Entry:
    rule, (total, in_full) = result.rule, _total(result)
    exact = None if total is None or decimal_places(total) is not None else str(total)
    return {
        "file": f"{rule.name}.csv",
        "indices": {index.label: index.type.kind for index in rule.indices},
        "kind": rule.type.kind,
        "unit": rule.type.unit.name if rule.type.kind == "number" else None,
        "rows": len(result.values),
        "total": None if total is None else decimal_text(total, least_places(rule.type)),
        "exact_total": exact if in_full else "too long to write",
        **(listed.model_dump(exclude_defaults=True) if listed else {}),
    }


def _total(result: Result) -> tuple[Fraction | None, bool]:
    """Only money adds up across any index, and not even that if it is a carried balance."""
    rule, values = result.rule, result.values
    if not isinstance(values, Exact) or not rule.type.unit.is_money or rule.carried_along is not None:
        return None, True
    return (values * Exact.constant(1 / rule.type.unit.scale, len(values))).total_to_show()


def _shared_names(book: Book) -> Iterator[str]:
    """So that nobody takes a name of their own for a change to the imported rule."""
    for name in sorted(declared_names(book)):
        if owner := next((each for each in book.family if name in each.renamed), None):
            yield f"`{name}` does not change the one in {owner.name}, here called `{owner.renamed[name]}`"


def _cut_periods(settled: Settlement, calendar: Calendar, period: Period | None) -> Iterator[str]:
    if period is None:
        return
    cut: dict[str, dict[str, None]] = {}
    for name, result in settled.results.items():
        for index, keys in zip(result.rule.indices, result.keys, strict=True):
            grain = index.type.grain if index.type.is_time else grains.TIME
            for edge in grain.within(calendar, period) if grain.spans_days else ():
                first, last = grains.DAY.first(calendar, grain, edge), grains.DAY.last(calendar, grain, edge)
                if (first < period.first or last > period.last) and (keys == edge).any():
                    cut.setdefault(grain.label(calendar, edge), {})[name] = None
    for label, names in cut.items():
        yield f"the period {period} covers only part of {label}, an index value of {', '.join(names)}"


def _snapshot(book: Book, files: dict[str, bytes]) -> list[Entry]:
    """Add each book's files under rules/. The book that was run comes last."""
    taken: set[str] = set()
    folders = {each: f"rules/{_free_name(each.name, taken)}" for each in book.family}
    for each, folder in folders.items():
        files |= {f"{folder}/{path}": content for path, content in each.files.items()}
    return [
        {
            "name": each.name,
            "folder": folder,
            "imports": {
                name: folders[to] for name, to in zip(each.manifest.imports, each.imports, strict=True)
            },
        }
        for each, folder in folders.items()
    ]


def _originals(inputs: Inputs) -> list[Entry]:
    return [
        {"name": file.name, "file": f"inputs/{file.name}", "sha256": file.sha256} for file in inputs.files
    ]


def _free_name(name: str, taken: set[str]) -> str:
    """A folder name that is safe on any file system."""
    plain = re.sub(r"[^\w .()-]+", "-", name).encode()[-_LONGEST_NAME:].decode(errors="ignore")
    plain = free = plain.strip(" .-") or "unnamed"
    copy = 1
    while free.casefold() in taken:
        copy += 1
        free = f"{plain}-{copy}"
    taken.add(free.casefold())
    return free
