"""What an explanation holds. The fields are the keys of its JSON."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass(frozen=True)
class Step:
    name: str
    formula: str
    with_values: str
    shown: str


@dataclass(frozen=True)
class Term:
    key: dict[str, str]
    shown: str
    with_values: str
    notes: list[str]
    uses: list[Explanation]


@dataclass(frozen=True)
class Sum:
    """A sum, mean or the like, or an allocation's weights, with the terms that matter most."""

    operator: str
    formula: str
    shown: str
    count: int
    terms: list[Term]
    rest: str | None  # the total of the terms left out, where they add


@dataclass(frozen=True)
class Explanation:
    """A rule's value, or with `column` a table's cell. `folded` says why a rule's working is left out."""

    name: str
    key: dict[str, str]
    column: str | None
    value: str  # as result files write it
    exact: str | None  # the fraction, where the decimal never ends
    unit: str | None
    shown: str
    file: str
    line: int
    about: str = ""
    citations: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    version: dict[str, str | None] | None = None
    formula: str | None = None
    with_values: str | None = None
    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sums: list[Sum] = field(default_factory=list)
    uses: list[Explanation] = field(default_factory=list)
    folded: str | None = None
    found_in: str | None = None  # where in its file a layout found the cell


def as_json(explanation: Explanation) -> dict[str, Any]:
    return asdict(explanation)
