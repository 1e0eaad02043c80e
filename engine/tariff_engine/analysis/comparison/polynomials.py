"""A normal form for formulas: expanded sympy polynomials, in which a truth is 0 or 1.

Whatever is not arithmetic (a lookup, a rounding, a sum) is a symbol, one for each distinct list of operands,
so nothing is ever moved across it. Products are multiplied out here, a term at a time, to count the work.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import sympy

Poly = Any
ZERO, ONE = sympy.S.Zero, sympy.S.One
_MOST_PRODUCTS = 6000


class TooLargeError(Exception):
    """The allowance of work is spent."""


class Polynomials:
    def __init__(self) -> None:
        self._work = 0
        self._symbols: dict[Hashable, Poly] = {}
        self._levels: dict[Poly, frozenset[int]] = {}
        self._truths: set[Poly] = set()
        self._divisors: dict[Poly, Poly] = {}
        self._excludes: dict[Poly, Poly] = {}
        self._solved: dict[Poly, tuple[Poly, Poly]] = {}  # where `d == 0` holds, a symbol and what it equals

    def spend(self, work: int = 1) -> None:
        self._work += work
        if self._work > _MOST_PRODUCTS:
            raise TooLargeError

    def symbol(self, *key: Hashable, truth: bool = False, binds: int | None = None) -> Poly:
        if (key, truth) not in self._symbols:
            made = self._symbols[key, truth] = sympy.Symbol(f"s{len(self._symbols):06}")
            self._levels[made] = self.levels(key) - {binds}
            if truth:
                self._truths.add(made)
        return self._symbols[key, truth]

    def variable(self, level: int, position: int) -> Poly:
        made = self.symbol("variable", level, position)
        self._levels[made] = frozenset({level})
        return made

    def levels(self, value: object) -> frozenset[int]:
        """The nesting levels of the index variables on which it depends."""
        if isinstance(value, tuple | frozenset):
            return frozenset().union(*map(self.levels, value))
        symbols = value.free_symbols if isinstance(value, sympy.Basic) else ()
        return frozenset().union(*(self._levels[each] for each in symbols))

    def times(self, left: Poly, right: Poly) -> Poly:
        lefts, rights = sympy.Add.make_args(left), sympy.Add.make_args(right)
        self.spend(len(lefts) * len(rights) - 1)
        return sympy.Add(*(self._reduced(one * other) for one in lefts for other in rights))

    def _reduced(self, term: Poly) -> Poly:
        truths = term.free_symbols & self._truths
        if any(self._excludes.get(truth) in truths for truth in truths):
            return ZERO
        powers = term.as_powers_dict()
        term = sympy.Mul(*(base if base in truths else base**power for base, power in powers.items()))
        for truth in sorted(truths & self._solved.keys(), key=str):
            symbol, value = self._solved[truth]
            if powers.get(symbol, 0) > 0:
                self.spend()
                return self.times(term / symbol, value)
        return term

    def choose(self, condition: Poly, then: Poly, otherwise: Poly) -> Poly:
        return self.times(condition, then) + self.times(ONE - condition, otherwise)

    def either(self, one: Poly, other: Poly) -> Poly:
        return one + other - self.times(one, other)

    def inverse(self, value: Poly) -> Poly:
        if value != 0 and not value.is_Add and not value.free_symbols & {*self._truths, *self._divisors}:
            return ONE / value
        scale, unit = _monic(value)
        divisor = self.symbol("divisor", unit)
        # With a truth in it, a divisor may be nothing at all in a branch that is not taken.
        self._divisors[divisor] = None if unit == 0 or unit.free_symbols & self._truths else unit
        return ONE / (scale * divisor)

    def signs(self, value: Poly) -> tuple[Poly, Poly]:
        """Whether it is above zero, and whether it is zero."""
        if value.is_Rational:
            return sympy.Integer(int(value.p > 0)), sympy.Integer(int(value.p == 0))
        scale, unit = _monic(value)
        above, zero = (self.symbol(name, unit, truth=True) for name in ("above", "zero"))
        self._excludes[above] = zero
        if not unit.free_symbols & self._truths:
            last = max(unit.free_symbols, key=str)
            factor = unit.as_coefficients_dict().get(last, ZERO)
            if factor and last not in (rest := unit - factor * last).free_symbols:
                self._solved[zero] = last, -rest / factor
        return above if scale > 0 else ONE - above - zero, zero

    def equal(self, one: Poly, other: Poly) -> bool:
        """True only if the two are equal wherever both have a value."""
        gap = one - other
        for divisor in reversed(self._divisors):
            if divisor in gap.free_symbols and (value := self._divisors[divisor]) is not None:
                terms = [term.as_coeff_exponent(divisor) for term in sympy.Add.make_args(gap)]
                lowest, gap = min(power for _, power in terms), ZERO
                for term, power in terms:
                    for _ in range(power - lowest):
                        term = self.times(term, value)
                    gap += term
        return bool(gap == 0)


def _monic(value: Poly) -> tuple[Poly, Poly]:
    """A number, and a polynomial that is the same for all multiples of `value`."""
    terms = value.as_coefficients_dict()
    scale = terms[max(terms, key=sympy.default_sort_key)] or ONE
    return scale, value / scale
