"""Rounding in Excel. A value is first cleared of float error, so that an exact half stays a half."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from tariff.documents.workbooks import formulas
from tariff.documents.workbooks.cells import SCALED, Term

_HALF = Fraction(1, 2)
_MOST_PLACES = 7  # of a step
_MODES: dict[str, tuple[str, Callable[[Fraction], int]]] = {
    "half_away": ("ROUND({0},0)", lambda x: math.trunc(x + _HALF if x > 0 else x - _HALF)),
    "half_even": ("IF(ABS({0}-TRUNC({0}))=0.5,2*ROUND({0}/2,0),ROUND({0},0))", round),
    "half_up": ("INT({0}+0.5)", lambda x: math.floor(x + _HALF)),
    "toward_zero": ("ROUNDDOWN({0},0)", math.trunc),
    "away_from_zero": ("ROUNDUP({0},0)", lambda x: math.ceil(x) if x > 0 else math.floor(x)),
    "floor": ("INT({0})", math.floor),
    "ceiling": ("(-INT(-{0}))", math.ceil),
}
_POWERS_OF_TEN = {Fraction(1, 10**power): power for power in range(13)}


def step_places(steps: Term) -> int:
    """The places to which a count of steps is cleared."""
    gap = None if steps.exact is None else steps.exact - Fraction(round(2 * steps.exact), 2)
    return max(1, formulas.places(steps.size, _MOST_PLACES, gap))


def rounded(value: Term, step: Term, mode: str) -> Term:
    steps = formulas.arithmetic("/", value, step)
    pattern, to_whole = _MODES[mode]
    exact = None if steps.exact is None else to_whole(steps.exact) * step.exact
    if mode == "half_away" and not step.live and step.exact in _POWERS_OF_TEN:
        power = _POWERS_OF_TEN[step.exact]
        formula = f"ROUND(ROUND({value.formula},{power + step_places(steps)}),{power})"
    else:
        whole = pattern.format(f"ROUND({steps.formula},{step_places(steps)})")
        formula = f"{whole}*{formulas.bracketed(step.formula)}"
    return Term(exact, formula, steps.live, abs(float(exact or 0)), SCALED)


def square_root(square: Term, step: Term) -> Term:
    root, size = None, 0.0
    if square.exact is not None and square.exact >= 0 and step.exact is not None:
        # Cut to a grid that holds every half step, so that it rounds as the true root does.
        grid = step.exact / 10**30
        root = math.isqrt(math.floor(square.exact / grid**2)) * grid
        size = float(root) + (square.size / float(root) if root else 0)
    formula = f"SQRT({formulas.true_zero(square)})"
    return rounded(Term(root, formula, square.live or root is None, size, SCALED), step, "half_away")
