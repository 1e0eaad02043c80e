"""Turn typed trees into polynomials, and note on the way where they can fail."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import sympy

from tariff_engine import typed
from tariff_engine.diffing.polynomials import ONE, ZERO, Poly, Polynomials
from tariff_engine.diffing.sides import Side
from tariff_engine.program import Part
from tariff_engine.symbolic.algebra import rational
from tariff_engine.symbolic.reading import one_line
from tariff_engine.value_types import fold


class Hazard(NamedTuple):
    """A way to fail: `cause` holds while `when` does, in one of `rows`."""

    cause: Poly
    when: Poly
    rows: tuple[Hashable, ...]
    missing: bool  # for want of data, and not by arithmetic
    text: str


@dataclass(frozen=True)
class Place:
    """Where a node stands: its variables, the conditions that lead to it, and what is known to be true."""

    values: Mapping[str, Poly]
    when: Poly = ONE
    rows: tuple[Hashable, ...] = ()
    known: frozenset[Poly] = frozenset()


class NormalForm:
    """`opens` says which rules are written out in their users; `as_cases` reads min, max and abs as `if`."""

    def __init__(
        self, algebra: Polynomials, side: Side, opens: Callable[[str], bool], as_cases: bool
    ) -> None:
        self._algebra, self._side, self._opens, self._as_cases = algebra, side, opens, as_cases
        self._dated: Poly = None
        self.hazards: list[Hazard] = []

    def whole(self, part: Part) -> dict[str, Poly]:
        scans, holds, at = self._clauses(part.clauses, Place({}), 0)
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
            self.hazards.append(Hazard(cause, at.when, at.rows, missing, text))

    def _given(self, at: Place, condition: Poly) -> Place:
        return replace(at, when=self._algebra.times(at.when, condition))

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
        value = self._algebra.symbol(type(node), options, kinds, operands, truth=node.type.kind == "boolean")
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
        opened = self._opened(node, part, key, at) if part else None
        has = opened[0] if opened else algebra.symbol("has", node.target, blank, key, truth=True)
        if (part and not part.clauses) or has in at.known:
            has = ONE
        if isinstance(node, typed.Exists):
            return has
        inside = self._given(at, has) if node.fallback else at
        if part and opened:
            value = self._term(part.body, replace(inside, values=opened[1]))
        else:
            value = algebra.symbol("value", node.target, node.column, key, truth=node.type.kind == "boolean")
            if part and part.declaration.kind != "parameter":
                fails = algebra.symbol("fails", value, truth=True)
                self._hazard(fails, inside, f"`{one_line(node.span)}` fails", missing=True)
        if node.fallback:
            return algebra.choose(has, value, self._term(node.fallback, self._given(at, ONE - has)))
        self._hazard(ONE - has, at, f"`{one_line(node.span)}` is missing", missing=True)
        return value

    def _opened(
        self, node: typed.Lookup | typed.Exists, part: Part, key: tuple[Poly, ...], at: Place
    ) -> tuple[Poly, dict[str, Poly]] | None:
        """Whether a rule has this key, and its indices' values; None if it must stay a symbol."""
        woven = self._side.program.rules[node.target]
        if not self._opens(node.target) or woven.carried_along is not None or getattr(node, "lagged", False):
            return None
        if any(isinstance(each, typed.Allocate) for each in typed.walk(part)):
            return None
        inner = replace(at, values=dict(zip((index.name for index in part.indices), key, strict=True)))
        # At another time than its user's, a rule with several editions may have another formula.
        if len(woven.parts) > 1 and part.dated and self._term(part.dated, inner) != self._dated:
            return None
        return self._clauses(part.clauses, inner, self._level(inner, part))[1], dict(inner.values)

    def _level(self, at: Place, node: typed.Node) -> int:
        """Above that of every variable which the node uses, so that names do not depend on where it stands."""
        used = tuple(value for name, value in at.values.items() if name in node.variables)
        return max(self._algebra.levels(used), default=0) + 1

    def _clauses(
        self, clauses: Sequence[typed.Clause], at: Place, level: int
    ) -> tuple[Hashable, Poly, Place]:
        """The scans that bring new variables, the condition that their rows must meet, and the place within."""
        algebra, scans, holds, count = self._algebra, [], ONE, 0
        outer, values = at, dict(at.values)
        known = {fact for fact in at.known if max(algebra.levels(fact), default=-1) < level}
        for clause in clauses:
            if isinstance(clause, typed.Filter):
                facts = [self._term(clause.condition, at)]
                holds = algebra.times(holds, ONE if facts[0] in known else facts[0])
            else:
                new = [s.name for s in clause.slots if isinstance(s, typed.Variable) and s.name not in values]
                values = values | {name: algebra.variable(level, count + n) for n, name in enumerate(new)}
                count += len(new)
                facts = list(self._memberships(clause, replace(at, values=values)))
                if new:
                    scans.append((facts[0], tuple(values[name] for name in new)))
                elif facts[0] not in known:
                    holds = algebra.times(holds, facts[0])
            known.update(facts)
            at = Place(values, outer.when, (*outer.rows, (tuple(scans), holds)), frozenset(known))
        return tuple(scans), holds, at

    def _memberships(self, scan: typed.Scan, at: Place) -> Iterator[Poly]:
        """That the slots are a row of the source; then what follows from it."""
        slots = tuple(slot and self._term(slot, at) for slot in scan.slots)
        sources = frozenset(self._source(source, slots, at) for source in scan.sources)
        yield self._algebra.symbol("in", sources, truth=True)
        source = scan.sources[0]
        if len(scan.sources) == 1 and isinstance(source, typed.RuleRows):
            yield self._algebra.symbol("has", source.target, None, slots, truth=True)
        elif len(scan.sources) == 1 and isinstance(source, typed.TableRows):
            cells = dict(zip(source.columns, slots, strict=True))
            key = tuple(map(cells.get, self._side.edition.schemas[source.target].key))
            yield self._algebra.symbol("has", source.target, None, key, truth=True)

    def _source(self, source: typed.Rows, slots: tuple[Poly, ...], at: Place) -> Hashable:
        if isinstance(source, typed.Range):
            return source.first.type.kind, self._term(source.first, at), self._term(source.last, at), slots
        if isinstance(source, typed.RuleRows):
            return source.target, slots
        return source.target, frozenset(zip(source.columns, slots, strict=True))

    def _aggregate(self, node: typed.Aggregate, at: Place) -> Poly:
        algebra, level = self._algebra, self._level(at, node)
        scans, holds, inner = self._clauses(node.clauses, at, level)
        body = self._term(node.body, inner)

        def total(value: Poly) -> Poly:
            """What does not depend on the sum's own variables is taken outside it."""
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
