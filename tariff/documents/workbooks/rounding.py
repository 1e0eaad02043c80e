"""Rounding in Excel. A value is first cleared of float error, so that an exact half stays a half."""

from __future__ import annotations

from fractions import Fraction

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import SCALED, Term
from tariff_engine.values.rounding import HALF_AWAY, Mode

_MOST_PLACES = 7  # of a step
_POWERS_OF_TEN = {Fraction(1, 10**power): power for power in range(13)}


def step_places(steps: Term) -> int:
    """The places to which a count of steps is cleared."""
    gap = None if steps.exact is None else steps.exact - Fraction(round(2 * steps.exact), 2)
    return max(1, formulas.places(steps.size, _MOST_PLACES, gap))


def rounded(value: Term, step: Term, mode: Mode) -> Term:
    steps = formulas.arithmetic("/", value, step)
    exact = None if steps.exact is None else mode.to_whole(steps.exact) * step.exact
    if mode is HALF_AWAY and not step.live and step.exact in _POWERS_OF_TEN:
        power = _POWERS_OF_TEN[step.exact]
        formula = f"ROUND(ROUND({value.formula},{power + step_places(steps)}),{power})"
    else:
        whole = mode.excel.format(f"ROUND({steps.formula},{step_places(steps)})")
        formula = f"{whole}*{formulas.bracketed(step.formula)}"
    return Term(exact, formula, steps.live, abs(float(exact or 0)), SCALED)
