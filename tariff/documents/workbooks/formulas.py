"""Excel's spelling of each operation, guarded so that binary floats cannot tip a decision."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from tariff.documents.workbooks.cells import AS_TYPED, FALSE, SCALED, SUMMED, TRUE, Term
from tariff_engine.evaluation.symbolic.direct import OPERATORS
from tariff_engine.values.rounding import HALF_AWAY, Mode
from tariff_engine.values.text import decimal_places, decimal_text

_SIGNS = {"==": "=", "!=": "<>"}
_TRUSTED_DIGITS = 14  # of the nearly 16 that a float has
_INNERMOST = re.compile(r"\([^()]*\)")
_UNSAFE_IN_TEXT = re.compile(r"([\x00-\x1f()])")
_LONGEST_TEXT = 120  # Excel allows 255 characters between quotes, and a quote counts twice
_MOST_PLACES = 7  # of a step
_POWERS_OF_TEN = {Fraction(1, 10**power): power for power in range(13)}


def number(value: Fraction) -> Term:
    if decimal_places(value) is None:
        return Term(value, f"({value})", False, abs(float(value)), SCALED)
    return Term(value, decimal_text(value), False, abs(float(value)))


def text(value: str) -> str:
    """Brackets are spelt by code, so that nothing which scans a formula takes a name for a function."""
    pieces = []
    for piece in filter(None, _UNSAFE_IN_TEXT.split(value)):
        if _UNSAFE_IN_TEXT.match(piece):
            pieces.append(f"CHAR({ord(piece)})")
        else:
            cuts = (piece[at : at + _LONGEST_TEXT] for at in range(0, len(piece), _LONGEST_TEXT))
            pieces += ['"' + cut.replace('"', '""') + '"' for cut in cuts]
    return "&".join(pieces) or '""'


def bracketed(formula: str, looser: str = "+-*/") -> str:
    """In brackets, if one of the signs `looser` stands outside all others."""
    outer, found = formula, "(" in formula
    while found:
        outer, count = _INNERMOST.subn("", outer)
        found = count > 0
    return f"({formula})" if any(sign in outer for sign in looser) else formula


def times(formula: str, factor: Fraction | int) -> str:
    if factor == 1:
        return formula
    above = f"*{factor.numerator}" if factor.numerator != 1 else ""
    return bracketed(formula, "+-") + above + (f"/{factor.denominator}" if factor.denominator != 1 else "")


def places(size: float, most: int, gap: Fraction | None = None) -> int:
    """The decimal places that are clear of float error; more if the run's own `gap` would be lost."""
    clear = min(most, _TRUSTED_DIGITS - math.ceil(math.log10(min(size, 1e300)))) if size else most
    if gap and abs(gap) < 10.0**-clear:
        return math.ceil(math.log10(gap.denominator) - math.log10(abs(gap.numerator)))
    return clear


def true_zero(term: Term) -> str:
    """The formula, made to give zero where the exact value is zero."""
    if term.noise < SUMMED:
        return bracketed(term.formula)
    return f"IF(ROUND({term.formula},{places(term.size, 9, term.exact)})=0,0,{term.formula})"


def arithmetic(sign: str, left: Term, right: Term) -> Term:
    fails = left.exact is None or right.exact is None or (sign == "/" and right.exact == 0)
    exact = None if fails else OPERATORS[sign](left.exact, right.exact)
    live = fails or left.live or right.live
    if sign in "+-":
        formula = left.formula + sign + bracketed(right.formula, "+-")
        return Term(exact, formula, live, left.size + right.size, SUMMED)
    first, second = abs(float(left.exact or 0)), abs(float(right.exact or 0))
    if sign == "*":
        size, operand = left.size * second + right.size * first, bracketed(right.formula)
    else:
        size = (left.size + right.size * first / second) / second if second else 0.0
        operand = true_zero(right)
    noise = max(SCALED, left.noise, right.noise if sign == "*" else SCALED)
    return Term(exact, bracketed(left.formula, "+-") + sign + operand, live, size, noise)


def compare(sign: str, left: Term, right: Term) -> Term:
    """Of numbers. Unless both are as typed, their difference is cleared of float error first."""
    gap = arithmetic("-", left, right)
    exact, written = None if gap.exact is None else OPERATORS[sign](gap.exact, 0), _SIGNS.get(sign, sign)
    with_zero = right.formula == "0"
    if max(left.noise, right.noise) <= (SCALED if with_zero else AS_TYPED):
        return Term(exact, left.formula + written + right.formula, gap.live)
    difference = left.formula if with_zero else gap.formula
    return Term(exact, f"ROUND({difference},{places(gap.size, 9, gap.exact)}){written}0", gap.live)


def choose(when: Term, then: Term, otherwise: Term) -> Term:
    if not when.live:
        return then if when.exact else otherwise
    taken = then if when.exact else otherwise
    formula = f"IF({when.formula},{then.formula},{otherwise.formula})"
    size, noise = max(then.size, otherwise.size), max(then.noise, otherwise.noise)
    return Term(None if when.exact is None else taken.exact, formula, True, size, noise)


def both(left: Term, right: Term) -> Term:
    """Not AND, which would fail with a right side that is not needed."""
    return left if right is TRUE else choose(left, right, FALSE)


def either(left: Term, right: Term) -> Term:
    return left if right is FALSE else choose(left, TRUE, right)


def negation(term: Term) -> Term:
    return Term(None if term.exact is None else not term.exact, f"NOT({term.formula})", term.live)


def call(function: str, compute: Callable[[list[Any]], Any], terms: Sequence[Term]) -> Term:
    values = [term.exact for term in terms]
    return Term(
        None if any(value is None for value in values) else compute(values),
        f"{function}({','.join(term.formula for term in terms)})",
        any(term.live for term in terms),
        max(term.size for term in terms),
        max(term.noise for term in terms),
    )


def step_places(steps: Term) -> int:
    """The places to which a count of steps is cleared."""
    gap = None if steps.exact is None else steps.exact - Fraction(round(2 * steps.exact), 2)
    return max(1, places(steps.size, _MOST_PLACES, gap))


def rounded(value: Term, step: Term, mode: Mode) -> Term:
    """The value is first cleared of float error, so that an exact half stays a half."""
    steps = arithmetic("/", value, step)
    exact = None if steps.exact is None else mode.to_whole(steps.exact) * step.exact
    if mode is HALF_AWAY and not step.live and step.exact in _POWERS_OF_TEN:
        power = _POWERS_OF_TEN[step.exact]
        formula = f"ROUND(ROUND({value.formula},{power + step_places(steps)}),{power})"
    else:
        whole = mode.excel.format(f"ROUND({steps.formula},{step_places(steps)})")
        formula = f"{whole}*{bracketed(step.formula)}"
    return Term(exact, formula, steps.live, abs(float(exact or 0)), SCALED)
