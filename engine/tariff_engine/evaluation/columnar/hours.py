"""What one hour adds to a rule's value, found by following the rule's sums down to those over hours."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Program, Rule
from tariff_engine.evaluation.columnar.formulas import Formulas
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.key_index import KeyIndex
from tariff_engine.values import grains
from tariff_engine.values.grain import Grain

_Operation = typed.Arithmetic | typed.Unary | typed.Call


@dataclass(frozen=True, eq=False)
class Effects:
    """How the value at each of `rows` would move if an hour were left out, or were counted twice."""

    rows: Array
    hours: Array
    left_out: Exact
    twice: Exact
    where: Mapping[typed.Variable, Array]  # the other indices of a single term

    def lifted(self, rows: Array) -> Effects:
        return replace(self, rows=rows.take(self.rows))


class Hours:
    """With `whole`, all terms of an hour move together; otherwise each moves alone.

    With the `grain` of a day, days take the place of hours.
    """

    def __init__(self, program: Program, formulas: Formulas, whole: bool, grain: Grain) -> None:
        self._program, self._formulas, self._whole, self._grain = program, formulas, whole, grain
        self._hourly: dict[typed.Node, bool] = {}
        self.terms = 0  # worked out so far
        self.merged = False  # whether some hour had several terms

    def are_summed_in(self, rule: Rule) -> bool:
        return any(self._has_hours(part.body) for part in rule.parts)

    def effects(self, rule: Rule, keys: Sequence[Array], size: int) -> list[Effects]:
        found = []
        for part in rule.parts:
            start = Frame.at(part, keys, size)
            for frame in self._formulas.scanner.expand(part.clauses, start):
                found += [each.lifted(frame.rows_in(start)) for each in self._of(part.body, frame)]
        return found

    def _is_within(self, index: typed.Expr) -> bool:
        return index.type.is_a(grains.HOUR) or index.type.is_a(self._grain)

    def _has_hours(self, node: typed.Node) -> bool:
        if node not in self._hourly:
            self._hourly[node] = False  # ends the walk round a loop
            rule = self._program.rules.get(node.target) if isinstance(node, typed.Lookup) else None
            self._hourly[node] = (
                (isinstance(node, typed.Scan) and any(s and self._is_within(s) for s in node.slots))
                or (rule is not None and self.are_summed_in(rule))
                or any(map(self._has_hours, node.children))
            )
        return self._hourly[node]

    def _of(self, node: typed.Expr, frame: Frame) -> list[Effects]:
        if not frame.size or node.type.kind != "number" or not self._has_hours(node):
            return []
        match node:  # no hour is followed through any other form
            case typed.Step():
                return self._of(node.value, frame)
            case typed.Lookup(column=None, lagged=False):
                keys = [self._formulas.codes(part, frame) for part in node.key]
                return self.effects(self._program.rules[node.target], keys, frame.size)
            case typed.Aggregate(operator="sum"):
                return self._together(list(self._terms(node, frame)))
            case typed.Cases():
                return list(self._branches(node, frame))
            case typed.Arithmetic(operator="+" | "-"):
                left, right = self._of(node.left, frame), self._of(node.right, frame)
                if node.operator == "-":
                    right = [replace(each, left_out=-each.left_out, twice=-each.twice) for each in right]
                return self._together(left + right) if left and right else left + right
            case typed.Arithmetic() | typed.Unary() | typed.Call():
                return list(self._through(node, frame))
        return []

    def _terms(self, node: typed.Aggregate, frame: Frame) -> Iterator[Effects]:
        for chunk in self._formulas.scanner.expand(node.clauses, frame):
            own = [index for name, index in chunk.variables.items() if name not in frame.variables]
            if hour := next((index for index in own if self._is_within(index)), None):
                amounts = self._formulas.numbers(node.body, chunk)
                times = self._grain.first_of_each(
                    self._program.calendar, hour.type.grain, chunk.column(hour.name)
                )
                found = [Effects(np.arange(chunk.size), times, -amounts, amounts, {})]
                self.terms += chunk.size
            else:
                found = self._of(node.body, chunk)
            named = [] if self._whole else [index for index in own if index is not hour]
            for each in found:
                where = {index: chunk.column(index.name).take(each.rows) for index in named}
                yield replace(each.lifted(chunk.rows_in(frame)), where={**where, **each.where})

    def _branches(self, node: typed.Cases, frame: Frame) -> Iterator[Effects]:
        for _, value, taken in self._formulas.branches(node, frame):
            yield from (
                each.lifted(taken.rows_in(frame)) for each in (self._of(value, taken) if value else ())
            )

    def _through(self, node: _Operation, frame: Frame) -> Iterator[Effects]:
        """Work the operation out again with its one hourly operand moved, so that rounding and caps hold."""
        operands = [child for child in node.children if isinstance(child, typed.Expr)]
        hourly = [(operand, found) for operand in operands if (found := self._of(operand, frame))]
        if len(hourly) != 1 or (isinstance(node, typed.Call) and node.function.has_faults):
            return
        moving, found = hourly[0]
        needs = node.function.needs if isinstance(node, typed.Call) else ()  # a moved operand might break one
        if any(moving is operands[need.position] for need in needs) or (
            isinstance(node, typed.Arithmetic) and node.operator == "/" and moving is node.right
        ):
            return
        values = {operand: self._formulas.numbers(operand, frame) for operand in (node, *operands)}
        preset = replace(node, **{each.name: _as_step(getattr(node, each.name)) for each in fields(node)})

        def moved(rows: Array, change: Exact) -> Exact:
            trial = frame.take(rows)
            trial.steps |= {operand: values[operand].take(rows) for operand in operands}
            trial.steps[moving] = values[moving].take(rows) + change
            return self._formulas.numbers(preset, trial) - values[node].take(rows)

        for each in found:
            yield replace(each, left_out=moved(each.rows, each.left_out), twice=moved(each.rows, each.twice))

    def _together(self, found: list[Effects]) -> list[Effects]:
        if not (self._whole and found):
            return found
        rows, hours = np.concatenate([e.rows for e in found]), np.concatenate([e.hours for e in found])
        index = KeyIndex([rows, hours], len(rows))
        if index.count == len(rows):
            return found
        self.merged = True
        left_out, twice = (
            Exact.concatenate(changes).take(index.order).sums(index.starts[:-1])
            for changes in ([each.left_out for each in found], [each.twice for each in found])
        )
        return [Effects(rows[index.first], hours[index.first], left_out, twice, {})]


def _as_step(operand: Any) -> Any:
    """A step's value is taken from the frame, if the frame has it."""
    if isinstance(operand, tuple):
        return tuple(map(_as_step, operand))
    return typed.Step(operand.type, operand.span, "", operand) if isinstance(operand, typed.Expr) else operand
