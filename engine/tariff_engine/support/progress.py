"""Saying what long work is doing, to whoever listens. By default nobody does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def announce(step: str) -> None:
    """A step lasts until the next one."""
    if listener := _listener.get():
        listener(step)


@contextmanager
def heard_by(listener: Callable[[str], None] | None) -> Iterator[None]:
    """Steps of this thread go to `listener`; with None, to nobody."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def one_step(step: str) -> Iterator[None]:
    """For work whose own steps are too many and too small to tell."""
    announce(step)
    with heard_by(None):
        yield
