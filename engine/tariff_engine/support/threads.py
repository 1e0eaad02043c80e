"""Using more than one core, for work in numpy, pyarrow and hashlib, which let other threads run."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_MOST_THREADS = 4  # each holds working arrays of its own
MANY_ROWS = 100_000  # for fewer, starting threads takes longer than the work


@contextmanager
def thread_pool(threads: int | None = None) -> Iterator[ThreadPoolExecutor]:
    """On an error or Ctrl-C, work that has not begun is dropped. No thread outlives the block."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ThreadPoolExecutor(threads or min(cores, _MOST_THREADS))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def side_by_side(work: Callable[[Item], Outcome], items: Iterable[Item], rows: int) -> list[Outcome]:
    """The outcomes in order. `rows` is how many each piece of work goes through."""
    if rows < MANY_ROWS:
        return list(map(work, items))
    with thread_pool() as pool:
        return list(pool.map(work, items))
