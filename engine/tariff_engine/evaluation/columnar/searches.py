"""Run clauses on stretches of sorted rows, where making each pair of rows would take their product.

Clauses keep their order, and a formula is worked out only on pairs that the clauses before it kept. So
a search fails on just the data on which the rule as written does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple, cast

import numpy as np

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar import vectors
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.pairs import Pairs, Unshared
from tariff_engine.evaluation.columnar.vectors import ranks
from tariff_engine.planner.links import anchors, leading_search, link_of, searchable
from tariff_engine.planner.stages import Pin, Stage, bare, introduced
from tariff_engine.tables.exact import Array
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.tables.sorting import order_of
from tariff_engine.tables.table import Vector

FEWEST_ROWS = 32  # outer rows; for fewer, sorting the inner rows costs more than trying them
FEW_PAIRS = 4  # for each outer row: so few are quicker to make than to search further
_MOST_CONNECTIVES = 8  # `or` works out its left side twice, so the work can double at each
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


class Found(NamedTuple):
    """The pairs that pass the clauses before `rest`."""

    pairs: Pairs
    rest: Sequence[Stage]
    scan: typed.Scan  # the last of those clauses to be one


class Searches:
    def __init__(
        self,
        values: Callable[[typed.Expr, Frame], Vector],
        expand: Callable[[Sequence[Stage], Frame], Iterator[Frame]],
        least_rows: Callable[[typed.Scan, Frame], int],
    ) -> None:
        self._values, self._expand, self._least_rows = values, expand, least_rows
        self.longest = 0  # the most inner rows that a scan has given, since this was last cleared

    def find(self, stages: Sequence[Stage], frame: Frame) -> Found | None:
        """Run as many stages as the outer rows can share. None if that is no scan."""
        if frame.size < FEWEST_ROWS or not any(introduced(stage, frame.variables) for stage in stages):
            return None
        pairs, scan = Pairs.start(frame), None
        with suppress(Unshared):
            while stages and pairs.count and not (are_few(pairs) and _only_filters(stages)):
                stage, done = stages[0], 1
                if isinstance(stage, typed.Filter):
                    pairs = self.keep(stage.condition, pairs)
                elif isinstance(stage, Pin):
                    pairs = self._pin(stage, pairs)
                else:
                    (pairs, done), scan = self._scan(stage, stages[1:], pairs), stage
                stages = stages[done:]
        return Found(pairs, stages, scan) if scan else None

    def apart(self, node: typed.Node, pairs: Pairs) -> tuple[Pairs, Frame]:
        """The same stretches, over inner rows that each have one value of `node`; and a frame for it."""
        if not (shared := anchors(node, *pairs.names)):
            return pairs.apart(None)
        firsts = pairs.firsts()
        return pairs.apart(
            KeyIndex([ranks(self._values(each, firsts)) for each in shared], firsts.size).groups
        )

    def keep(self, condition: typed.Expr, pairs: Pairs, truth: bool = True) -> Pairs:
        """The pairs for which `condition` is `truth`."""
        if not pairs.count:
            return pairs
        inner, outer = pairs.names
        if not condition.variables & inner:
            holds = self._values(condition, pairs.firsts()) == truth
            return pairs.between(pairs.low, np.where(holds, pairs.high, 0))
        if condition.variables & outer:
            with suppress(Unshared):
                return self._search(searchable(condition, inner, outer), pairs, truth)
        pairs, cells = self.apart(condition, pairs)
        return pairs.where(cast(Array, self._values(condition, cells)) == truth)

    def _search(self, condition: typed.Expr, pairs: Pairs, truth: bool) -> Pairs:
        match condition:
            case typed.Unary():
                return self.keep(condition.operand, pairs, not truth)
            case typed.Logic(left=left, right=right) if _connectives(condition) <= _MOST_CONNECTIVES:
                settled = self.keep(left, pairs, truth)
                if (condition.operator == "and") == truth:
                    return self.keep(right, settled, truth)
                return settled.joined(self.keep(right, self.keep(left, pairs, not truth), truth))
        if not (link := link_of(condition, *pairs.names)):
            raise Unshared
        pairs, cells = self.apart(link.key, pairs)
        both = ranks(
            vectors.concatenate([self._values(link.key, cells), self._values(link.sought, pairs.firsts())])
        )
        operator = link.operator if truth else _OPPOSITE[link.operator]
        return pairs.compared(both[: pairs.size], operator, both[pairs.size :])

    def _pin(self, pin: Pin, pairs: Pairs) -> Pairs:
        pairs, cells = self.apart(pin.value, pairs)
        return replace(pairs, columns={**pairs.columns, pin.variable: cells.column(pin.value.name)})

    def _scan(self, scan: typed.Scan, later: Sequence[Stage], pairs: Pairs) -> tuple[Pairs, int]:
        """Also how many stages that ran: the filters that need no outer row go with the scan."""
        inner, outer = pairs.names
        new = list(introduced(scan, inner | outer).values())
        match scan.sources:
            case (typed.Range() as span,) if (
                new
                and span.variables & outer
                and not span.variables & inner
                and pairs.count == len(pairs.rows)
            ):
                firsts = pairs.firsts()
                first, last = (cast(Array, self._values(end, firsts)) for end in (span.first, span.last))
                pairs = pairs.over(new[0], first, last)
                self.longest = max(self.longest, pairs.size)
                return pairs, 1
        own = takewhile(lambda stage: isinstance(stage, typed.Filter) and not stage.variables & outer, later)
        stages = (scan, *own)
        pairs, cells = self.apart(scan, pairs)
        if cells.size > 1 and not leading_search(stages, inner):  # a product
            pairs.require_room(self._least_rows(scan, cells))
        chunks, size = [[np.empty(0, dtype=np.int64)] * (1 + len(new))], 0
        for chunk in self._expand(stages, cells):
            pairs.require_room(size := size + chunk.size)
            chunks.append([chunk.rows_in(cells), *(chunk.column(each.name) for each in new)])
        places, *columns = (np.concatenate(parts) for parts in zip(*chunks, strict=True))
        self.longest = max(self.longest, size)
        order = order_of(places)
        before = np.append(0, np.cumsum(np.bincount(places, minlength=pairs.size)))
        continued = pairs.taken(places[order]).between(before[pairs.low], before[pairs.high])
        added = {variable: column[order] for variable, column in zip(new, columns, strict=True)}
        return replace(continued, columns={**continued.columns, **added}), len(stages)


def are_few(pairs: Pairs) -> bool:
    return pairs.count <= FEW_PAIRS * pairs.frame.size


def _only_filters(stages: Sequence[Stage]) -> bool:
    return all(isinstance(stage, typed.Filter) for stage in stages)


def _connectives(node: typed.Expr) -> int:
    match node := bare(node):
        case typed.Logic():
            return 1 + _connectives(node.left) + _connectives(node.right)
        case typed.Unary():
            return _connectives(node.operand)
    return 0
