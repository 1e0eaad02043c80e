"""The limits on rows: those that are run over, and those that are held."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.evaluation.columnar.frames import Frame
from tariff_engine.support import limits
from tariff_engine.support.problems import Problem, Span, TariffError

# Smaller work is over before counting ahead would pay.
_TERMS_BEFORE_COUNTING = 200_000_000
_ROWS_BEFORE_COUNTING = 2_000_000
_NARROW = (
    "Settle a shorter period or fewer rows, and check the data's dates. In a rule, match the rows of two"
    " tables with `where a.column == b`, and not every row with every other."
)


class TooManyTerms(TariffError):
    """Raised before the rows are made."""


class Tally:
    """Counts the rows that scans try, whether or not a filter then keeps them."""

    def __init__(self, explaining: bool = False) -> None:
        self._explaining, self._terms = explaining, 0
        self._count_ahead: Callable[[], None] | None = None

    @contextmanager
    def afresh(self, count_ahead: Callable[[], None]) -> Iterator[None]:
        """For one rule's work. `count_ahead` is called once, if the work proves large."""
        self._terms, self._count_ahead = 0, count_ahead
        try:
            yield
        finally:
            self._terms, self._count_ahead = 0, None

    def add(self, terms: int, scan: typed.Scan, part: Part) -> None:
        self._terms += terms
        if self._terms > (limits.MOST_TERMS_EXPLAINED if self._explaining else limits.MOST_TERMS):
            raise TooManyTerms(self._problem(part.declaration.name.name, scan.span))
        if self._count_ahead and self._terms > _TERMS_BEFORE_COUNTING:
            count_ahead, self._count_ahead = self._count_ahead, None
            count_ahead()

    def _problem(self, name: str, span: Span) -> Problem:
        if not self._explaining:
            cause = f"working out `{name}` would run over more than {limits.MOST_TERMS:,} rows"
            return Problem(cause, _NARROW, span)
        cause = (
            f"one value of `{name}` has more than {limits.MOST_TERMS_EXPLAINED:,} terms, too many to explain"
        )
        remedy = (
            "Explain one of its terms, or split the sum into rules, such as one for each month."
            " A smaller --depth leaves a rule unopened."
        )
        return Problem(cause, remedy, span)


def held(rows: Callable[[], Iterable[Frame]], part: Part) -> Iterator[Frame]:
    """The chunks of `rows()`. If they prove many, they are all counted before more are handed on."""
    so_far = 0
    for chunk in rows():
        if so_far <= _ROWS_BEFORE_COUNTING < so_far + chunk.size:
            total = 0
            for counted in rows():
                total += counted.size
                require_holdable(total, part)
        so_far += chunk.size
        yield chunk


def require_holdable(rows: int, part: Part, span: Span | None = None) -> None:
    if rows > limits.MOST_ROWS:
        name = part.declaration.name
        cause = f"`{name.name}` would hold more than {limits.MOST_ROWS:,} rows at once"
        raise TariffError(Problem(cause, _NARROW, span or name.span))
