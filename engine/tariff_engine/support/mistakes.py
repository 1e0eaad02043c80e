"""Refusing one thing, and going on to find the other mistakes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from tariff_engine.support.problems import Problem, Span, TariffError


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
