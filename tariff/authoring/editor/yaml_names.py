"""Where rulebook.yaml and the worked examples name a rule, parameter or table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from tariff_engine.rulebooks.yaml_text import Document, Path
from tariff_engine.support.problems import Span


class Places(NamedTuple):
    """Patterns of paths, in which `*` is any one entry."""

    keys: tuple[str, ...]  # the name stands before the colon
    values: tuple[str, ...]  # it is the value, or what comes before the value's dot
    messages: tuple[str, ...] = ()  # it may be quoted within the value


_COLUMN = "inputs/*/columns/*"
IN_MANIFEST = Places(
    ("outputs/*", "outputs/[0-9]*/*"),
    ("outputs", "outputs/[0-9]*", _COLUMN, f"{_COLUMN}/type", f"{_COLUMN}/references"),
)
IN_EXAMPLES = Places(
    tuple(f"examples/*/{each}/*" for each in ("set", "expect", "expect_all", "printed", "findings")),
    ("examples/*/misprints/*/rule",),
    ("examples/*/error", "examples/*/error/*"),
)


def mentions(document: Document, places: Places, name: str, *, is_table: bool) -> Iterator[Span]:
    source, word = document.source, re.compile(rf"#.*|(?<![\w&*])({name})\b")
    for path, value in _entries(document.data, ()):
        span = document.span(*path)
        start = span.end if path and isinstance(path[-1], str) else span.start  # of the value
        if _is_at(path, places.keys) and path[-1] == name:
            start, wanted = span.start, [True]
        elif not isinstance(value, str) or (path[:1] == ("inputs",) and not is_table):
            continue
        elif _is_at(path, places.values):
            wanted = [value.partition(".")[0] == name]
        elif _is_at(path, places.messages):
            # A plain word may be part of the message's own sentence.
            found = (each for each in word.finditer(value) if each[1])
            wanted = ["_" in name or value.startswith(("`", "["), each.end()) for each in found]
        else:
            continue
        written = (each for each in word.finditer(source.text, start) if each[1])
        if any(wanted):
            yield from (
                Span(source, *each.span()) for keep, each in zip(wanted, written, strict=False) if keep
            )


def _entries(value: Any, path: Path) -> Iterator[tuple[Path, Any]]:
    yield path, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _entries(inner, (*path, key))


def _is_at(path: Path, patterns: tuple[str, ...]) -> bool:
    split = (pattern.split("/") for pattern in patterns)
    return any(len(each) == len(path) and all(map(fnmatchcase, map(str, path), each)) for each in split)
