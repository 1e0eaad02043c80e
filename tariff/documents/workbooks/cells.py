"""What a workbook is made of, before anything has an address."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.values.types import Type

Key = tuple[int, ...]
# Until the sheets are laid out, a formula names a cell, or the ends of a range, by number.
REFERENCE = re.compile("\x01(\\d+)(?::(\\d+))?\x02")
# How a float can stray from the exact number: not at all, in its last digits, or even from zero.
AS_TYPED, SCALED, SUMMED = range(3)


class Term(NamedTuple):
    """A formula, and its exact value on the run's data. Numbers are in base units.

    A failure is a value, as in Excel, so that a branch which fails today is there for changed inputs.
    """

    exact: Any  # None where it fails
    formula: str
    live: bool = False  # whether changing an input can change it
    size: float = 0.0  # a float's error here is about this times 1e-16
    noise: int = AS_TYPED


FAILED = Term(None, "NA()", True)
TRUE, FALSE = Term(True, "TRUE", False), Term(False, "FALSE", False)


class UnavailableError(Exception):
    """A value that chooses rows has failed, so no formula can be written."""


@dataclass(eq=False)
class Sheet:
    kind: Literal["rule", "filter", "terms", "shares", "input", "parameters"]
    name: str  # of the rule or table, as the program holds it
    part: Part | None = None
    node: typed.Aggregate | typed.Allocate | None = None
    indices: tuple[tuple[str, Type], ...] = ()
    rows: list[Row] = field(default_factory=list)
    columns: dict[str, int] = field(default_factory=dict)
    title: str = ""  # of its tab, which others may share
    top: int = 0
    first_row: int = 0

    @property
    def link(self) -> str:
        return f"internal:'{self.title}'!A{self.top + 1}"


@dataclass(eq=False, slots=True)
class Row:
    sheet: Sheet
    key: Key
    cells: dict[str, Cell] = field(default_factory=dict)  # by heading
    reads: list[Cell] = field(default_factory=list)  # what it rests on, but no formula names
    result: Cell | None = None
    block: list[Row] | None = None  # the rows that a range needs beside it
    source: tuple[str, int] | None = None
    number: int = -1


@dataclass(eq=False, slots=True)
class Cell:
    number: int
    row: Row
    heading: str
    of: Type
    term: Term  # its formula gives the cell's own unit
    given: bool = False  # an input or a parameter
    optional: bool = False
    left_out: bool = False  # a term that its filter rejects

    @property
    def reference(self) -> str:
        return f"\x01{self.number}\x02"


def cell_range(first: Cell, last: Cell) -> str:
    return f"\x01{first.number}:{last.number}\x02"


def cell_scale(of: Type) -> Fraction | int:
    """Base units in one unit of a cell. Excel holds 5% as 0.05."""
    scale = of.unit.scale
    return 1 if scale == 1 or of.unit.name == "%" else scale


@dataclass(slots=True)
class Scope:
    """The index values at one place in a rule, and the row that takes its working."""

    part: Part
    indices: dict[str, tuple[typed.Variable, int]]
    row: Row
    home: Scope | None = None  # where steps are worked out, if not here
    steps: dict[typed.Expr, Term] = field(default_factory=dict)

    def values(self, indices: tuple[typed.Variable, ...]) -> Key:
        return tuple(self.indices[index.name][1] for index in indices)
