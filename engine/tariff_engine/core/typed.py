"""Typed rules: the one tree that both evaluators read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeVar

from tariff_engine.core.function_forms import Function
from tariff_engine.support.problems import Span
from tariff_engine.syntax.tree import Declaration
from tariff_engine.values.types import Type, Written


class _Shape:
    """What every node is asked, and so is worked out as it is made. These are not fields."""

    children: tuple[Node, ...]
    size: int  # nodes, counting a step each time it is used
    depth: int

    def __post_init__(self) -> None:
        own, size, depth = vars(self), 0, 0
        children = _gathered(own.values(), [])
        for child in children:
            size, depth = size + child.size, max(depth, child.depth)
        own["children"], own["size"], own["depth"] = tuple(children), size + 1, depth + 1


@dataclass(frozen=True, eq=False)
class Node(_Shape):
    @cached_property
    def variables(self) -> frozenset[str]:
        """Every variable mentioned, free or bound: a bound one has a name that no other shares."""
        own = {self.name} if isinstance(self, Variable) else set()
        return frozenset(own.union(*(child.variables for child in self.children)))

    @cached_property
    def references(self) -> tuple[Reference, ...]:
        return tuple(node for node in walk(self) if isinstance(node, Reference))


@dataclass(frozen=True, eq=False)
class Expr(Node):
    type: Type
    span: Span


@dataclass(frozen=True, eq=False)
class Constant(Expr):
    value: Written


@dataclass(frozen=True, eq=False)
class Variable(Expr):
    """An index. One that a sum introduces is named `name#number`."""

    name: str

    @property
    def label(self) -> str:
        return self.name.partition("#")[0]


@dataclass(frozen=True, eq=False)
class Step(Expr):
    """A use of a `let`. It is worked out where it is used, so an unused step cannot fail."""

    name: str
    value: Expr
    is_written: bool = True  # or else the checker made it, and explanations leave it out


@dataclass(frozen=True, eq=False)
class Lookup(Expr):
    """A table's cell, or (with no `column`) a rule's value. `fallback` stands in if it is missing."""

    target: str
    key: tuple[Expr, ...]
    column: str | None = None
    fallback: Expr | None = None
    lagged: bool = False  # made by `previous`, so it may close a cycle


@dataclass(frozen=True, eq=False)
class Exists(Expr):
    target: str
    key: tuple[Expr, ...]
    column: str | None = None


@dataclass(frozen=True, eq=False)
class Given(Expr):
    target: str


@dataclass(frozen=True, eq=False)
class PeriodEdge(Expr):
    """The first or last hour, day, month or season (as its type says) of the period being settled."""

    last: bool
    implied: bool = False  # by `days` or `previous`, in a rule that has not said it means only the period


@dataclass(frozen=True, eq=False)
class Unary(Expr):
    operator: Literal["-", "not"]
    operand: Expr


@dataclass(frozen=True, eq=False)
class Arithmetic(Expr):
    operator: str  # + - * /
    left: Expr
    right: Expr


@dataclass(frozen=True, eq=False)
class Compare(Expr):
    operator: str  # == != < <= > >=
    left: Expr
    right: Expr


@dataclass(frozen=True, eq=False)
class Logic(Expr):
    """`and` or `or`. The right side is worked out only if the left does not settle it."""

    operator: str
    left: Expr
    right: Expr


@dataclass(frozen=True, eq=False)
class Cases(Expr):
    """The value of the first branch whose condition holds."""

    branches: tuple[tuple[Expr, Expr], ...]
    otherwise: Expr | None

    @property
    def results(self) -> list[Expr]:
        return [then for _, then in self.branches] + ([self.otherwise] if self.otherwise else [])


# The next four have no branches, so they are their `otherwise` to all but those who show the working.


@dataclass(frozen=True, eq=False)
class Named(Cases):
    """A use of a function's argument, or of one of its steps."""

    step: str | None


@dataclass(frozen=True, eq=False)
class Inlined(Cases):
    """A value written out from the formulas of other declarations."""

    declarations: tuple[Declaration, ...]


@dataclass(frozen=True, eq=False)
class Called(Inlined):
    """A call of a rulebook's own function."""


@dataclass(frozen=True, eq=False)
class Solved(Inlined):
    """An unknown of a circular formula, as its closed form."""


