"""What sums and shares need of the evaluator: the values of their operands, and a way to fail."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import cast

from tariff_engine.core import typed
from tariff_engine.core.function_forms import POSITIVE_STEP, Need
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.evaluation.columnar.scans import Scanner
from tariff_engine.evaluation.context import Context
from tariff_engine.evaluation.failures import Site
from tariff_engine.support.problems import Span, TariffError
from tariff_engine.tables.exact import Array, Exact
from tariff_engine.tables.table import Vector


class Operands(ABC):
    """Each branch of cases that some row takes is added to `taken`."""

    def __init__(self, context: Context, taken: set[tuple[Span, int]] | None) -> None:
        self._context, self._taken = context, taken
        self.scanner = Scanner(context, self.codes)

    @abstractmethod
    def values(self, node: typed.Expr, frame: Frame) -> Vector: ...

    def codes(self, node: typed.Expr, frame: Frame) -> Array:
        return cast(Array, self.values(node, frame))

    def numbers(self, node: typed.Expr, frame: Frame) -> Exact:
        return cast(Exact, self.values(node, frame))

    def branches(self, node: typed.Cases, rest: Frame) -> Iterator[tuple[int, typed.Expr | None, Frame]]:
        """Each branch that some rows take: its position, its value if it has one, and those rows."""
        for position, (condition, value) in enumerate(node.branches):
            if (holds := self.codes(condition, rest)).any():
                yield position, value, rest.where(holds)
                if holds.all():
                    return
                rest = rest.where(~holds)
        yield len(node.branches), node.otherwise, rest

    def took(self, node: typed.Cases, position: int) -> None:
        if self._taken is not None:
            self._taken.add((node.span, position))

    def site(self, frame: Frame, row: int) -> Site:
        indices = [(variable, int(frame.column(name)[row])) for name, variable in frame.variables.items()]
        return Site(self._context, frame.part, indices)

    def refuse(self, faulty: Array, frame: Frame, error: Callable[[Site], TariffError]) -> None:
        if faulty.any():
            raise error(self.site(frame, int(faulty.argmax())))

    def require(self, need: Need, operand: typed.Expr, column: Exact, frame: Frame) -> None:
        if (broken := need.broken_rows(column)) is not None:
            self.refuse(broken, frame, lambda site: site.unmet(need, operand))

    def step(self, node: typed.Expr, frame: Frame) -> Exact:
        step = self.numbers(node, frame)
        self.require(POSITIVE_STEP, node, step, frame)
        return step
