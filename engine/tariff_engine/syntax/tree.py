"""A rule file as it was written."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tariff_engine.support.problems import Span

DeclarationKind = Literal[
    "rule",
    "parameter",
    "function",
    "set",
    "table",
    "invariant",
    "require",
    "check",
    "precondition",
    "repeal",
    "source",
    "unreadable",
]
FINDING_KINDS = ("invariant", "require", "check")
CONDITION_KINDS = (*FINDING_KINDS, "precondition")


@dataclass(frozen=True)
class Expr:
    span: Span


@dataclass(frozen=True)
class Number(Expr):
    value: Fraction
    unit: Span | None


@dataclass(frozen=True)
class Text(Expr):
    value: str


@dataclass(frozen=True)
class Date(Expr):
    pass


@dataclass(frozen=True)
class Name(Expr):
    name: str


@dataclass(frozen=True)
class Subscript(Expr):
    name: Name
    key: tuple[Expr, ...]


@dataclass(frozen=True)
class Attribute(Expr):
    owner: Expr
    name: Name


@dataclass(frozen=True)
class Call(Expr):
    name: Name
    arguments: tuple[Expr, ...]


@dataclass(frozen=True)
class Unary(Expr):
    operator: str
    operand: Expr


@dataclass(frozen=True)
class Binary(Expr):
    """Arithmetic, comparison, `and`, `or`, `in`, `not in`, `to` and `on`."""

    operator: str
    left: Expr
    right: Expr


@dataclass(frozen=True)
class Cases(Expr):
    branches: tuple[tuple[Expr, Expr], ...]
    otherwise: Expr | None


@dataclass(frozen=True)
class Group(Expr):
    """`(a, b)`; or with one item, plain brackets."""

    items: tuple[Expr, ...]


@dataclass(frozen=True)
class Listing(Expr):
    items: tuple[Expr, ...]


@dataclass(frozen=True)
class Same(Expr):
    """A slot that must equal a value already known."""

    value: Expr


@dataclass(frozen=True)
class Generator:
    """`slots in source as row matching (columns) where condition`."""

    span: Span
    slots: tuple[Expr, ...]
    source: Expr
    condition: Expr | None
    row: Name | None = None
    matching: tuple[Name, ...] = ()


@dataclass(frozen=True)
class Aggregate(Expr):
    name: Name
    body: Expr
    generators: tuple[Generator, ...]


@dataclass(frozen=True)
class Allocate(Expr):
    total: Expr
    among: tuple[Name, ...]
    weight: Expr
    step: Expr
    cap: Expr | None = None
    down: bool = False


@dataclass(frozen=True)
class TypeName:
    span: Span
    choices: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Declaration:
    """Any one entry of a rule file. `change` is how a later version's file applies it."""

    kind: DeclarationKind
    name: Name
    span: Span
    about: str = ""
    generators: tuple[Generator, ...] = ()
    arguments: tuple[tuple[Name, TypeName], ...] = ()  # a function's
    type: TypeName | None = None
    symbol: str = ""  # as the tariff prints it
    step_symbols: tuple[tuple[str, str], ...] = ()  # a step's name, and its symbol
    documents: tuple[Declaration, ...] = ()  # the `source` lines that its citations name
    citations: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    steps: tuple[tuple[Name, Expr], ...] = ()
    dated: Expr | None = None
    party: Expr | None = None
    body: Expr | None = None
    key: tuple[Name, ...] = ()
    rows: tuple[tuple[Span, ...], ...] = ()  # a table's cells; the first row is its heading
    change: Literal["add", "replace", "amend"] = "add"
    book: str = ""
    version: str = ""

    @property
    def header(self) -> str:
        """What stands in its [ ], on one line."""
        return ", ".join(generator.span.one_line for generator in self.generators)

    @staticmethod
    def unreadable(name: Span, span: Span) -> Declaration:
        """Stands for a declaration that did not parse, so that its users are not blamed too."""
        return Declaration("unreadable", Name(name, name.text), span)
