"""Columns held in as few bytes as their values need. Arithmetic needs int64, so they are widened for use."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from threading import Lock

import numpy as np

from tariff_engine.support.threads import side_by_side
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.whole import Whole

_Vector = Exact | Array
_BLOCK = 2**17  # rows
_BLOCKS_FOR_THREADS = 8


def blocks(size: int) -> Iterator[slice]:
    """Working arrays of this length stay in the cache, and need no fresh memory."""
    return (slice(start, min(start + _BLOCK, size)) for start in range(0, size, _BLOCK))


def in_blocks(work: Callable[[slice], object], size: int) -> None:
    """On several threads, so no two blocks may write to one place."""
    side_by_side(work, blocks(size), size // _BLOCKS_FOR_THREADS)


def looked_up(values: Array, places: Array) -> Array:
    """As `take`, which would first widen all of `places`."""
    found = np.empty(len(places), values.dtype)
    in_blocks(lambda block: found.__setitem__(block, values.take(places[block])), len(places))
    return found


def present(codes: Array, size: int, low: int = 0) -> Array:
    """Which of the `size` codes from `low` on occur."""
    found = np.zeros(size, dtype=bool)
    for block in blocks(len(codes)):
        some = codes[block]
        if len(codes) > _BLOCK:  # a long column mostly has runs of one value, or brings nothing new
            if block.start and found[int(some.min()) - low : int(some.max()) - low + 1].all():
                continue
            if 8 * np.count_nonzero(changes := some[1:] != some[:-1]) < len(some):
                some = some[np.append(True, changes)]
        found[np.subtract(some, low, dtype=np.int64)] = True
    return found


def placed(values: Array, places: Array) -> Array:
    """Each value at its place, where `places` name every row once."""
    moved = np.empty_like(values)
    moved[places] = values
    return moved


def narrowed(values: Array, bound: int | None = None) -> Array:
    """Integers, in the least of 16, 32 and 64 bits that holds them. None is larger than `bound`."""
    bound = _bound(values) if bound is None else bound
    kind = np.int16 if bound < 2**15 else np.int32 if bound < 2**31 else np.int64
    return values.astype(kind, copy=False)


def as_held(values: Array) -> Whole:
    """As `Whole.of`, but narrow integers stay so."""
    if values.dtype not in (np.int16, np.int32):
        return Whole.of(values)
    return Whole(values, _bound(values))


def _bound(values: Array) -> int:
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


def widened(vector: _Vector) -> _Vector:
    if not isinstance(vector, Exact):
        return _wide(vector)
    return Exact(vector.numerator.arranged(_wide), vector.denominator, vector.size)


def _wide(values: Array) -> Array:
    return values.astype(np.int64, copy=False) if values.dtype.kind == "i" else values


class NarrowColumns(Mapping[str, _Vector]):
    """A column is widened for good when it is first asked for whole. Several threads may ask at once."""

    def __init__(self, held: dict[str, _Vector]) -> None:
        self.held = held
        self._wide: set[str] = set()
        self._lock = Lock()

    def __getitem__(self, name: str) -> _Vector:
        if name not in self._wide:
            with self._lock:
                if name not in self._wide:
                    self.held[name] = widened(self.held[name])
                    self._wide.add(name)
        return self.held[name]

    def __contains__(self, name: object) -> bool:
        return name in self.held

    def __iter__(self) -> Iterator[str]:
        return iter(self.held)

    def __len__(self) -> int:
        return len(self.held)
