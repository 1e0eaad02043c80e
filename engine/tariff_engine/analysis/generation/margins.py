"""How near a case comes to each bound in an invariant that it keeps."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tariff_engine.core import typed
from tariff_engine.core.program import Rule
from tariff_engine.evaluation.columnar.formulas import Formulas
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.context import Context
from tariff_engine.support.problems import Span, TariffError
from tariff_engine.tables.exact import Exact

_DEPTH = 2  # of rules that are looked into for the terms of a side


@dataclass(frozen=True)
class Margin:
    share: Fraction  # the room left, over the largest term compared; shrinking all numbers gains nothing
    room: str  # with its unit


def margins(context: Context, formulas: Formulas, rule: Rule) -> dict[Span, Margin]:
    """By bound. Rows at which every term is zero show nothing, and are passed over."""
    found: dict[Span, Margin] = {}
    reader = _Reader(context, formulas)
    for part in rule.parts:
        with suppress(TariffError):  # a limit on terms, which the invariant's own short cuts avoided
            for rows in formulas.scanner.expand(part.clauses, Frame(part, 1, {})):
                for bound, frame in reader.bounds(part.body, rows):
                    own, best = reader.margin(bound, frame), found.get(bound.span)
                    if own and (not best or own.share < best.share):
                        found[bound.span] = own
    return found


class _Reader:
    def __init__(self, context: Context, formulas: Formulas) -> None:
        self._context, self._formulas = context, formulas

    def bounds(self, node: typed.Expr, frame: Frame) -> Iterator[tuple[typed.Compare, Frame]]:
        """The inequalities that a true condition rests on, each with the rows at which it does."""
        if not frame.size:
            return
        match node:
            case typed.Compare(operator="<" | "<=" | ">" | ">=") if node.left.type.kind == "number":
                yield node, frame
            case typed.Step():
                yield from self.bounds(node.value, frame)
            case typed.Logic(operator="and"):
                yield from self.bounds(node.left, frame)
                yield from self.bounds(node.right, frame)
            case typed.Logic():
                yield from self.bounds(node.right, frame.where(~self._formulas.codes(node.left, frame)))
            case typed.Cases():
                for condition, value in node.branches:
                    holds = self._formulas.codes(condition, frame)
                    yield from self.bounds(value, frame.where(holds))
                    if holds.all():
                        return
                    frame = frame.where(~holds)
                if node.otherwise:
                    yield from self.bounds(node.otherwise, frame)
            case typed.Aggregate(operator="all"):
                for terms in self._formulas.scanner.expand(node.clauses, frame):
                    yield from self.bounds(node.body, terms)
            case typed.Lookup() if inside := self._inside(node, frame):
                yield from self.bounds(*inside)

    def margin(self, bound: typed.Compare, frame: Frame) -> Margin | None:
        room = abs(self._formulas.numbers(bound.left, frame) - self._formulas.numbers(bound.right, frame))
        size = self._size(bound.left, frame, _DEPTH).extreme(
            np.maximum, self._size(bound.right, frame, _DEPTH)
        )
        pairs = {pair for pair in zip(room.tolist(), size.tolist(), strict=True) if pair[1]}
        if not pairs:
            return None
        share, least = min((gap / whole, gap) for gap, whole in pairs)
        return Margin(share, self._context.dataset.show(least, bound.left.type))

    def _size(self, node: typed.Expr, frame: Frame, depth: int) -> Exact:
        """The largest of the terms that are added up, so that `net >= 0` has a scale too."""
        match node:
            case typed.Step():
                return self._size(node.value, frame, depth)
            case typed.Arithmetic(operator="+" | "-"):
                left, right = (self._size(side, frame, depth) for side in (node.left, node.right))
                return left.extreme(np.maximum, right)
            case typed.Lookup() if depth and (inside := self._inside(node, frame)):
                return self._size(*inside, depth - 1)
        return abs(self._formulas.numbers(node, frame))

    def _inside(self, node: typed.Lookup, frame: Frame) -> tuple[typed.Expr, Frame] | None:
        rule = self._context.program.rules.get(node.target)
        if not rule or len(rule.parts) > 1 or node.fallback or node.lagged:
            return None
        part, keys = rule.parts[0], [self._formulas.codes(each, frame) for each in node.key]
        return part.body, Frame.at(part, keys, frame.size)
