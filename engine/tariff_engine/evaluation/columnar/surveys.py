"""Count the rows that a rule's indices and sums would run over, without working out the terms."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from tariff_engine.core import typed
from tariff_engine.evaluation.columnar.folds import fold
from tariff_engine.evaluation.columnar.frames import Frame, alike
from tariff_engine.evaluation.columnar.operands import Operands
from tariff_engine.evaluation.columnar.searches import Found
from tariff_engine.evaluation.columnar.tally import Tally
from tariff_engine.planner.stages import Stage


class Survey:
    """It never counts more than the work would. Sums inside the rules that are looked up are left out.

    With `one_by_one` it counts as the symbolic evaluator works: no sum is shared between rows, and no
    rows are sorted to be searched.
    """

    def __init__(self, operands: Operands, tally: Tally, one_by_one: bool = False) -> None:
        self._operands, self._tally, self._one_by_one = operands, tally, one_by_one
        self._has_scan = cache(lambda node: any(isinstance(each, typed.Scan) for each in typed.walk(node)))

    def count(self, clauses: Sequence[Stage], body: typed.Expr, frame: Frame) -> None:
        if not clauses:
            self._formula(body, frame, set())
            return
        scanner = self._operands.scanner
        first, *rest = scanner.plan(clauses, frame)
        if isinstance(first, typed.Filter):
            self._formula(first.condition, frame, set())
        elif isinstance(first, typed.Scan):
            if not self._one_by_one and (found := scanner.search((first, *rest), frame)):
                self._pairs(found, body)
                return
            self._tally.add(scanner.least_rows(first, frame), first, frame.part)
        if any(map(self._has_scan, (*rest, body))):
            for chunk in scanner.expand([first], frame):
                self.count(rest, body, chunk)

    def _pairs(self, found: Found, body: typed.Expr) -> None:
        self._tally.add(found.pairs.count, found.scan, found.pairs.frame.part)
        if any(map(self._has_scan, (*found.rest, body))):
            for chunk in found.pairs.each():
                self.count(found.rest, body, chunk)

    def _aggregate(self, node: typed.Aggregate, frame: Frame) -> None:
        scanner = self._operands.scanner
        if not (found := scanner.searches.find(scanner.plan(node.clauses, frame), frame)):
            self.count(node.clauses, node.body, frame)
        elif not fold(self._operands, node, found):
            self._pairs(found, node.body)

    def _formula(self, node: typed.Node, frame: Frame, seen: set[typed.Node]) -> None:
        if node in seen or not frame.size or not self._has_scan(node):
            return
        seen.add(node)
        match node:  # a sum inside any other form goes uncounted
            case typed.Aggregate() if self._one_by_one:
                self.count(node.clauses, node.body, frame)
            case typed.Aggregate():
                index = alike(node, frame)
                self._aggregate(node, frame.take(index.first) if index else frame)
            case typed.Allocate() if self._one_by_one:
                peers = frame.take(frame.rows_in(frame), without=[index.name for index in node.among])
                for each in node.of_each_peer:
                    self.count((node.peers,), each, peers)
            case typed.Cases():
                self._cases(node.branches, node.otherwise, frame, seen)
            case typed.Logic(operator="and"):
                self._cases([(node.left, node.right)], None, frame, seen)
            case typed.Logic():
                self._cases([(node.left, None)], node.right, frame, seen)
            case typed.Arithmetic() | typed.Compare() | typed.Call():
                for operand in node.children:
                    self._formula(operand, frame, seen)
            case typed.Step():
                self._formula(node.value, frame, seen)
            case typed.Unary():
                self._formula(node.operand, frame, seen)

    def _cases(
        self,
        branches: Sequence[tuple[typed.Expr, typed.Expr | None]],
        otherwise: typed.Expr | None,
        frame: Frame,
        seen: set[typed.Node],
    ) -> None:
        for condition, value in branches:
            self._formula(condition, frame, seen)
            holds = self._operands.codes(condition, frame)
            if value:
                self._formula(value, frame.where(holds), seen)
            if holds.all():
                return
            frame = frame.where(~holds)
        if otherwise:
            self._formula(otherwise, frame, seen)
