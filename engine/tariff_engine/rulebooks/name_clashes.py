"""Names that an import gained in a later release give way to the same names in a rulebook that imports it.

A rulebook with a `reserved-names.txt` keeps only the names listed there to itself. Any other that is also
taken elsewhere is read with a prefix, so that a new check never breaks a rulebook written before it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import Source
from tariff_engine.syntax import tree

RESERVED = "reserved-names.txt"
Renames = Mapping[str, str]
_RULE_WORD = re.compile(r'"[^"\n]*"|“[^”\n]*”|#.*|^\s*\|.*|\.\w+|\w+', re.MULTILINE)
_YAML_WORD = re.compile(r"[\w-]+\.tariff|\.\w+|\w+")
_HOLDERS = (tree.Declaration, tree.Expr, tree.Generator)


def reserved_names(book: Book) -> set[str] | None:
    if RESERVED not in book.files:
        return None
    return set(re.sub("#.*", "", book.files[RESERVED].decode(errors="replace")).split())


def declared_names(book: Book) -> set[str]:
    return {*book.manifest.inputs, *(each.name.name for each in book.declared)}


def renames(book: Book) -> dict[Path, Renames]:
    """By folder: the names to read otherwise there."""
    found: dict[Path, dict[str, str]] = {}
    for owner in book.family:
        if (reserved := reserved_names(owner)) is None or not (later := declared_names(owner) - reserved):
            continue
        single = {each.name.name for each in owner.declared if not each.generators and not each.rows}
        taken = {
            other: _taken(other, single)
            for other in book.family
            # Of rulebooks that are released together, neither was written before the other.
            if RESERVED not in other.files or not (other in owner.family or owner in other.family)
        }
        for name in later:
            takers = {other for other, names in taken.items() if name.casefold() in names}
            for user in book.family if takers else ():
                if user is owner or (owner in user.family and takers.isdisjoint(user.family)):
                    prefix = re.sub(r"\W", "_", PurePosixPath(owner.name).name).lstrip("0123456789")
                    found.setdefault(user.folder.resolve(), {})[name] = f"{prefix}__{name}"
    return dict(found)


def renamed(source: Source, names: Renames) -> Source:
    """Text, comments, table cells and columns are left as they are."""
    if not names:
        return source
    words = _YAML_WORD if source.name.endswith(".yaml") else _RULE_WORD
    return replace(source, text=words.sub(lambda match: names.get(match[0], match[0]), source.text))


def _taken(book: Book, single_values: set[str]) -> set[str]:
    """A step may not have any declared name, and an index not that of a single value."""
    steps = {name.name for each in book.declared for name, _ in each.steps}
    indices = {name for each in book.declared for name in _index_names(each)}
    return {name.casefold() for name in (*declared_names(book), *steps, *(indices & single_values))}


def _index_names(root: tree.Declaration) -> Iterator[str]:
    pending: list[object] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, tree.Generator):
            yield from (slot.name for slot in (*node.slots, node.row) if isinstance(slot, tree.Name))
        if isinstance(node, tuple):
            pending += node
        elif isinstance(node, _HOLDERS) and not isinstance(node, tree.Name):
            pending += vars(node).values()
