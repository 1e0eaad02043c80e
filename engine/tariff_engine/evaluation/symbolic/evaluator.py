"""The symbolic evaluator, which defines what a rule means.

One value at a time: the formula becomes a sympy expression with a symbol for each value that it looks
up, and putting in the rationals gives the result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import sympy

from tariff_engine.core import typed
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.symbolic.direct import Direct, RuleValues
from tariff_engine.evaluation.symbolic.working import Key, Term
from tariff_engine.support.phrases import indexed

_FUNCTIONS: dict[str, Any] = {}


class Symbolic(Direct):
    def __init__(self, context: Context, others: RuleValues | None = None) -> None:
        super().__init__(context, others)
        self._symbols: dict[tuple[str, str | None, Key], Any] = {}
        self._substitutions: dict[Any, Any] = {}

    def _number(self, term: Term) -> Fraction:
        return _fraction(term.xreplace(self._substitutions))

    def _term_of(self, number: Fraction) -> Term:
        return _rational(number)

    def _symbol(self, node: typed.Lookup, key: Key, value: Fraction) -> Any:
        identity = (node.target, node.column, key)
        if identity not in self._symbols:
            shown = (
                self._context.dataset.show(part, of.type) for part, of in zip(key, node.key, strict=True)
            )
            name = indexed(node.target, shown) + (f".{node.column}" if node.column else "")
            self._symbols[identity] = sympy.Dummy(name)  # two keys may read alike, yet must stay two symbols
            self._substitutions[self._symbols[identity]] = _rational(value)
        return self._symbols[identity]

    def _total(self, terms: Sequence[Term]) -> Term:
        return sympy.Add(*terms)

    def _applied(self, name: str, compute: Callable[..., Any], terms: Sequence[Term]) -> Term:
        """Times and conditions are never symbols, so a function of them is worked out at once."""
        if terms and not isinstance(terms[0], int):
            return _open_call(name, compute, terms)
        value = compute(*terms)
        return _rational(value) if isinstance(value, Fraction) else value


def _rational(number: Fraction | int) -> Any:
    return sympy.Rational(number.numerator, number.denominator)


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _open_call(name: str, compute: Callable[..., Any], terms: Sequence[Any]) -> Any:
    """`compute`, as the sympy function `name` of some numbers. It stays open until they are known."""

    def evaluate(_: type, *operands: Any) -> Any:
        if all(operand.is_Rational for operand in operands):
            return _rational(compute(*map(_fraction, operands)))
        return None

    if name not in _FUNCTIONS:
        _FUNCTIONS[name] = type(name, (sympy.Function,), {"eval": classmethod(evaluate)})
    return _FUNCTIONS[name](*terms)
