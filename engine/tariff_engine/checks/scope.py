"""What names mean at one place in a rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NoReturn

from tariff_engine import typed
from tariff_engine.calendars import Calendar
from tariff_engine.problems import Problem, Span, TariffError
from tariff_engine.syntax import tree
from tariff_engine.tables.schema import Schema
from tariff_engine.value_types import Type


def refuse(span: Span, cause: str, remedy: str, *labels: tuple[Span, str]) -> NoReturn:
    raise TariffError(Problem(cause, remedy, span, labels=labels))


def already_reported() -> NoReturn:
    """Give up on something that rests on a mistake which has its own message."""
    raise TariffError()


class Collector:
    """Gathers the problems of independent steps, so that all are reported at once."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.failed = False

    @contextmanager
    def step(self) -> Iterator[None]:
        try:
            yield
        except TariffError as error:
            self.problems += error.problems
            self.failed = True

    def finish(self) -> None:
        if self.failed:
            raise TariffError(*self.problems)


@dataclass(frozen=True)
class Signature:
    """What other rules need to know of a rule."""

    declaration: tree.Declaration
    indices: tuple[typed.Variable, ...]
    type: Type


@dataclass(frozen=True)
class Catalog:
    """Everything declared in one edition of a rulebook and its imports."""

    declarations: Mapping[str, tree.Declaration]
    schemas: Mapping[str, Schema]
    broken: frozenset[str]  # names whose own declaration is at fault
    repealed: Mapping[str, tree.Declaration]
    calendar: Calendar
    units: tuple[str, ...]
    signature: Callable[[tree.Name], Signature]


@dataclass(frozen=True)
class Scope:
    catalog: Catalog
    declaration: tree.Declaration
    checker: Callable[[Scope, tree.Expr], typed.Expr]
    local: Mapping[str, typed.Variable | typed.Step | None] = field(default_factory=dict)  # None: at fault
    indices: tuple[typed.Variable, ...] | None = None  # None within the rule's own brackets
    numbers: Iterator[int] = field(default_factory=lambda: count(1))

    def check(self, node: tree.Expr) -> typed.Expr:
        return self.checker(self, node)

    def check_all(self, nodes: Iterable[tree.Expr]) -> list[typed.Expr]:
        collector, checked = Collector(), []
        for node in nodes:
            with collector.step():
                checked.append(self.check(node))
        collector.finish()
        return checked

    def bind(self, name: str, meaning: typed.Variable | typed.Step | None) -> Scope:
        return replace(self, local={**self.local, name: meaning})
