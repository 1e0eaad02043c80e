"""The rules and data of a run, from its folder alone."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

from tariff.folders import stays_inside, write_files
from tariff.runs.reading import RECORD, RESTORE, Run
from tariff.runs.record import Record
from tariff.runs.stored_tables import load_dataset
from tariff_engine.calendars import Period, day_number
from tariff_engine.linking import link
from tariff_engine.problems import Problem, TariffError
from tariff_engine.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loading import load_book
from tariff_engine.tables.table import Dataset


def restore(run: Run) -> tuple[Program, Dataset, Period | None]:
    record = Record.model_validate(run.record)
    book = restore_book(run)
    program = link(book, known_on=record.known_on, version=record.version, settings=record.settings)
    if set(record.tables) != set(program.schemas):
        raise _mismatch()
    dataset = load_dataset(program, run.record["tables"], run.read)
    days = record.period
    return program, dataset, Period(day_number(days.first), day_number(days.last)) if days else None


def restore_book(run: Run) -> Book:
    """Loaded from a copy of the files whose hashes match, so that nothing else can be read."""
    record = Record.model_validate(run.record)
    files = {path: run.read(path) for path in record.sha256 if path.startswith("rules/")}
    if not all(stays_inside(book.folder) for book in record.rulebooks):
        raise _mismatch()
    with TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        write_files(root, files)
        imports = {
            (root / book.folder, name): root / folder
            for book in record.rulebooks
            for name, folder in book.imports.items()
            if stays_inside(folder)
        }

        def locate(name: str, importer: Path) -> Path:
            if (importer, name) not in imports:
                raise _mismatch()
            return imports[importer, name]

        return load_book(record.rulebooks[-1].name, root / record.rulebooks[-1].folder, locate)


def _mismatch() -> TariffError:
    return TariffError(Problem("this record does not match the run's rule files", RESTORE, file=RECORD))
