"""Each row's share in an `allocate`."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.frames import Frame, index_of, joined
from tariff_engine.evaluation.columnar.long_shares import long_shares
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.tally import held
from tariff_engine.evaluation.failures import Site
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.narrow import placed
from tariff_engine.tables.rounding import is_whole, to_whole
from tariff_engine.tables.whole import LIMIT
from tariff_engine.values.rounding import FLOOR


def allocate(operands: Operands, node: typed.Allocate, frame: Frame) -> Exact:
    among = [variable.name for variable in node.among]
    # Inside a sum, the total and the weights may depend on the sum's indices too.
    pools = index_of(frame, sorted((node.variables & frame.variables.keys()).difference(among)))
    lead = frame.take(pools.first)
    step = operands.step(node.step, lead)
    total = operands.numbers(node.total, lead) / step
    if not node.down:
        operands.refuse(~is_whole(total), lead, lambda site: site.uneven_total(node))
    # A rule's rows come part by part, so gather the peers and put them in order of their pool.
    open_ended = frame.take(pools.first, without=among)
    chunks = held(lambda: operands.scanner.expand((node.peers,), open_ended), frame.part)
    peers = next(joined(chunks, open_ended, inf))
    groups, keys = peers.rows_in(open_ended), [peers.column(name) for name in among]
    values = [operands.numbers(each, peers) for each in node.of_each_peer]
    if not node.is_plain:
        for operand, value in zip(node.of_each_peer, values, strict=True):
            operands.refuse(
                value.signs() < 0, peers, partial(Site.negative_in_share, node=node, operand=operand)
            )
    weights, left = values[0], abs(total)
    sums = _sums(groups, weights)
    operands.refuse((sums.signs() == 0) & (left.signs() != 0), lead, lambda site: site.no_weight(node))
    at_caps = Exact.constant(0, len(groups))
    if node.cap:
        caps = to_whole(values[1] / step.take(groups), FLOOR)
        reached = _reaching_caps(left, weights, caps, groups)
        at_caps, weights = caps * _ones(reached), weights * _ones(~reached)
        left, sums = left - _sums(groups, at_caps), _sums(groups, weights)
        operands.refuse((sums.signs() == 0) & (left.signs() != 0), lead, lambda site: site.caps_too_low(node))
    rates = left / (sums + _ones(sums.signs() == 0))
    if sums.denominator.bound >= LIMIT:
        shares = long_shares(weights, rates, groups, keys, node.down)
    else:
        quotas = weights * rates.take(groups)
        shares = to_whole(quotas, FLOOR) if node.down else _largest_remainders(quotas, groups, keys)
    own = KeyIndex([groups, *keys], len(groups)).find_rows(
        [pools.groups, *map(frame.column, among)], frame.size
    )
    return (at_caps + shares).take(own) * (Exact.scaled(total.signs()) * step).take(pools.groups)


def _sums(groups: Array, values: Exact) -> Exact:
    return cast(Exact, vectors.reduce_runs("sum", groups, values)[1])


def _ones(where: Array) -> Exact:
    return Exact.scaled(where.astype(np.int64))


def _reaching_caps(sizes: Exact, weights: Exact, caps: Exact, groups: Array) -> Array:
    """Rows reach their caps in order of cap per weight, so one sort stands for any number of rounds."""
    rates, count = caps / (weights + _ones(weights.signs() == 0)), len(groups)
    # Two different fractions are at least 1 / bound² apart, so these integers sort exactly as they do.
    tops, bottoms = (part.array(count).astype(object) for part in (rates.numerator, rates.denominator))
    rank = (tops * rates.denominator.bound**2 // bottoms).tolist()
    weight, cap = weights.magnitudes().tolist(), list(map(int, caps.tolist()))
    edges = np.searchsorted(groups, np.arange(len(sizes) + 1)).tolist()
    reached = np.zeros(count, dtype=bool)
    for size, start, end in zip(sizes.tolist(), edges, edges[1:], strict=False):
        left, free = size, sum(weight[start:end])
        for row in sorted(filter(weight.__getitem__, range(start, end)), key=rank.__getitem__):
            if left * weight[row] < cap[row] * free:
                break
            reached[row], left, free = True, left - cap[row], free - weight[row]
    return reached


def _largest_remainders(quotas: Exact, groups: Array, ties: list[Array]) -> Exact:
    """Whole shares with the same sum in each group as the quotas. `groups` rises from 0 with no gap."""
    floors = to_whole(quotas, FLOOR)
    remainders = quotas - floors
    starts = np.flatnonzero(np.diff(groups, prepend=-1))
    spare = to_whole(remainders.sums(starts), FLOOR).numerator.values
    places = placed(np.arange(len(groups)), np.lexsort([*reversed(ties), -vectors.ranks(remainders), groups]))
    return floors + _ones(places - starts[groups] < spare[groups])
