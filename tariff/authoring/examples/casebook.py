"""A rulebook's worked examples as rows of cells, to read and to add to."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from tariff.authoring.examples.example_files import Example, examples_in, read_examples
from tariff.authoring.examples.outcomes import Outcome
from tariff.authoring.examples.suite import example_outcome
from tariff.inputs.arguments import as_period
from tariff.storage.files import FileKind
from tariff.storage.library import PathLike, open_book, shipped
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Problem, Source, TariffError
from tariff_engine.tables.raw import csv_text

Tables = Mapping[str, Sequence[Sequence[str]]]  # the first row of each is its heading
_EXAMPLE = FileKind("a worked example", lambda start: False)


@dataclass(frozen=True)
class Added:
    outcome: Outcome
    path: Path | None  # None if it failed, and was not kept


class Casebook:
    def __init__(self, book: Book) -> None:
        self._book = book

    @property
    def listed(self) -> list[dict[str, Any]]:
        return [
            each.entry.model_dump(
                mode="json", by_alias=True, include={"name", "about", "version", "first", "last"}
            )
            | {
                "expects": [*each.expect, *each.expect_all, *each.printed],
                "inputs": {name: list(block.rows().values()) for name, block in each.inputs.items()},
            }
            for each in read_examples(self._book)
        ]

    def add(
        self,
        name: str,
        inputs: Tables,
        expect: Tables,
        *,
        about: str = "",
        version: str | None = None,
        from_day: date | str | None = None,
        to_day: date | str | None = None,
        keep_failing: bool = False,
    ) -> Added:
        """Run an example, and if it passes write it to a new file in `examples`."""
        book, name = self._book, " ".join(name.split())
        if any(book.folder.samefile(folder) for folder in shipped().values()):
            remedy = f"Make your own copy with `tariff init {book.name} DIR`, and add to that."
            raise TariffError(Problem(f"`{book.name}` is a shipped rulebook, which is never edited", remedy))
        if not name or any(each.entry.name == name for each in read_examples(book)):
            raise TariffError(
                Problem("an example needs a name of its own", "Say in a few words what it shows.")
            )
        first, last = as_period(from_day, to_day)
        entry = {"name": name, "about": about.strip(), "version": version, "from": first, "to": last}
        entry = {key: value for key, value in entry.items() if value}
        tables = {"inputs": _blocks(inputs), "expect": _blocks(expect)}
        text = yaml.dump({"examples": [entry | tables]}, Dumper=_Dumper, sort_keys=False, allow_unicode=True)
        path = _free_path(book.folder / "examples", name)
        (example,) = examples_in(Source(f"{book.name}/examples/{path.name}", text), path.parent)
        try:
            outcome = example_outcome(book, example, set())
        except TariffError as error:
            raise TariffError(*(_by_row(each, example) for each in error.problems)) from None
        if not (outcome.passed or keep_failing):
            return Added(outcome, None)
        path.parent.mkdir(exist_ok=True)
        _EXAMPLE.write(path, text.encode(), overwrite=False)
        return Added(outcome, path)


def examples(rulebook: PathLike) -> Casebook:
    """The worked examples: `.listed` reads them, and `.add` writes one more."""
    return Casebook(open_book(rulebook))


class _Dumper(yaml.SafeDumper):
    """Rows are written as a block, as a person would."""

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> yaml.ScalarNode:
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _blocks(tables: Tables) -> dict[str, str]:
    blocks = {}
    for name, rows in tables.items():
        cells = [[cell.strip() for cell in row] for row in rows]
        if not all(cell.isprintable() for row in cells for cell in row):
            raise TariffError(Problem(f"a cell of `{name}` holds a line break or tab", "Type it again."))
        blocks[name] = csv_text(filter(any, cells))
    return blocks


def _free_path(folder: Path, name: str) -> Path:
    stem = "-".join(["example", *re.findall(r"[a-z0-9]+", name.lower())])[:60].rstrip("-")
    paths = (folder / (f"{stem}-{number}.yaml" if number > 1 else f"{stem}.yaml") for number in count(1))
    return next(path for path in paths if not path.exists())


def _by_row(problem: Problem, example: Example) -> Problem:
    """The file is not written yet, so its lines would mean nothing."""
    file, line = problem.location
    if file != example.span.source.name:
        return problem
    for name, block in example.expect.items():
        if line and 0 < (row := line - block.line) < block.text.count("\n"):
            return replace(problem, span=None, line=None, file=f"{name}, row {row}")
    return replace(problem, span=None, line=None, file=None)
