"""Totals and extremes of stretches of rows, in a time that does not grow with their length."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.pairs import Pairs, Unshared, halves
from tariff_engine.evaluation.columnar.searches import Found, are_few
from tariff_engine.evaluation.columnar.vectors import Piece, ranks
from tariff_engine.planner.factors import factored
from tariff_engine.planner.links import condition_of
from tariff_engine.planner.stages import bare
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.sorting import order_of
from tariff_engine.tables.table import Vector
from tariff_engine.tables.whole import LIMIT

FOLDS = {"min": "min", "max": "max", **dict.fromkeys(("sum", "mean", "count", "any", "all"), "sum")}


def fold(operands: Operands, node: typed.Aggregate, found: Found) -> Callable[[], Piece] | None:
    """How to get the sum, min or max for each outer row that has pairs; None if the pairs must be made."""
    pairs, name = found.pairs, FOLDS.get(node.operator)
    if found.rest or not name or are_few(pairs):
        return None
    try:
        if node.body.type.kind == "boolean" and name == "sum":
            return _count(operands.scanner.searches.keep(node.body, pairs), pairs)
        parts = [
            (some.rows, _sum(operands, body, some) if name == "sum" else _extreme(operands, name, body, some))
            for body, some in _by_branch(operands, node.body, pairs)
        ]
    except Unshared:
        return None
    return lambda: vectors.reduce_pieces(
        name, [vectors.reduce_runs(name, rows, each()) for rows, each in parts]
    )


def _by_branch(operands: Operands, body: typed.Expr, rest: Pairs) -> Iterator[tuple[typed.Expr, Pairs]]:
    """Cases that set the inner row against the outer are filters, each with its own term."""
    node, keep = bare(body), operands.scanner.searches.keep
    if not isinstance(node, typed.Cases) or not all(node.variables & names for names in rest.names):
        yield body, rest
        return
    for position, (condition, value) in enumerate([*node.branches, (None, node.otherwise)]):
        if (some := keep(condition, rest) if condition else rest).count:
            if value is None:
                raise Unshared  # to fail where the pairs are made
            operands.took(node, position)
            yield from _by_branch(operands, value, some)
            rest = keep(condition, rest, False) if condition else rest


def _count(kept: Pairs, pairs: Pairs) -> Callable[[], Piece]:
    counts = np.zeros(pairs.frame.size, dtype=np.int64)
    np.add.at(counts, kept.rows, kept.high - kept.low)
    rows = np.flatnonzero(np.bincount(pairs.rows))
    return lambda: (rows, counts[rows])


def _sum(operands: Operands, body: typed.Expr, pairs: Pairs) -> Callable[[], Exact]:
    terms = [(factor, _series(operands, series, pairs)) for factor, series in factored(body, *pairs.names)]

    def totals() -> Exact:
        firsts = pairs.firsts()
        return reduce(operator.add, (operands.numbers(factor, firsts) * total() for factor, total in terms))

    return totals


def _series(operands: Operands, series: typed.Expr, pairs: Pairs) -> Callable[[], Exact]:
    with suppress(Unshared):
        inside = _inside(operands, series, pairs)
        return _sum(operands, inside.frame.part.body, inside)
    pairs, cells = operands.scanner.searches.apart(series, pairs)
    return lambda: _totals(operands.numbers(series, cells), pairs.low, pairs.high)


def _inside(operands: Operands, node: typed.Expr, pairs: Pairs) -> Pairs:
    """The same stretches as rows of the rule looked up, if it has them all and its formula has factors."""
    inner, outer = pairs.names
    if not (isinstance(node, typed.Lookup) and node.variables & outer and not node.lagged):
        raise Unshared
    part = operands.scanner.only_wording(node.target)
    if not part or any(key.variables & inner and key.variables & outer for key in node.key):
        raise Unshared
    keys = dict(zip(part.indices, node.key, strict=True))
    own = frozenset(index.name for index, key in keys.items() if key.variables & inner)
    if factored(part.body, own, frozenset(index.name for index in keys) - own)[0].series is part.body:
        raise Unshared
    firsts, (pairs, cells) = pairs.firsts(), pairs.apart(None)
    around = {index: operands.codes(key, firsts) for index, key in keys.items() if index.name not in own}
    within = {index: operands.codes(key, cells) for index, key in keys.items() if index.name in own}
    inside = replace(
        pairs, frame=Frame(part, firsts.size, around), columns=within, rows=np.arange(firsts.size)
    )
    kept = inside
    for clause in part.clauses:
        kept = operands.scanner.searches.keep(condition_of(clause), kept)
    if kept.count < inside.count:
        raise Unshared
    return inside


def _totals(values: Exact, low: Array, high: Array) -> Exact:
    if not (shared := values.with_shared_denominator()):
        index = KeyIndex([low, high], len(low))
        return _by_halves(values, low[index.first], high[index.first]).take(index.groups)
    numerators = shared.numerator.array(len(values))
    if shared.numerator.bound * len(values) >= LIMIT:
        numerators = numerators.astype(object)
    before = np.cumsum(numerators)
    return Exact.scaled(before[high - 1] - before[low] + numerators[low], shared.denominator.values)


def _by_halves(values: Exact, low: Array, high: Array) -> Exact:
    """From totals of 1, 2, 4... rows. A running total would carry the denominators of all the rows before."""
    pieces: list[Piece] = []
    for level, (stretches, blocks) in enumerate(halves(low, high)):
        values = values.sums(np.arange(0, len(values), 2)) if level else values
        if len(order := order_of(stretches)):
            pieces.append(vectors.reduce_runs("sum", stretches[order], values.take(blocks[order])))
    return cast(Exact, vectors.reduce_pieces("sum", pieces)[1])


def _extreme(operands: Operands, name: str, body: typed.Expr, pairs: Pairs) -> Callable[[], Vector]:
    if not body.variables & pairs.names[0]:
        return lambda: operands.values(body, pairs.firsts())
    pairs, cells = operands.scanner.searches.apart(body, pairs)
    choose, lengths = np.minimum if name == "min" else np.maximum, pairs.high - pairs.low

    def extremes() -> Vector:
        """Two runs of 1, 2, 4... rows cover a stretch. `best` has the extreme of the run from each row."""
        values = operands.values(body, cells)
        best = ranks(values)
        holders, found, run = np.empty(int(best.max()) + 1, dtype=np.int64), np.empty_like(lengths), 1
        holders[best] = np.arange(len(best))
        while run <= lengths.max():
            fit = np.flatnonzero((run <= lengths) & (lengths < 2 * run))
            found[fit] = choose(best[pairs.low[fit]], best[pairs.high[fit] - run])
            best, run = choose(best[:-run], best[run:]), 2 * run
        return values.take(holders[found])

    return extremes
