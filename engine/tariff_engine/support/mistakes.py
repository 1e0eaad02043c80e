"""Refusing one thing, and going on to find the other mistakes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeVar

from tariff_engine.support.problems import Problem, Span, TariffError

T = TypeVar("T")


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

    def step(self) -> Collector:
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, TariffError):
            self.problems += error.problems
            self.failed = True
        return isinstance(error, TariffError)

    def finish(self) -> None:
        if self.failed:
            raise TariffError(*self.problems)


def map_all(work: Callable[..., T], *arguments: Iterable[Any]) -> list[T]:
    """As `map`, but it goes on after a problem, and raises them all at the end."""
    collector, results = Collector(), []
    for each in zip(*arguments, strict=True):
        with collector.step():
            results.append(work(*each))
    collector.finish()
    return results
