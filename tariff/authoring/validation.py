"""Checking a rulebook without data."""

from __future__ import annotations

from dataclasses import dataclass

from tariff.authoring.damage.kinds import blind_spots
from tariff.inputs.layouts.readers import check_readers
from tariff.storage.library import PathLike, open_book
from tariff.storage.reserved_names import reserved_names
from tariff_engine.compiler.checks.memory import Memory
from tariff_engine.compiler.linker import check_book
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book


@dataclass(frozen=True)
class Checked:
    rulebook: str
    versions: tuple[str, ...]
    imports: tuple[str, ...]
    warnings: tuple[str, ...] = ()


def check(rulebook: PathLike) -> Checked:
    """Check syntax, names, indices, units, cycles and versions. Raises `TariffError` with every problem."""
    book = open_book(rulebook)
    program = checked_program(book)
    versions = tuple(version.id for version in book.manifest.versions)
    imports = tuple(other.name for other in book.family[:-1])
    return Checked(book.name, versions, imports, tuple(reserved_names(book, program, program.outputs)))


def checked_program(book: Book, memory: Memory | None = None) -> Program:
    """Every check, for the command and for editors alike. The program is not fit to run."""
    program = check_book(book, memory, to_run=False)
    check_readers(program)
    blind_spots(book, program)
    return program
