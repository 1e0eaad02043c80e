"""Test a condition on each of its rows."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import cast

import numpy as np

from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.tally import TooManyTerms
from tariff_engine.planner.stages import Stage
from tariff_engine.support.problems import TariffError
from tariff_engine.support.progress import announce
from tariff_engine.tables.exact import Array
from tariff_engine.tables.table import Vector

_MOST_SPLITS = 100  # each costs another try, and one fault may fail every row


@dataclass(eq=False)
class Tested:
    most: int
    rows: int = 0
    failed: int = 0
    keys: list[tuple[int, ...]] = field(default_factory=list)  # the first `most` of the rows that failed
    untested: int = 0  # at least this many rows of a check could not be worked out
    error: TariffError | None = None  # for the first of those

    def add(self, chunks: Iterable[tuple[list[Array], Vector]]) -> None:
        for columns, values in chunks:
            false = np.flatnonzero(~cast(Array, values))
            self.rows, self.failed = self.rows + len(values), self.failed + len(false)
            if columns and len(false) > self.most:
                false = false[np.lexsort([column[false] for column in reversed(columns)])[: self.most]]
            keys = (tuple(int(column[row]) for column in columns) for row in false)
            self.keys = sorted([*self.keys, *keys])[: self.most]


def try_condition(evaluator: Columnar, rule: Rule, most: int) -> Tested:
    """Only a check may have rows that cannot be worked out. For any other condition that is an error."""
    announce(f"checking {rule.name}")
    tested = Tested(most)
    try:
        tested.add(evaluator.chunks(rule))
    except TariffError as error:
        if rule.kind != "check":
            raise
        if isinstance(error, TooManyTerms):
            return Tested(most, untested=1, error=error)
        tested = Tested(most)
        salvage = _Salvage(evaluator, tested)
        for part in rule.parts:
            with evaluator.formulas.scanner.tally.afresh(lambda: None):
                salvage.run(part.clauses, Frame(part, 1, {}))
    return tested


class _Salvage:
    """Halves the rows that fail together, until those at fault stand alone."""

    def __init__(self, evaluator: Columnar, tested: Tested) -> None:
        self._formulas, self._tested, self._splits = evaluator.formulas, tested, 0

    def run(self, clauses: Sequence[Stage], frame: Frame) -> None:
        clauses = self._formulas.scanner.plan(clauses, frame)
        try:
            if clauses:
                expand = partial(self._formulas.scanner.expand, clauses[:1], frame)
                deque(expand(), maxlen=0)  # a clause that failed part way would have rows tested twice
                for continued in expand():
                    self.run(clauses[1:], continued)
            else:
                keys = [frame.column(index.name) for index in frame.part.indices]
                self._tested.add([(keys, self._formulas.values(frame.part.body, frame))])
        except TariffError as error:
            if frame.size == 1 or self._splits >= _MOST_SPLITS or isinstance(error, TooManyTerms):
                self._tested.untested += frame.size
                self._tested.error = self._tested.error or error
                return
            self._splits += 1
            for half in np.array_split(np.arange(frame.size), 2):
                self.run(clauses, frame.take(half))
