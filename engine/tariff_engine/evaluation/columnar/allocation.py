"""Each row's share in an `allocate`."""

from __future__ import annotations

from typing import cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.frames import Frame, index_of
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.tally import held
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.rounding import is_whole, to_whole
from tariff_engine.values.rounding import FLOOR


def allocate(operands: Operands, node: typed.Allocate, frame: Frame) -> Exact:
    among = [variable.name for variable in node.among]
    # Inside a sum, the total and the weights may depend on the sum's indices too.
    pools = index_of(frame, sorted((node.variables & frame.variables.keys()).difference(among)))
    lead = frame.take(pools.first)
    step = operands.step(node.step, lead)
    total = operands.numbers(node.total, lead) / step
    operands.refuse(~is_whole(total), lead, lambda site: site.uneven_total(node))
    # A rule's rows come part by part, so gather the peers and put them in order of their pool.
    open_ended = frame.take(pools.first, without=among)
    chunks = list(held(lambda: operands.scanner.expand((node.peers,), open_ended), frame.part))
    rows = np.concatenate([chunk.rows_in(open_ended) for chunk in chunks])
    order = np.argsort(rows, kind="stable")
    keys = [np.concatenate([chunk.column(name) for chunk in chunks])[order] for name in among]
    groups = rows[order]
    weights = operands.numbers(
        node.weight, open_ended.extend(groups, dict(zip(node.among, keys, strict=True)))
    )
    sums = cast(Exact, vectors.reduce_runs("sum", groups, weights)[1])
    weightless = sums.signs() == 0
    operands.refuse(weightless & (total.signs() != 0), lead, lambda site: site.no_weight(node))
    rates = abs(total) / (sums + Exact.scaled(weightless.astype(np.int64)))
    shares = _largest_remainders(weights * rates.take(groups), groups, keys)
    own = KeyIndex([groups, *keys], len(groups)).find_rows(
        [pools.groups, *map(frame.column, among)], frame.size
    )
    return shares.take(own) * (Exact.scaled(total.signs()) * step).take(pools.groups)


def _largest_remainders(quotas: Exact, groups: Array, ties: list[Array]) -> Exact:
    """Whole shares with the same sum in each group as the quotas. `groups` rises from 0 with no gap."""
    floors = to_whole(quotas, FLOOR)
    remainders = quotas - floors
    starts = np.flatnonzero(np.diff(groups, prepend=-1))
    spare = to_whole(remainders.sums(starts), FLOOR).numerator.values
    shared = remainders.with_shared_denominator()
    sizes = shared.numerator.array(len(shared)) if shared else np.array(remainders.tolist(), dtype=object)
    size_ranks = np.unique(sizes, return_inverse=True)[1]
    order = np.lexsort([*reversed(ties), -size_ranks, groups])
    places = np.empty(len(groups), dtype=np.int64)
    places[order] = np.arange(len(groups))
    return floors + Exact.scaled((places - starts[groups] < spare[groups]).astype(np.int64))
