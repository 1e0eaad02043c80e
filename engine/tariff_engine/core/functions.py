"""The built-in functions of numbers, one entry each."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import floor, isqrt
from typing import Any

from tariff_engine.core.function_forms import POSITIVE_STEP, Algebra, Arguments, Function, Need, Spreadsheet
from tariff_engine.values.rounding import FLOOR, HALF_AWAY, ROUNDING_MODES, Mode
from tariff_engine.values.types import Type


class Absolute(Function):
    name, usage, brackets, broadcasts = "abs", "abs(x)", "||", True

    def result(self, given: Arguments) -> Type:
        return given.number(0)

    def exact(self, *values: Any) -> Any:
        return abs(values[0])

    array = exact

    def solver(self, algebra: Algebra, *terms: Any) -> Any:
        return algebra.extreme("max", [terms[0], algebra.negative(terms[0])])

    def excel(self, sheet: Spreadsheet) -> Any:
        return sheet.call("ABS")


class Extreme(Function):
    arity, broadcasts = (2, 255), True

    def __init__(self, name: str) -> None:
        self.name, self.usage = name, f"{name}(a, b) or {name}(x[t] for t in table)"

    def result(self, given: Arguments) -> Type:
        return given.comparable()

    def exact(self, *values: Any) -> Any:
        return min(values) if self.name == "min" else max(values)

    def array(self, *columns: Any) -> Any:
        import numpy as np

        from tariff_engine.tables.exact import Exact

        choose = np.minimum if self.name == "min" else np.maximum
        if isinstance(columns[0], Exact):
            return reduce(lambda left, right: left.extreme(choose, right), columns)
        return reduce(choose, columns)

    def solver(self, algebra: Algebra, *terms: Any) -> Any:
        return algebra.extreme(self.name, terms)

    def excel(self, sheet: Spreadsheet) -> Any:
        return sheet.call(self.name.upper())


class Round(Function):
    name, usage = "round", 'round(x, 0.01 USD) or round(x, 0.01 USD, "floor")'
    arity, needs, broadcasts = (2, 3), (POSITIVE_STEP,), True
    in_excel = (
        ("rounddown", 'round(x, 0.01 USD, "toward_zero")'),
        ("roundup", 'round(x, 0.01 USD, "away_from_zero")'),
    )

    def __init__(self, mode: Mode) -> None:
        self.mode, self.note = mode, f"rounding: {{0}} became {{result}} (to {{1}}, {mode.words})"

    @property
    def symbol(self) -> str:
        return f"round_{self.mode.name}"

    def result(self, given: Arguments) -> Type:
        of = given.number(0)
        given.variant(2, ROUNDINGS, "a rounding mode")
        given.step(1, of)
        return of

    def exact(self, *values: Any) -> Any:
        value, step = values
        return self.mode.to_whole(value / step) * step

    def array(self, *columns: Any) -> Any:
        from tariff_engine.tables.rounding import to_whole

        value, step = columns
        return to_whole(value / step, self.mode) * step

    def solver(self, algebra: Algebra, *terms: Any) -> Any:
        return algebra.rounded(terms[0], terms[1], self.mode)

    def excel(self, sheet: Spreadsheet) -> Any:
        return sheet.rounded(sheet.column(0, "before rounding"), sheet.step(1), self.mode)


class SquareRoot(Function):
    """The multiple of the step nearest to the root, a half going up: (floor(root of 4x) + 1) // 2 steps."""

    name, usage = "square_root", "square_root(x, 0.0001), where the second is the rounding step"
    arity, never_negative = (2, 2), True
    needs = (
        POSITIVE_STEP,
        Need(0, True, "a negative number has no square root", "Correct the data or the rule."),
    )
    in_excel = (("sqrt", "square_root(x, 0.0001)"),)
    note = "rounding: the root of {0} is {result} (to {1})"

    def result(self, given: Arguments) -> Type:
        given.number(0)
        root = given.step(1, given.number(1))
        given.expect(0, Type("number", root.unit.times(root.unit)), f"a value whose root is in {root}")
        return root

    def exact(self, *values: Any) -> Any:
        square, step = values
        return (isqrt(floor(4 * square / step**2)) + 1) // 2 * step

    def array(self, *columns: Any) -> Any:
        import numpy as np

        from tariff_engine.tables.exact import Exact
        from tariff_engine.tables.rounding import to_whole

        square, step = columns
        floors = to_whole(square / (step * step) * Exact.constant(4, square.size), FLOOR).numerator.values
        return Exact.scaled(np.array([(isqrt(each) + 1) // 2 for each in floors.tolist()], object)) * step

    def solver(self, algebra: Algebra, *terms: Any) -> Any:
        square, step = terms
        return algebra.times(algebra.nearest_root(algebra.over(square, algebra.times(step, step))), step)

    def excel(self, sheet: Spreadsheet) -> Any:
        square, step = sheet.column(0, "square"), sheet.step(1)

        def root(number: Fraction) -> Fraction | None:
            if number < 0 or step.exact is None:
                return None
            grid: Fraction = step.exact / 10**30  # holds every half step, so it rounds as the true root does
            return isqrt(floor(number / grid**2)) * grid

        return sheet.rounded(sheet.approximate("SQRT", square, root), step, HALF_AWAY)


ROUNDINGS = {name: Round(mode) for name, mode in ROUNDING_MODES.items()}
FUNCTIONS: dict[str, Function] = {
    function.name: function
    for function in (
        ROUNDINGS[HALF_AWAY.name],
        SquareRoot(),
        Extreme("min"),
        Extreme("max"),
        Absolute(),
    )
}
