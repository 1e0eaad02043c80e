"""A run's own copy of its rules: storing it, and restoring the program and data from it."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tariff.runs.folder import RECORD, RESTORE, Run
from tariff.runs.record import Record
from tariff.runs.stored_tables import load_dataset
from tariff.storage.folders import stays_inside
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import MANIFEST, load_book
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.progress import announce
from tariff_engine.support.threads import thread_pool
from tariff_engine.tables.table import Dataset
from tariff_engine.values.calendars import Period, day_number

_LONGEST_NAME = 120


def restore(
    run: Run, meanwhile: Callable[[], object] = lambda: None
) -> tuple[Program, Dataset, Period | None]:
    """`meanwhile` is called while another thread reads and indexes the tables."""
    announce("reading the run")
    record = Record.model_validate(run.record)
    book = restore_book(run)
    program = link(book, known_on=record.known_on, version=record.version, settings=record.settings)
    if set(record.tables) != set(program.schemas) or (_has_proposal(program) and not run.record["proposal"]):
        raise _mismatch()
    with thread_pool(1) as pool:
        loading = pool.submit(_indexed_dataset, program, run)
        meanwhile()
        dataset = loading.result()
    days = record.period
    return program, dataset, Period(day_number(days.first), day_number(days.last)) if days else None


def _has_proposal(program: Program) -> bool:
    """No hash covers the mark in run.json, and without it a proposal's amounts would pass for charges."""
    return all(
        any(version.status == "proposed" for _, versions in stretch.layers for version in versions)
        for stretch in program.timeline
    )


def _indexed_dataset(program: Program, run: Run) -> Dataset:
    dataset = load_dataset(program, run.record["tables"], run.read)
    for table in dataset.tables.values():
        table.index(table.schema.key)
    return dataset


def restore_book(run: Run) -> Book:
    """Loaded from a copy of the files whose hashes match, so that nothing else can be read."""
    record = Record.model_validate(run.record)
    files = {path: run.read(path) for path in record.sha256 if path.startswith("rules/")}
    if not all(
        stays_inside(book.folder) and f"{book.folder}/{MANIFEST}" in files for book in record.rulebooks
    ):
        raise _mismatch()
    with TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        for path, content in files.items():  # opening the run made sure that each stays inside
            (root / path).parent.mkdir(parents=True, exist_ok=True)
            (root / path).write_bytes(content)
        imports = {
            (root / book.folder, name): root / folder
            for book in record.rulebooks
            for name, folder in book.imports.items()
            if any(folder == each.folder for each in record.rulebooks)
        }

        def locate(name: str, importer: Path) -> Path:
            if (importer, name) not in imports:
                raise _mismatch()
            return imports[importer, name]

        return load_book(record.rulebooks[-1].name, root / record.rulebooks[-1].folder, locate)


def _mismatch() -> TariffError:
    return TariffError(Problem("this record does not match the run's rule files", RESTORE, file=RECORD))


def store_books(book: Book, files: dict[str, bytes]) -> list[dict[str, Any]]:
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
