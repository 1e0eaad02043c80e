"""Names in a rulebook that become file names, and that Windows keeps for devices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.file_names import is_reserved


def reserved_names(book: Book, program: Program, outputs: Iterable[str]) -> Iterator[str]:
    """Warnings, not errors, since such a rulebook works on other systems."""
    files = (file for member in book.family for file in member.files)
    for what, names in (("output", outputs), ("table", program.schemas), ("file", files)):
        for name in filter(is_reserved, names):
            yield (
                f"Windows allows no file to be named `{name}`, so a run with this {what} cannot be made "
                "or copied there. Rename it"
            )