@dataclass(frozen=True, eq=False)
class Call(Expr):
    """An entry of `functions`, such as `round`."""

    function: Function
    operands: tuple[Expr, ...]

    @cached_property
    def may_fail(self) -> bool:
        """Whether the function has faults, or a need that is not met by a written number."""
        operands = ((need, self.operands[need.position]) for need in self.function.needs)
        unmet = (not isinstance(each, Constant) or need.is_broken_by(each.value) for need, each in operands)
        return self.function.has_faults or any(unmet)


@dataclass(frozen=True, eq=False)
class CalendarCall(Expr):
    """A function of `calendar_functions`, from whole numbers to a whole number."""

    function: str
    operands: tuple[Expr, ...]


@dataclass(frozen=True, eq=False)
class Ticks(Expr):
    """A number as a count of `tick`s, which must be whole: how far to move a day, say."""

    value: Expr
    tick: Fraction


@dataclass(frozen=True, eq=False)
class Measure(Expr):
    """A count of `tick`s as a number."""

    value: Expr
    tick: Fraction


@dataclass(frozen=True, eq=False)
class Fail(Expr):
    cause: str
    remedy: str


@dataclass(frozen=True, eq=False)
class TableRows(Node):
    """A table's rows within the period, unless `extent` is "all". Each of `columns` fills one slot."""

    target: str
    columns: tuple[str, ...]
    extent: Literal["period", "all"] | None = None  # as `in_period` or `all_rows` says


@dataclass(frozen=True, eq=False)
class RuleRows(Node):
    """The index values that a rule or set has."""

    target: str
    extent: Literal["period"] | None = None  # as `in_period` says


@dataclass(frozen=True, eq=False)
class Range(Node):
    """From `first` to `last`, both included."""

    first: Expr
    last: Expr


Rows = TableRows | RuleRows | Range


@dataclass(frozen=True, eq=False)
class Scan(Node):
    """`(a, b) in rows`.

    A slot that is a variable with no value yet takes each row's value; any other slot must equal it;
    None ignores it. With `distinct`, rows that give the same values count once.
    """

    sources: tuple[Rows, ...]
    slots: tuple[Expr | None, ...]
    distinct: bool
    span: Span


@dataclass(frozen=True, eq=False)
class Filter(Node):
    condition: Expr


Clause = Scan | Filter


@dataclass(frozen=True, eq=False)
class Aggregate(Expr):
    operator: str  # an entry of `aggregates`
    clauses: tuple[Clause, ...]
    body: Expr
    role: str | None = None  # of one that the checker made: what explanations call it, or "" to leave it out


@dataclass(frozen=True, eq=False)
class Allocate(Expr):
    """This row's share of `total` among `peers`: the rule's rows that differ only in the indices `among`."""

    total: Expr
    among: tuple[Variable, ...]
    peers: Scan
    weight: Expr
    step: Expr
    cap: Expr | None = None  # on the size of each share
    down: bool = False  # what rounding down leaves is given to nobody

    @property
    def is_plain(self) -> bool:
        """Only then may a weight be negative."""
        return self.cap is None and not self.down

    @property
    def of_each_peer(self) -> tuple[Expr, ...]:
        return (self.weight, self.cap) if self.cap else (self.weight,)


# Every kind of `Expr`. A walker that must know them all casts to this, and ends in `assert_never`.
Leaf = Constant | Variable | Given | PeriodEdge | Fail
Operation = Unary | Arithmetic | Compare | Call | CalendarCall | Ticks | Measure  # reads all its operands
Form = Leaf | Operation | Step | Lookup | Exists | Logic | Cases | Aggregate | Allocate
Reference = Lookup | Exists | Given | TableRows | RuleRows
N = TypeVar("N", bound=Node)


def walk(*roots: Node) -> Iterator[Node]:
    """Each node once, parents first."""
    seen: set[Node] = set()
    pending = list(reversed(roots))
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            pending += reversed(node.children)


def inlined_in(*roots: Node) -> list[Declaration]:
    """What these formulas rest on, though they no longer refer to it."""
    found = (node.declarations for node in walk(*roots) if isinstance(node, Inlined))
    return list(dict.fromkeys(each for declared in found for each in declared))


def _gathered(values: Iterable[object], found: list[Node]) -> list[Node]:
    for value in values:
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, tuple):
            _gathered(value, found)
    return found
