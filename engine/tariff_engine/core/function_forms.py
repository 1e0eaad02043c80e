"""What the entry of a built-in function holds, and what the compiler, provers and workbook lend it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol

from tariff_engine.values.rounding import Mode
from tariff_engine.values.types import Type

if TYPE_CHECKING:  # checking rules needs no numpy
    from tariff_engine.tables.exact import Array, Exact


class NoFormError(Exception):
    """A prover or the workbook cannot say this in its own terms, and falls back on something sound."""


@dataclass(frozen=True)
class Need:
    """A number that must not be negative, and what a run says if it is."""

    position: int  # among the operands
    may_be_zero: bool
    cause: str
    remedy: str

    def is_broken_by(self, number: Any) -> Any:
        return number < 0 if self.may_be_zero else number <= 0

    def broken_rows(self, column: Exact) -> Array | None:
        if column.numerator.shared and column.numerator.values > 0:
            return None
        broken: Array = self.is_broken_by(column.signs())
        return broken if broken.any() else None


@dataclass(frozen=True)
class Fault:
    """Why some operands have no result, where no `Need` can say it."""

    position: int  # of the operand to blame
    cause: str
    remedy: str


POSITIVE_STEP = Need(1, False, "a rounding step must be above zero", "Use a step such as 0.01 USD.")


class Arguments(Protocol):
    """A call as written. Each method checks some of it, and each argument checked becomes an operand."""

    def number(self, at: int) -> Type: ...
    def step(self, at: int, of: Type) -> Type: ...
    def expect(self, at: int, of: Type, subject: str) -> None: ...
    def comparable(self) -> Type:
        """All the arguments: numbers or times of one type."""

    def variant(self, at: int, variants: Mapping[str, Function], what: str) -> None:
        """A word in quotes, if it is there, chooses the entry that is called."""


class Algebra(Protocol):
    """A prover's terms. Any method may raise `NoFormError`."""

    def negative(self, number: Any) -> Any: ...
    def times(self, left: Any, right: Any) -> Any: ...
    def over(self, left: Any, right: Any) -> Any: ...
    def extreme(self, name: str, values: Sequence[Any]) -> Any: ...
    def rounded(self, number: Any, step: Any, mode: Mode) -> Any: ...
    def nearest_root(self, number: Any) -> Any: ...


class Spreadsheet(Protocol):
    """The workbook's terms for one call. Each has a formula, and an `exact` value or None if it fails."""

    def call(self, name: str) -> Any:
        """The Excel function that does just the same with the same operands."""

    def column(self, at: int, heading: str) -> Any: ...
    def step(self, at: int) -> Any: ...
    def rounded(self, number: Any, step: Any, mode: Mode) -> Any: ...
    def power(self) -> Any: ...
    def approximate(self, name: str, number: Any, compute: Callable[[Fraction], Fraction | None]) -> Any:
        """An Excel function of one number, which does not magnify its relative error."""


class Function(ABC):
    """A function that reads all its operands. Only its type rule and exact value must be given."""

    name: str
    usage: str
    arity = (1, 1)  # the fewest and the most arguments
    needs: tuple[Need, ...] = ()  # in the order that they are checked
    in_excel: tuple[tuple[str, str], ...] = ()  # an Excel function that people try, and what to write
    has_faults = False  # whether `fault` and `length` must be asked of each row
    broadcasts = False  # whether `array` takes operands in two dimensions
    never_negative = False  # all that a prover knows, if it has no form
    note = ""  # a line of an explanation, with the operands by number and `result`
    brackets = ""  # stand on a page for the name

    @property
    def symbol(self) -> str:
        """Tells variants apart."""
        return self.name

    @abstractmethod
    def result(self, given: Arguments) -> Type: ...

    @abstractmethod
    def exact(self, *values: Any) -> Any: ...

    def fault(self, *values: Any) -> Fault | None:
        return None

    def length(self, *values: Any) -> int:
        """About how many digits the result would have, if that may be very many."""
        return 0

    def array(self, *columns: Any) -> Any:
        from tariff_engine.tables.exact import Exact

        return Exact.of(list(map(self.exact, *(column.tolist() for column in columns))))

    def solver(self, algebra: Algebra, *terms: Any) -> Any:
        raise NoFormError

    def excel(self, sheet: Spreadsheet) -> Any:
        """Without one, the cell holds the run's value, and turns to an error if an operand changes."""
        raise NoFormError
