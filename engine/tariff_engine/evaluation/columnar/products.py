"""Products of stretches of rows, each worked out from its neighbour's, as compound interest needs."""

from __future__ import annotations

from fractions import Fraction
from math import prod

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.powers import digits
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.pairs import Unshared
from tariff_engine.evaluation.columnar.searches import are_few
from tariff_engine.support.limits import MOST_POWER_DIGITS
from tariff_engine.tables.exact import Array, Exact


def products(operands: Operands, node: typed.Aggregate, frame: Frame) -> Exact | None:
    """The product for each row; None if the pairs must be made."""
    scanner = operands.scanner
    found = scanner.searches.find(scanner.plan(node.clauses, frame), frame)
    if not found or found.rest or are_few(found.pairs):
        return None
    try:
        pairs, cells = scanner.searches.apart(node.body, found.pairs)
    except Unshared:
        return None
    factors = operands.numbers(node.body, cells).tolist()
    before = np.cumsum([0, *(digits([factor]) for factor in factors)])
    lengths = np.bincount(pairs.rows, before[pairs.high] - before[pairs.low], frame.size)
    if lengths.max() > MOST_POWER_DIGITS - 1:  # the limit is for the plain path to judge
        return None
    results, rows = [Fraction(1)] * frame.size, pairs.rows.tolist()
    for row, value in zip(rows, _of_stretches(factors, pairs.low, pairs.high), strict=True):
        results[row] *= value
    return Exact.of(results)


def _of_stretches(factors: list[Fraction], lows: Array, highs: Array) -> list[Fraction]:
    """A window moves over the factors. Its zeros are left out, as they could not be divided out again."""
    zeros = np.cumsum([0, *(not factor for factor in factors)])
    factors = [factor or Fraction(1) for factor in factors]
    results, start, end, value = [Fraction(0)] * len(lows), 0, 0, Fraction(1)
    for at in np.lexsort([highs, lows]).tolist():
        low, high = int(lows[at]), int(highs[at])
        if low - start + abs(high - end) >= high - low:
            start, end, value = low, low, Fraction(1)
        value = value * prod(factors[end:high]) / prod([*factors[start:low], *factors[high:end]])
        start, end = low, high
        if zeros[high] == zeros[low]:
            results[at] = value
    return results
