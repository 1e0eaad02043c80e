"""Everything that a run folder holds."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from hashlib import sha256
from threading import Event
from typing import Any

from tariff.inputs.loader import Inputs
from tariff.inputs.recipe import recipe
from tariff.runs import record_entries as entries
from tariff.runs.folder import ACCEPTED, FORMAT, NOTICE, RECORD, Run
from tariff.runs.result_csv import result_csv
from tariff.runs.snapshot import store_books
from tariff.runs.stored_tables import store_dataset
from tariff.runs.warnings import cut_periods, flagged_outputs, shared_names, undated_bills
from tariff.storage.reserved_names import reserved_names
from tariff_engine import __version__
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.outputs import Settlement
from tariff_engine.values.calendars import Period


@dataclass(frozen=True)
class KeptTables:
    """`tables/`, which does not wait for the results."""

    files: dict[str, bytes]
    sha256: dict[str, str]
    entries: dict[str, dict[str, Any]]


def keep_tables(inputs: Inputs, abandoned: Event | None = None) -> KeptTables:
    """Another thread may set `abandoned`, to end this early with `CancelledError`."""
    tables, files = store_dataset(inputs.dataset, abandoned)
    return KeptTables(files, _hashes_of(files), tables)


def held_run(files: Mapping[str, bytes], inputs: Inputs) -> Run:
    """A run with no folder, from its `run_contents`."""
    originals = {f"inputs/{file.name}": file for file in inputs.files}
    return Run(None, lambda path: originals[path].content if path in originals else files.get(path))


def _hashes_of(files: Mapping[str, bytes]) -> dict[str, str]:
    return {path: sha256(content).hexdigest() for path, content in files.items()}


@dataclass(frozen=True)
class Request:
    """What was asked for that decides which rules apply, and which gaps are no findings."""

    known_on: date | None
    version: str | None
    settings: Mapping[str, str]
    accept_gaps: tuple[str, ...] = ()


def run_contents(
    request: Request,
    book: Book,
    program: Program,
    inputs: Inputs,
    period: Period | None,
    settled: Settlement,
    kept: KeptTables,
) -> dict[str, bytes]:
    """The files by path, but for the originals. Nothing in them depends on when or where the run was made."""
    dataset = inputs.dataset
    files = {f"{name}.csv": result_csv(result, dataset) for name, result in settled.results.items()}
    versions = list(entries.versions(settled, period))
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
        "period": period and entries.days(period),
        "known_on": request.known_on and request.known_on.isoformat(),
        "version": request.version,
        "settings": dict(request.settings),
        **({"read": dict(inputs.reading.settings)} if inputs.reading.settings else {}),
        **({"accept_gaps": list(request.accept_gaps)} if request.accept_gaps else {}),
        "versions": versions,
        "parameters": [
            entries.parameter(each, request.settings) for each in used if each.kind == "parameter"
        ],
        "assumptions": list(entries.assumptions(used, dataset)),
        "outputs": {name: entries.output(each, book) for name, each in settled.results.items()},
        "skipped": {name: list(needs) for name, needs in settled.skipped.items()},
        "not_given": [
            name for name, table in dataset.tables.items() if table.schema.optional and not table.given
        ],
        "checked": dict(settled.checked),
        "broken": dict(settled.broken),
        "unchecked": {name: list(needs) for name, needs in settled.unchecked.items()},
        "findings": [entries.finding(finding) for finding in settled.findings],
        "accepted_gaps": [entries.finding(gap) for gap in accepted],
        "coverage": {
            name: entries.coverage(program.schemas[name], each) for name, each in settled.coverage.items()
        },
        "warnings": [
            *inputs.notes,
            *shared_names(book),
            *reserved_names(book, program, settled.results),
            *settled.warnings,
            *undated_bills(book, settled, dataset, period),
            *flagged_outputs(book, settled, dataset),
            *cut_periods(settled, program.calendar, period),
        ],
        "rulebooks": store_books(book, files),
        "inputs": entries.originals(inputs),
        "unused": sorted(map(str, inputs.unused)),
        "ignored_columns": list(inputs.ignored),
        "tables": kept.entries,
        "typed": {"recipe": recipe(program, inputs.reading), "warnings": len(inputs.reading_notes)},
    }
    originals = {f"inputs/{file.name}": file.sha256 for file in inputs.files}
    record["sha256"] = dict(sorted((kept.sha256 | originals | _hashes_of(files)).items()))
    return kept.files | files | {RECORD: (json.dumps(record, indent=2) + "\n").encode()}


def _proposal_notice(proposals: list[entries.Entry]) -> str:
    lines = [f"  {version['rulebook']}, version {version['id']}\n" for version in proposals]
    return "PROPOSAL\n\nThese results rest on rules that are proposed, and not in force:\n" + "".join(lines)
