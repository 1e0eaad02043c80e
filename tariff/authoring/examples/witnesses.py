"""Worked examples, as evidence that a proved invariant is not true only for want of data."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from tariff.authoring.examples.example_files import Example, read_examples
from tariff_engine.analysis.proofs.confirmation import has_row
from tariff_engine.core.program import Program
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.dataset_builder import build_dataset


def usable_examples(book: Book) -> list[Example]:
    """Those that should settle. A faulty file is for `tariff test` to report: proofs can do without."""
    try:
        return [example for example in read_examples(book) if not example.entry.error]
    except TariffError:
        return []


def exemplified(examples: Sequence[Example], program: Program, name: str) -> bool:
    """Whether some example's data is valid under this program, and gives the invariant a row."""
    for example in examples:
        inputs = {table: block.text for table, block in example.inputs.items()}
        with suppress(TariffError):
            dataset = build_dataset(program, example.raws())
            period = choose_period(dataset, example.entry.first, example.entry.last)
            if has_row(program, name, inputs, period):
                return True
    return False
