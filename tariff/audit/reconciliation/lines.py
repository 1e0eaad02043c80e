"""A bill's lines as they are compared: in the run's codes, chosen, and with their versions combined."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tariff.audit.reconciliation.choice import Choice
from tariff.audit.reconciliation.pairs import Side, billed_side, or_zero
from tariff.audit.reconciliation.shapes import added, indices_of, keys_for, latest, repeats
from tariff.audit.reconciliation.statement import Billed, Statement
from tariff_engine.core.program import Rule
from tariff_engine.support.phrases import counted
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Dataset


class Lines:
    """`written` has the bill's own indices, and `shape` those of `side`. A sum has its first line."""

    def __init__(
        self,
        billed: Billed,
        written: Rule,
        shape: Rule,
        dataset: Dataset,
        choice: Choice,
        flipped: bool,
        versions: str,
        adds: bool,
    ) -> None:
        self._written, self._shape, self._dataset, self._choice = written, shape, dataset, choice
        self._flipped, self._others, self._statement = flipped, billed.others, billed.lines
        self.remarks: list[str] = []
        own, side, self.spellings = self._sides(billed.lines)
        rows = np.flatnonzero(choice.keeps(side, tuple(billed.applied)))
        self.left_out = billed.left_out + len(side.values) - len(rows)
        ranks, apart = billed.lines.ranks, None
        if ranks is not None and len(rows):
            if versions == "restated":
                count, rows = len(rows), rows[latest(own.take(rows), ranks[rows])]
                self._remark(count - len(rows), "Later versions restate {}.")
                older = int((ranks[rows] < ranks[rows].max()).sum())
                self._remark(older, "The last version does not restate {}, for which an earlier one stands.")
            else:
                apart = [repeats(own.take(rows), ranks[rows])]  # a repeat within a version is a duplicate
        if adds or indices_of(written) != indices_of(shape):
            apart = []
        self.side, self._is_single = side.take(rows), np.ones(len(rows), dtype=bool)
        if apart is not None:
            self.side, first, sizes = added(self.side, apart)
            rows, self._is_single = rows[first], sizes == 1
            self._remark(
                int(sizes[sizes > 1].sum()), "The amounts of {} are added to others with the same key."
            )
        self._rows, self.numbers = rows, billed.lines.lines[rows]
        self.sheets: list[str] = [] if billed.lines.sheets is None else billed.lines.sheets[rows].tolist()

    def _remark(self, count: int, sentence: str) -> None:
        if count:
            self.remarks.append(sentence.format(counted(count, "line")))

    def _sides(self, lines: Statement) -> tuple[Side, Side, list[str]]:
        own, spellings = billed_side(lines, self._written, self._dataset, self._choice.fixed)
        own = replace(own, values=-own.values) if self._flipped else own
        keys = keys_for(indices_of(self._shape), indices_of(self._written), own.keys, self._dataset.calendar)
        return own, Side(keys, own.values), spellings

    def without_others(self, computed: Side) -> Side:
        """A value is not missing if a line that `--only` leaves out bills exactly that value."""
        if self._others is None:
            return computed
        others = self._sides(self._others)[1]
        rows = computed.find(others.keys, len(others.values))
        exact = rows[(rows >= 0) & ((others.values - or_zero(computed.values, rows)).signs() == 0)]
        gone = np.setdiff1d(exact, computed.find(self.side.keys, len(self.side.values)))
        self._remark(
            len(gone), "The run's amount is billed on {} that --only leaves out, so it is not missing."
        )
        return computed.take(np.setdiff1d(np.arange(len(computed.values)), gone))

    def figure(self, name: str, size: int) -> tuple[Exact, Array]:
        """A column of the bill for `size` pairs, and which have it. A sum of lines has none."""
        values, filled = self._statement.figures[name]
        absent = size - len(self._rows)
        known = np.concatenate([filled[self._rows] & self._is_single, np.zeros(absent, dtype=bool)])
        return or_zero(values, np.concatenate([self._rows, np.full(absent, -1)])), known
