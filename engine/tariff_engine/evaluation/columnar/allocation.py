"""Each row's share in an `allocate`."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.frames import Frame, index_of
from tariff_engine.evaluation.columnar.rounding import is_whole, largest_remainders
from tariff_engine.evaluation.columnar.tally import held
from tariff_engine.tables.exact import Exact
from tariff_engine.tables.key_index import KeyIndex

if TYPE_CHECKING:
    from tariff_engine.evaluation.columnar.formulas import Formulas


def allocate(formulas: Formulas, node: typed.Allocate, frame: Frame) -> Exact:
    among = [variable.name for variable in node.among]
    # Inside a sum, the total and the weights may depend on the sum's indices too.
    pools = index_of(frame, sorted((node.variables & frame.variables.keys()).difference(among)))
    lead = frame.take(pools.first)
    step = formulas.step(node.step, lead)
    total = formulas.numbers(node.total, lead) / step
    formulas.refuse(~is_whole(total), lead, lambda site: site.uneven_total(node))
    # A rule's rows come part by part, so gather the peers and put them in order of their pool.
    open_ended = frame.take(pools.first, without=among)
    chunks = list(held(lambda: formulas.scanner.expand((node.peers,), open_ended), frame.part))
    rows = np.concatenate([chunk.rows_in(open_ended) for chunk in chunks])
    order = np.argsort(rows, kind="stable")
    keys = [np.concatenate([chunk.column(name) for chunk in chunks])[order] for name in among]
    groups = rows[order]
    weights = formulas.numbers(
        node.weight, open_ended.extend(groups, dict(zip(node.among, keys, strict=True)))
    )
    sums = cast(Exact, vectors.reduce_runs("sum", groups, weights)[1])
    weightless = sums.signs() == 0
    formulas.refuse(weightless & (total.signs() != 0), lead, lambda site: site.no_weight(node))
    rates = abs(total) / (sums + Exact.scaled(weightless.astype(np.int64)))
    shares = largest_remainders(weights * rates.take(groups), groups, keys)
    own = KeyIndex([groups, *keys], len(groups)).find_rows(
        [pools.groups, *map(frame.column, among)], frame.size
    )
    return shares.take(own) * (Exact.scaled(total.signs()) * step).take(pools.groups)
