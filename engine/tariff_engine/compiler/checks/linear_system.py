"""Solve rules that are linear in one another, with sympy, for all data at once."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn

import sympy

from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.support.limits import MOST_UNKNOWNS
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import listing
from tariff_engine.values.types import BOOLEAN, PLAIN_NUMBER, Type


class LinearSystem:
    """Each part of a formula that holds no unknown is one symbol, and so is one over a divisor.
    All is then a polynomial, so that nothing cancels which could have been zero.
    """

    def __init__(self, own: Part, bodies: Mapping[str, typed.Expr]) -> None:
        self._span, self._indices = own.body.span, [index.name for index in own.indices]
        self._names = listing(f"`{name}`" for name in bodies)
        if len(bodies) > MOST_UNKNOWNS:
            cause = f"this circle has more than {MOST_UNKNOWNS} rules"
            refuse(self._span, cause, "Make some of them steps, with `let`.")
        self._unknowns = {name: sympy.Dummy(name) for name in bodies}
        self._known: dict[Any, typed.Expr] = {}
        self._terms: dict[typed.Expr, Any] = {}
        rows = [self._coefficients(self._term(body)) for body in bodies.values()]
        self._matrix = sympy.eye(len(rows)) - sympy.Matrix([row[:-1] for row in rows])
        self._constants = sympy.Matrix([row[-1] for row in rows])
        self._determinant = self._matrix.det(method="laplace")
        if self._determinant == 0:
            cause = f"whatever the data, this circle gives no single value for {self._names}"
            refuse(self._span, cause, "Check the formula: the value cancels out of it.")

    def is_unknown(self, node: typed.Node) -> bool:
        return isinstance(node, typed.Lookup) and node.target in self._unknowns and not node.lagged

    def solution(self, name: str, of: Type) -> typed.Expr:
        """By Cramer's rule, whose divisor is zero just when there is no single solution."""
        matrix, span = self._matrix.copy(), self._span
        matrix[:, list(self._unknowns).index(name)] = self._constants
        divisor = self._lowered(self._determinant)
        value = typed.Arithmetic(of, span, "/", self._lowered(matrix.det(method="laplace")), divisor)
        cause = f"with this data, the circle gives no single value for {self._names}"
        failure = typed.Fail(of, span, cause, "Look for a rate or share that comes to 100%.")
        is_singular = typed.Compare(BOOLEAN, span, "==", divisor, self._lowered(sympy.S.Zero))
        return typed.Cases(of, span, ((is_singular, failure),), value)

    def _coefficients(self, term: Any) -> list[Any]:
        """That of each unknown, and then the constant."""
        unknowns = self._unknowns.values()
        return [*(term.diff(each) for each in unknowns), term.xreplace(dict.fromkeys(unknowns, sympy.S.Zero))]

    def _is_known(self, node: typed.Node) -> bool:
        return not any(map(self.is_unknown, typed.walk(node)))

    def _symbol(self, node: typed.Expr) -> Any:
        symbol = sympy.Symbol(f"known{len(self._known):06}")
        self._known[symbol] = node
        return symbol

    def _term(self, node: typed.Expr) -> Any:
        if node not in self._terms:
            self._terms[node] = self._build(node)
        return self._terms[node]

    def _build(self, node: typed.Expr) -> Any:
        if isinstance(node, typed.Constant) and isinstance(node.value, Fraction):
            return sympy.Rational(node.value.numerator, node.value.denominator)
        if node.type.kind == "number" and self._is_known(node):
            return self._symbol(node)
        match node:
            case typed.Lookup() if self.is_unknown(node) and node.type.kind == "number":
                key = [part.name if isinstance(part, typed.Variable) else None for part in node.key]
                if key != self._indices or node.fallback:
                    plain = node.target + (f"[{', '.join(self._indices)}]" if key else "")
                    refuse(node.span, "a circle is solved for one row at a time", f"Write {plain}.")
                return self._unknowns[node.target]
            case typed.Step():
                return self._term(node.value)
            case typed.Unary(operator="-"):
                return -self._term(node.operand)
            case typed.Arithmetic(operator="+"):
                return self._term(node.left) + self._term(node.right)
            case typed.Arithmetic(operator="-"):
                return self._term(node.left) - self._term(node.right)
            case typed.Arithmetic(operator="*") if self._is_known(node.left) or self._is_known(node.right):
                return self._term(node.left) * self._term(node.right)
            case typed.Arithmetic(operator="/") if self._is_known(node.right):
                over = typed.Arithmetic(PLAIN_NUMBER, self._span, "/", self._lowered(sympy.S.One), node.right)
                return self._term(node.left) * self._symbol(over)
            case typed.Cases() if all(self._is_known(when) for when, _ in node.branches):
                return self._cases(node)
        self._refuse(node)

    def _cases(self, node: typed.Cases) -> Any:
        """Each coefficient is chosen by the same cases, so that a case which is not taken cannot fail."""
        conditions = [when for when, _ in node.branches]
        rows, total = [self._coefficients(self._term(result)) for result in node.results], sympy.S.Zero
        for factor, *column in zip((*self._unknowns.values(), 1), *rows, strict=True):
            if any(each != 0 for each in column):
                values = [self._lowered(each) for each in column]
                branches = tuple(zip(conditions, values, strict=False))
                otherwise = values[-1] if node.otherwise else None
                total += factor * self._symbol(typed.Cases(PLAIN_NUMBER, node.span, branches, otherwise))
        return total

    def _refuse(self, node: typed.Expr) -> NoReturn:
        remedy = (
            "The unknown may be added, subtracted, and multiplied or divided by known values. It cannot"
            " stand in a condition, sum or function: round it or cap it in another rule."
        )
        refuse(node.span, f"this is not linear in {self._names}, so it cannot be solved", remedy)

    def _lowered(self, term: Any) -> typed.Expr:
        if term.is_Rational:
            return typed.Constant(PLAIN_NUMBER, self._span, Fraction(int(term.p), int(term.q)))
        if term.is_Symbol:
            return self._known[term]
        operands = [term.base] * int(term.exp) if term.is_Pow else term.args
        sign = "+" if term.is_Add else "*"
        return reduce(
            lambda left, right: typed.Arithmetic(PLAIN_NUMBER, self._span, sign, left, right),
            map(self._lowered, operands),
        )
