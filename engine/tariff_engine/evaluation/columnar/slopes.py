"""How far a rule's value moves with each input cell that it reads.

Slopes are floats that look through rounding. They only suggest what is worth working out exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.functions import Round
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.formulas import Formulas
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.context import Context
from tariff_engine.tables.exact import Array, Exact


class Reads(NamedTuple):
    """The value at each of `rows` reads that row of `cells` in a column."""

    table: str
    column: str
    rows: Array
    cells: Array
    slopes: Array


def floats(values: Exact) -> Array:
    size = len(values)
    return np.asarray(values.numerator.array(size) / values.denominator.array(size), dtype=float)


class Slopes:
    def __init__(self, context: Context, formulas: Formulas) -> None:
        self._context, self._formulas = context, formulas

    def reads(self, rule: Rule, keys: Sequence[Array], rows: Array, slopes: Array) -> Iterator[Reads]:
        for part in rule.parts:
            start = Frame.at(part, keys, len(rows))
            yield from self._within(part.clauses, part.body, start, rows, slopes)

    def _within(
        self, clauses: tuple[typed.Clause, ...], body: typed.Expr, frame: Frame, rows: Array, slopes: Array
    ) -> Iterator[Reads]:
        for chunk in self._formulas.scanner.expand(clauses, frame):
            at = chunk.rows_in(frame)
            yield from self._of(body, chunk, rows[at], slopes[at])

    def _of(self, node: typed.Expr, frame: Frame, rows: Array, slopes: Array) -> Iterator[Reads]:
        if not frame.size or node.type.kind != "number":
            return
        match node:  # no other form is followed
            case typed.Lookup(lagged=False):
                keys = [self._formulas.codes(part, frame) for part in node.key]
                if node.column is None:
                    yield from self.reads(self._context.program.rules[node.target], keys, rows, slopes)
                    return
                table = self._context.table(node.target)
                cells = table.index(table.schema.key).find_rows(keys, frame.size)
                found = cells >= 0
                yield Reads(node.target, node.column, rows[found], cells[found], slopes[found])
            case typed.Aggregate(operator="sum"):
                yield from self._within(node.clauses, node.body, frame, rows, slopes)
            case typed.Cases():
                for _, value, taken in self._formulas.branches(node, frame):
                    at = taken.rows_in(frame)
                    yield from self._of(value, taken, rows[at], slopes[at]) if value else ()
            case _:
                for operand, factor in self._operands(node, frame):
                    yield from self._of(operand, frame, rows, slopes * factor)

    def _operands(self, node: typed.Expr, frame: Frame) -> list[tuple[typed.Expr, Array | int]]:
        def value(of: typed.Expr) -> Array:
            return floats(self._formulas.numbers(of, frame))

        match node:
            case typed.Step():
                return [(node.value, 1)]
            case typed.Unary():
                return [(node.operand, -1)]
            case typed.Arithmetic(operator="+" | "-"):
                return [(node.left, 1), (node.right, 1 if node.operator == "+" else -1)]
            case typed.Arithmetic(operator="*"):
                return [(node.left, value(node.right)), (node.right, value(node.left))]
            case typed.Arithmetic(operator="/"):
                return [(node.left, 1 / value(node.right))]
            case typed.Call(function=Round()):
                return [(node.operands[0], 1)]
            case typed.Call():  # as `min` and `max` do, it moves with the operand that it equals
                result = value(node)
                return [(each, value(each) == result) for each in node.operands if each.type.kind == "number"]
        return []
