"""The files in a rulebook's examples/ folder."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from tariff.storage.clutter import is_clutter
from tariff.storage.folders import stays_inside
from tariff_engine.core.program import Program
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import read_source
from tariff_engine.rulebooks.manifest import Day
from tariff_engine.rulebooks.yaml_text import Document, read_yaml
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.support.entries import Entry, Names
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Problem, Source, Span, TariffError, raise_if_any
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import csv_records, raw_from_csv

_BLOCK = r"\|[-+0-9]*[ \t]*(?:#.*)?$"


class Misprint(Entry):
    rule: str
    at: dict[str, str] = Field(default_factory=dict)
    printed: str
    correct: str
    why: str


class ExampleEntry(Entry):
    name: str
    about: str = ""
    cite: Names = ()
    inputs: dict[str, str] = Field(default_factory=dict)
    first: Day | None = Field(None, alias="from")
    last: Day | None = Field(None, alias="to")
    known_on: Day | None = None
    version: str | None = None
    settings: dict[str, str] = Field(default_factory=dict, alias="set")
    expect: dict[str, str] = Field(default_factory=dict)
    expect_all: dict[str, str] = Field(default_factory=dict)
    rounded_inputs: dict[str, Names] = Field(default_factory=dict)
    printed: dict[str, str] = Field(default_factory=dict)
    misprints: tuple[Misprint, ...] = ()
    findings: dict[str, str] | None = None
    error: Names = ()


class ExampleFile(Entry):
    format: Literal["1"] = "1"
    inputs: dict[str, str] = Field(default_factory=dict)
    examples: Annotated[tuple[ExampleEntry, ...], Field(min_length=1)]


@dataclass(frozen=True)
class Block:
    """CSV text that starts at `line` of `file`. `span` is the entry that names it."""

    text: str
    file: str
    line: int
    span: Span

    def rows(self) -> dict[int, list[str]]:
        """By line, without the blank ones."""
        records = csv_records(self.text, self.file, self.line)
        return {
            line: [cell.strip() for cell in cells] for line, cells in records if any(map(str.strip, cells))
        }


@dataclass(frozen=True)
class Example:
    entry: ExampleEntry
    span: Span
    inputs: Mapping[str, Block]
    expect: Mapping[str, Block]
    expect_all: Mapping[str, Block]
    findings: Mapping[str, Block]
    printed: Mapping[str, Block]
    misprints: tuple[tuple[Misprint, Span], ...]

    def context(self, program: Program) -> Context:
        """Its inputs, and the period that they are settled for."""
        raws = [raw_from_csv(name, each.text, each.file, each.line) for name, each in self.inputs.items()]
        dataset = build_dataset(program, raws)
        return Context(program, dataset, choose_period(dataset, self.entry.first, self.entry.last))


def example_paths(book: Book) -> list[Path]:
    paths = sorted((book.folder / "examples").rglob("*"))
    return [path for path in paths if path.suffix.lower() in (".yaml", ".yml") and not is_clutter(path.name)]


def read_examples(book: Book) -> list[Example]:
    """Raises every problem in every file at once."""
    examples: list[Example] = []
    collector = Collector()
    for path in example_paths(book):
        with collector.step():
            name = f"{book.name}/{path.relative_to(book.folder).as_posix()}"
            examples += examples_in(read_source(path, name), path.parent)
    raise_if_any(collector.problems)
    return examples


def examples_in(source: Source, folder: Path) -> list[Example]:
    collector = Collector()
    examples = list(_Reader(read_yaml(source), folder, collector).examples())
    raise_if_any(collector.problems)
    return examples


@dataclass(frozen=True)
class _Reader:
    document: Document
    folder: Path
    collector: Collector

    def examples(self) -> Iterator[Example]:
        file = self.document.validated(ExampleFile)
        common = self._blocks(file.inputs, "inputs")
        names, problems = [entry.name for entry in file.examples], self.collector.problems
        for at, entry in enumerate(file.examples):
            span = self.document.span("examples", at, "name")
            if entry.name in names[:at]:
                problems.append(Problem(f"two examples are named `{entry.name}`", "Rename one.", span))
            problems.extend(_unclear_aim(entry, span))
            yield Example(
                entry,
                span,
                common | self._blocks(entry.inputs, "examples", at, "inputs"),
                self._blocks(entry.expect, "examples", at, "expect"),
                self._blocks(entry.expect_all, "examples", at, "expect_all"),
                self._blocks(entry.findings or {}, "examples", at, "findings"),
                self._blocks(entry.printed, "examples", at, "printed"),
                tuple(
                    (each, self.document.span("examples", at, "misprints", number))
                    for number, each in enumerate(entry.misprints)
                ),
            )

    def _blocks(self, entries: Mapping[str, str], *path: str | int) -> dict[str, Block]:
        blocks = {}
        for name, text in entries.items():
            with self.collector.step():
                blocks[name] = self._block(text, self.document.span(*path, name))
        return blocks

    def _block(self, text: str, span: Span) -> Block:
        if (line := _first_line(span)) is not None:
            return Block(text, span.source.name, line, span)
        if text == "broken":  # a finding that has no indices
            return Block(text, span.source.name, span.line, span)
        if text.lower().endswith(".csv") and stays_inside(text) and (self.folder / text).is_file():
            source = read_source(self.folder / text, f"{span.source.name.rpartition('/')[0]}/{text}")
            return Block(source.text, source.name, 1, span)
        cause = f"`{span.text}` is neither a block of rows nor a CSV file in this folder"
        raise TariffError(Problem(cause, "Write `|` and indented rows under it, or a file's name.", span))


def _first_line(key: Span) -> int | None:
    """Where the rows under `key: |` start; or for `key: *name`, those under `&name |`."""
    text = key.source.text
    rest = text[key.end :].partition("\n")[0]
    if re.match(rf"\s*:\s*(?:&\S+\s+)?{_BLOCK}", rest):
        return key.line + 1
    if alias := re.match(r"\s*:\s*\*([\w-]+)", rest):
        anchor = re.search(rf":[ \t]+&{alias[1]}[ \t]+{_BLOCK}", text, re.MULTILINE)
        return anchor and text.count("\n", 0, anchor.start()) + 2
    return None


def _unclear_aim(entry: ExampleEntry, span: Span) -> Iterator[Problem]:
    if entry.rounded_inputs and not (entry.printed or entry.misprints):
        cause = "`rounded_inputs` applies only to `printed` and `misprints`"
        yield Problem(cause, "Put the source's figures under `printed`; `expect` is always exact.", span)
    expects_results = (
        any((entry.expect, entry.expect_all, entry.printed, entry.misprints)) or entry.findings is not None
    )
    if not expects_results and not any(map(str.strip, entry.error)):
        remedy = "Add `expect`, `expect_all`, `printed`, `findings` or `error`."
        yield Problem(f"the example `{entry.name}` expects nothing", remedy, span)
    if expects_results and entry.error:
        cause = f"the example `{entry.name}` expects both results and an error"
        yield Problem(cause, "A run that fails has no results: make it two examples.", span)
