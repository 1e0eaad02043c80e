"""Operations on a column of values, of any type."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import placed
from tariff_engine.tables.sorting import order_of
from tariff_engine.tables.table import Vector

Piece = tuple[Array, Vector]  # rows, and the value of each

ARITHMETIC: dict[str, Callable[[Exact, Exact], Exact]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
REDUCTIONS: dict[str, np.ufunc] = {"sum": np.add, "min": np.minimum, "max": np.maximum}
COMPARISONS: dict[str, Callable[..., Array]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def concatenate(vectors: Sequence[Vector]) -> Vector:
    if len(vectors) == 1:
        return vectors[0]
    if isinstance(vectors[0], Exact):
        return Exact.concatenate(cast(Sequence[Exact], vectors))
    return np.concatenate(cast(Sequence[Array], vectors))


def assemble(pieces: Sequence[Piece]) -> Vector:
    """One column from pieces whose rows rise, and together name every row once."""
    pieces = [piece for piece in pieces if len(piece[0])]
    if len(pieces) == 1:
        return pieces[0][1]
    rows = np.concatenate([rows for rows, _ in pieces])
    return concatenate([values for _, values in pieces]).take(placed(np.arange(len(rows)), rows))


def compare(symbol: str, left: Vector, right: Vector) -> Array:
    if isinstance(left, Exact):
        return COMPARISONS[symbol]((left - cast(Exact, right)).numerator.array(len(left)), 0)
    return COMPARISONS[symbol](left, right)


def reduce_runs(name: str, rows: Array, values: Vector) -> Piece:
    """The sum, min or max of the values of each row. Equal rows are adjacent."""
    starts = np.concatenate(([0], np.flatnonzero(rows[1:] != rows[:-1]) + 1))
    function = REDUCTIONS[name]
    if not isinstance(values, Exact):
        return rows[starts], function.reduceat(values.astype(np.int64, copy=False), starts)
    if name == "sum":
        return rows[starts], values.sums(starts)
    if shared := values.with_shared_denominator():
        numerators = function.reduceat(shared.numerator.array(len(shared)), starts)
        return rows[starts], Exact.scaled(numerators, shared.denominator.values)
    return rows[starts], Exact.of(function.reduceat(np.array(values.tolist()), starts).tolist())


def reduce_pieces(name: str, pieces: Sequence[Piece]) -> Piece:
    """Combine partial results that may share rows."""
    if len(pieces) == 1:
        return pieces[0]
    rows = np.concatenate([rows for rows, _ in pieces])
    order = order_of(rows)
    return reduce_runs(name, rows[order], concatenate([values for _, values in pieces]).take(order))


def ranks(values: Vector) -> Array:
    """Small whole numbers in the same order, and equal where the values are."""
    if isinstance(values, Exact):
        shared = values.with_shared_denominator()
        values = shared.numerator.array(len(values)) if shared else np.array(values.tolist(), dtype=object)
    if values.dtype != object and len(values) and int(values.max()) - int(values.min()) < 4 * len(values):
        return KeyIndex([values], len(values)).groups
    return np.asarray(np.unique(values, return_inverse=True)[1])
