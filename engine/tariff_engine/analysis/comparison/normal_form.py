"""Turn typed trees into polynomials, and note on the way where they can fail."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import sympy

from tariff_engine.analysis.comparison.polynomials import ONE, ZERO, Poly, Polynomials
from tariff_engine.analysis.comparison.ranging import Place, Ranging, Rows
from tariff_engine.analysis.comparison.sides import Side
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.evaluation.symbolic.algebra import rational
from tariff_engine.evaluation.symbolic.working_text import one_line
from tariff_engine.values.types import fold


class Hazard(NamedTuple):
    """A way to fail: `cause` holds while `when` does, in one of `rows`."""

    cause: Poly
    when: Poly
    loosely: Poly  # `when`, as if it stood outside each sum whose variables it does not use
    rows: tuple[Hashable, ...]
    missing: bool  # for want of data, and not by arithmetic
    text: str


class NormalForm(Ranging):
    """With `as_cases`, min, max and abs are read as `if`."""

    def __init__(
        self, algebra: Polynomials, side: Side, opens: Callable[[str], bool], as_cases: bool
    ) -> None:
        super().__init__(algebra, side, opens)
        self._as_cases = as_cases
        self._dated: Poly = None
        self.hazards: list[Hazard] = []

    def whole(self, part: Part) -> dict[str, Poly]:
        scans, holds, at = self._clauses(part.clauses, Rows((), ONE, Place({})), level=0)
        order = tuple(at.values[index.name] for index in part.indices)
        self._dated = self._term(part.dated, at) if part.dated else self._algebra.symbol("undated")
        return {
            "rows": self._algebra.symbol("rows", scans, order, holds),
            "`dated`": self._dated,
            "`party`": self._term(part.party, at) if part.party else self._algebra.symbol("no party"),
            "formula": self._algebra.times(holds, self._term(part.body, at)),
        }

    def _hazard(self, cause: Poly, at: Place, text: str, missing: bool = False) -> None:
        if ONE - cause not in at.known and self._algebra.times(cause, at.when) != 0:
            self.hazards.append(Hazard(cause, at.when, at.when, at.rows, missing, text))

    def _term(self, node: typed.Expr, at: Place) -> Poly:
        algebra = self._algebra
        algebra.spend()
        match node:
            case typed.Constant(value=str() as text):
                return algebra.symbol("text", fold(text))
            case typed.Constant():
                return rational(Fraction(node.value))
            case typed.Variable():
                return at.values[node.name]
            case typed.Step():
                return self._term(node.value, at)
            case typed.Lookup() | typed.Exists():
                return self._lookup(node, at)
            case typed.Unary(operator="abs"):
                value = self._term(node.operand, at)
                return self._extreme("max", [value, -value])
            case typed.Unary():
                return (ONE if node.operator == "not" else ZERO) - self._term(node.operand, at)
            case typed.Arithmetic():
                return self._arithmetic(node, at)
            case typed.Compare():
                gap = self._term(node.left, at) - self._term(node.right, at)
                if node.left.type.kind == "boolean":
                    return algebra.times(gap, gap) if node.operator == "!=" else ONE - algebra.times(gap, gap)
                above, zero = algebra.signs(gap)
                return {
                    **{">": above, ">=": above + zero, "==": zero},
                    **{"<=": ONE - above, "<": ONE - above - zero, "!=": ONE - zero},
                }[node.operator]
            case typed.Logic():
                left, both = self._term(node.left, at), node.operator == "and"
                right = self._term(node.right, self._given(at, left if both else ONE - left))
                return algebra.times(left, right) if both else algebra.either(left, right)
            case typed.Cases():
                return self._cases(node, at)
            case typed.Extreme():
                return self._extreme(node.operator, [self._term(each, at) for each in _flattened(node)])
            case typed.Measure():
                return self._term(node.value, at) * rational(node.tick)
            case typed.Aggregate():
                return self._aggregate(node, at)
        return self._opaque(node, at)

    def _opaque(self, node: typed.Expr, at: Place) -> Poly:
        operands: tuple[Hashable, ...]
        if isinstance(node, typed.Allocate):
            # The peers are the rule's own rows, and `whole` compares those.
            among = tuple(at.values[each.name] for each in node.among)
            parts = (self._term(each, at) for each in (node.total, node.weight, node.step))
            operands = (among, tuple(at.values.values()), *parts)
        else:
            operands = tuple(self._term(each, at) for each in node.children if isinstance(each, typed.Expr))
        options = tuple(getattr(node, name, None) for name in ("target", "last", "mode", "function", "tick"))
        kinds = tuple(each.type.kind for each in (node, *node.children) if isinstance(each, typed.Expr))
        value = self._algebra.symbol(
            type(node).__name__, options, kinds, operands, truth=node.type.kind == "boolean"
        )
        step = self._term(node.step, at) if isinstance(node, typed.Round) else ZERO
        safe = step.is_Rational and step > 0
        if not (safe or isinstance(node, typed.Given | typed.PeriodEdge)):
            fails = self._algebra.symbol("fails", value, truth=True)
            self._hazard(fails, at, f"`{one_line(node.span)}` fails", isinstance(node, typed.CalendarCall))
        return value

    def _arithmetic(self, node: typed.Arithmetic, at: Place) -> Poly:
        left, right = self._term(node.left, at), self._term(node.right, at)
        if node.operator in "+-":
            return left + right if node.operator == "+" else left - right
        if node.operator == "/":
            for factor, power in right.as_powers_dict().items():
                if power > 0:
                    self._hazard(self._algebra.signs(factor)[1], at, f"`{one_line(node.right.span)}` is zero")
            right = self._algebra.inverse(right)
        return self._algebra.times(left, right)

    def _cases(self, node: typed.Cases, at: Place) -> Poly:
        algebra, total, rest = self._algebra, ZERO, ONE
        for condition, value in node.branches:
            taken = algebra.times(rest, self._term(condition, self._given(at, rest)))
            total += algebra.times(taken, self._term(value, self._given(at, taken)))
            rest -= taken
        if node.otherwise is None:
            self._hazard(rest, at, "no case applies")
            return total
        return total + algebra.times(rest, self._term(node.otherwise, self._given(at, rest)))

    def _extreme(self, operator: str, values: Sequence[Poly]) -> Poly:
        if operator == "min":
            return -self._extreme("max", [-value for value in values])
        if not self._as_cases or len(values) > 2:
            return self._algebra.symbol("max", frozenset(values))
        return reduce(lambda a, b: self._algebra.choose(self._algebra.signs(a - b)[0], a, b), values)

    def _lookup(self, node: typed.Lookup | typed.Exists, at: Place) -> Poly:
        algebra, key = self._algebra, tuple(self._term(each, at) for each in node.key)
        part, schema = self._side.edition.parts.get(node.target), self._side.edition.schemas.get(node.target)
        blank = node.column if schema and node.column and schema.columns[node.column].optional else None
        opened = self._opened(node, key, at)
        has = algebra.symbol("has", node.target, blank, key, truth=True)
        if (part and not part.clauses) or has in at.known:
            has = ONE
        elif opened:
            has = opened.holds
        if isinstance(node, typed.Exists):
            return has
        inside = self._given(at, has) if node.fallback else at
        if part and opened:
            value = self._term(part.body, replace(opened.inside, when=inside.when))
        else:
            value = algebra.symbol("value", node.target, node.column, key, truth=node.type.kind == "boolean")
            if part and part.declaration.kind != "parameter":
                fails = algebra.symbol("fails", value, truth=True)
                self._hazard(fails, inside, f"`{one_line(node.span)}` fails", missing=True)
        if node.fallback:
            return algebra.choose(has, value, self._term(node.fallback, self._given(at, ONE - has)))
        self._hazard(ONE - has, at, f"`{one_line(node.span)}` is missing", missing=True)
        return value

    def _opened(self, node: typed.Lookup | typed.Exists, key: tuple[Poly, ...], at: Place) -> Rows | None:
        """The rule's row for this key; None if the rule must stay a symbol."""
        part = self._openable(node.target)
        if not part:
            return None
        inner = replace(at, values=dict(zip((index.name for index in part.indices), key, strict=True)))
        # At another time than its user's, a rule with several editions may have another formula.
        editions = len(self._side.program.rules[node.target].parts)
        if editions > 1 and part.dated and self._term(part.dated, inner) != self._dated:
            return None
        return self._rows(part, inner)[1]

    def _aggregate(self, node: typed.Aggregate, at: Place) -> Poly:
        algebra, earlier = self._algebra, len(self.hazards)
        level, (scans, holds, inner) = self._rows(node, at)
        body = self._term(node.body, inner)
        self.hazards[earlier:] = [
            each if level in algebra.levels(each.cause) else each._replace(loosely=at.when)
            for each in self.hazards[earlier:]
        ]

        def total(value: Poly) -> Poly:
            """What does not depend on the sum's own variables is taken outside it."""
            if not scans:
                return algebra.times(holds, value)
            result = ZERO
            for term in sympy.Add.make_args(algebra.times(holds, value)):
                within = sympy.Mul(*(f for f in sympy.Mul.make_args(term) if level in algebra.levels(f)))
                result += term / within * algebra.symbol("sum", scans, within, binds=level)
            return result

        if node.operator in ("sum", "count"):
            return total(body)
        if node.operator in ("any", "all"):
            sought = algebra.times(holds, body if node.operator == "any" else ONE - body)
            found = algebra.symbol("any", scans, sought, truth=True, binds=level) if scans else sought
            return found if node.operator == "any" else ONE - found
        count = total(ONE)
        self._hazard(algebra.signs(count)[1], at, f"`{one_line(node.span)}` has no rows")
        if node.operator == "mean":
            return algebra.times(total(body), algebra.inverse(count))
        return algebra.symbol(node.operator, scans, holds, body, binds=level)


def _flattened(node: typed.Extreme) -> Iterator[typed.Expr]:
    for operand in node.operands:
        while isinstance(operand, typed.Step):
            operand = operand.value
        if isinstance(operand, typed.Extreme) and operand.operator == node.operator:
            yield from _flattened(operand)
        else:
            yield operand
