"""What the editor services give: plain values, ready for JSON."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """Characters `start` up to `end`. `file` is a path within the rulebook's folder, or else absolute."""

    file: str
    start: int
    end: int
    line: int
    column: int


@dataclass(frozen=True)
class Mistake:
    place: Place
    cause: str
    remedy: str
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Completion:
    """`text` takes the place of what was typed from `start`."""

    text: str
    kind: str
    detail: str
    start: int


@dataclass(frozen=True)
class Hover:
    place: Place
    heading: str
    about: str
    citations: tuple[str, ...]
    assumptions: tuple[str, ...]


@dataclass(frozen=True)
class Formula:
    name: str
    kind: str
    place: Place
    html: str


@dataclass(frozen=True)
class Token:
    start: int
    end: int
    kind: str


@dataclass(frozen=True)
class Edit:
    place: Place
    text: str
