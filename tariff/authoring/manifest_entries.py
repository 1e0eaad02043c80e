"""Edit a rulebook's YAML files as text, so that every other byte stays."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping

import yaml

from tariff_engine.rulebooks.encodings import encoding_of, plain_yaml

_LINE_END = re.compile(r"\r\n|\r|\n")
_PLAIN = re.compile(r"\w(?:[\w .-]*\w)?", re.ASCII)


def line_end(content: bytes) -> str:
    found = _LINE_END.search(content.decode(encoding_of(content)))
    return found[0] if found else "\n"


def with_version(content: bytes, entry: Mapping[str, str]) -> bytes:
    """`content` is a valid manifest, and `entry` becomes the last of its versions."""
    newline = line_end(content)
    text = plain_yaml(content.decode(encoding_of(content)))  # a byte-order mark stays, as the first character
    fields = [f"{name}: {scalar(value)}" for name, value in entry.items()]
    start, *inside = _version_events(text)
    written = [event for event in inside if _is_written(event, text)]
    at = _index(written[-1].end_mark)
    if isinstance(start, yaml.SequenceStartEvent) and start.flow_style:
        added = f", {{{', '.join(fields)}}}"
    else:
        dash = re.findall(r"[\r\n]( *)-( *)", text[: _index(inside[0].start_mark)])[-1]
        at = _end_of_entry(text, at, len(dash[0]))
        lead = f"{dash[0]}-{dash[1] or ' '}"
        added = "" if text[at - 1] in "\r\n" else newline
        added += lead + (newline + " " * len(lead)).join(fields) + newline
    return with_edits(content, [(at, at, added)])


def with_imports(content: bytes, moved: Mapping[str, str]) -> bytes:
    """`content` is a valid manifest that has imports."""
    listed = top_node(content, "imports")
    nodes = listed.value if isinstance(listed, yaml.SequenceNode) else [listed]
    edits = [(n.start_mark.index, n.end_mark.index, moved[n.value]) for n in nodes if n.value in moved]
    return with_edits(content, edits)


def top_node(content: bytes, key: str) -> yaml.Node:
    text = plain_yaml(content.decode(encoding_of(content))).rstrip("\x1a")
    root = yaml.compose(text, Loader=yaml.BaseLoader)
    assert root is not None
    node: yaml.Node = next(value for name, value in root.value if name.value == key)
    return node


def with_edits(content: bytes, edits: Iterable[tuple[int, int, str]]) -> bytes:
    """Each edit is a start, an end, and the text to put between them."""
    encoding = encoding_of(content)
    text = content.decode(encoding)
    for start, end, added in sorted(edits, reverse=True):
        text = text[:start] + added + text[end:]
        if encoding == "cp1252" and not added.isascii():  # most letters in that code page would be refused
            encoding = "utf-8"
    return text.encode(encoding)


def scalar(value: str) -> str:
    return value if _PLAIN.fullmatch(value) else json.dumps(value, ensure_ascii=False)


def _index(mark: object) -> int:
    assert isinstance(mark, yaml.Mark)
    return mark.index


def _version_events(text: str) -> Iterator[yaml.Event]:
    """The start of the list of versions, and all that is within it."""
    depth, position, wanted = 0, 0, False
    for event in yaml.parse(text.rstrip("\x1a"), Loader=yaml.BaseLoader):
        if depth == 1 and isinstance(event, yaml.NodeEvent):
            if position % 2 == 0:
                wanted = isinstance(event, yaml.ScalarEvent) and event.value == "versions"
            position += 1
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if wanted and depth > 1:
            yield event


def _is_written(event: yaml.Event, text: str) -> bool:
    """The end of an indented block has no text, and is marked after any comments that follow it."""
    return not isinstance(event, yaml.CollectionEndEvent) or bool(
        text[_index(event.start_mark) : _index(event.end_mark)]
    )


def _end_of_entry(text: str, at: int, indent: int) -> int:
    """Past the rest of the line, and the comments that are indented as part of the entry."""
    rest = "" if text[at - 1] in "\r\n" else r"[^\r\n\x1a]*(?:\r\n|\r|\n)?"
    found = re.compile(rf"{rest}(?: {{{indent + 1},}}#[^\r\n\x1a]*(?:\r\n|\r|\n)?)*").match(text, at)
    return found.end() if found else at
