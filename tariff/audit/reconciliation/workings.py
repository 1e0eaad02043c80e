"""The working of the computed amount of a disputed line."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from tariff.audit.reconciliation.outcome import Line, Outcome
from tariff.audit.reconciliation.shapes import indices_of, keys_for
from tariff.documents.memos.model import Block
from tariff.documents.memos.workings import working
from tariff.runs.folder import Run
from tariff.runs.snapshot import restore
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.index_values import find_rule, parse_key
from tariff_engine.settlement.explanation import Explainer
from tariff_engine.support.phrases import counted
from tariff_engine.tables.exact import Exact

_TERMS = 3


class Workings:
    def __init__(self, run: Run) -> None:
        self._context = Context(*restore(run))
        self._explainer = Explainer(self._context, None, _TERMS)
        self._table = cache(Columnar(self._context).table)

    def of(self, outcome: Outcome, line: Line) -> Iterator[Block]:
        shape, dataset = outcome.rule, self._context.dataset
        rule = find_rule(self._context.program, shape.name)
        named = {index.label: text for index, text in zip(shape.indices, line.key, strict=True)}
        key = parse_key(shape, named, dataset)
        if outcome.source.summed:
            keys, values = self._table(rule)
            assert isinstance(values, Exact)
            inside = np.ones(len(values), dtype=bool)
            coarse = keys_for(indices_of(shape), indices_of(rule), keys, dataset.calendar)
            for codes, code in zip(coarse, key, strict=True):
                inside &= codes == code
            rows = np.flatnonzero(inside)
            largest = rows[np.argmax(values.take(rows).magnitudes())]
            key = tuple(int(codes[largest]) for codes in keys)
            added = f"The computed amount adds up {counted(len(rows), 'value')} of {rule.name}."
            yield f"{added} The largest is worked out as follows."
        yield from working(self._explainer.explain(rule, key))
