"""Keep worked examples on the rules that they were worked under, when a filing is added."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, timedelta

import yaml

from tariff.authoring.examples.example_files import example_paths, read_examples
from tariff.authoring.manifest_entries import line_end, scalar, top_node, with_edits
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.timeline import timeline


def pinned_examples(book: Book, filed: date) -> dict[str, bytes]:
    """The example files that change, by path within the rulebook. An example that is pinned stays so."""
    read_examples(book)  # only a valid file can be edited safely
    # A day of knowledge keeps every change of version that an example spans, where `version` would hold one.
    pin = f"known_on: {filed - timedelta(days=1)}"
    if any((each.filed or date.min) >= filed for member in book.family for each in member.manifest.versions):
        pin = f"version: {scalar(timeline(book)[-1].versions[-1][1].id)}"
    files = {}
    for path in example_paths(book):
        content = path.read_bytes()
        if edits := list(_pins(content, pin)):
            files[path.relative_to(book.folder).as_posix()] = with_edits(content, edits)
    return files


def _pins(content: bytes, pin: str) -> Iterator[tuple[int, int, str]]:
    for example in top_node(content, "examples").value:
        keys: list[yaml.Node] = [key for key, _ in example.value]
        if len(keys) > 1 and not any(key.value in ("version", "known_on") for key in keys):
            mark = keys[1].start_mark
            after = ", " if example.flow_style else line_end(content) + " " * mark.column
            yield mark.index, mark.index, pin + after
