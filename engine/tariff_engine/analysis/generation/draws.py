"""Running Hypothesis so that the seed alone decides what it draws."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

import hypothesis
from hypothesis import strategies as st

T = TypeVar("T")


def whole_numbers(bits: int) -> st.SearchStrategy[int]:
    """Made of booleans: into any other draw Hypothesis mixes constants from whatever modules are loaded."""
    return st.tuples(*[st.booleans()] * bits).map(lambda drawn: sum(b << at for at, b in enumerate(drawn)))


def among(options: Sequence[T]) -> st.SearchStrategy[T]:
    return whole_numbers((len(options) - 1).bit_length()).map(lambda at: options[at % len(options)])


def explore(strategy: st.SearchStrategy[T], visit: Callable[[T], None], times: int, seed: str) -> None:
    """The first draw is the simplest. `visit` may call `hypothesis.target`."""

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=times,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def each(drawn: T) -> None:
        visit(drawn)

    each()
