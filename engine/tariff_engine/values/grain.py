"""What every grain of time can do. The grains themselves are in `grains`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, NewType

from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR, Calendar, Period, day_date
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.stamps import Stamp, stamp
from tariff_engine.values.units import Unit

if TYPE_CHECKING:  # checking rules needs no numpy
    import numpy as np
    from numpy.typing import NDArray

GrainName = NewType("GrainName", str)


@dataclass(frozen=True, eq=False)
class Grain(ABC):
    """A way to cut time into stretches, numbered in order by whole numbers."""

    name: GrainName  # in rules, manifests and stored files
    seconds: int  # a nominal length, which orders grains by fineness; only `holds` says whether they nest
    unit: Unit  # what moves it
    sample: str = ""
    tick: Fraction = Fraction(1)  # one step, in `unit`
    article: str = "a"
    preposition: str = "in"
    noun: str = ""  # in sentences, if not its name

    has_clock: ClassVar[bool] = False  # whether it is written with a time of day, and is always as long
    dates_rules: ClassVar[bool] = True  # whether its day picks the version in force, unasked
    setting: ClassVar[str] = ""  # an example of what defines it in rulebook.yaml, if anything must

    def __str__(self) -> str:
        return self.noun or self.name

    @property
    def plural(self) -> str:
        return f"{self}s"

    @property
    def word(self) -> str:
        """In the names of functions, such as `year_of`."""
        return self.name.removeprefix("calendar_")

    def call(self, function: str) -> str:
        """How a rule calls a function of these, such as `first_{}`."""
        return f"{function.format(self.word)}(...)"

    @property
    def example(self) -> str:
        return f"{self.article} {self} such as {self.sample}"

    @property
    def spans_days(self) -> bool:
        return self.seconds > 24 * 3600

    def is_defined(self, calendar: Calendar) -> bool:
        """Whether the rulebook has said all that this grain needs."""
        return True

    @abstractmethod
    def start(self, calendar: Calendar, value: int) -> int:
        """The instant at which `value` begins."""

    @abstractmethod
    def containing(self, calendar: Calendar, instant: int) -> int: ...

    @abstractmethod
    def holds(self, other: Grain) -> bool:
        """Whether each `other` lies within one of these. Of two grains, neither need hold the other."""

    @abstractmethod
    def label(self, calendar: Calendar, value: int) -> str:
        """As people write it: `2024-11-03 01:00 EST`, `2024-11-03`, `2024-11`, `Winter 2024-2025`."""

    @abstractmethod
    def parse(self, calendar: Calendar, text: str) -> int:
        """The value that `text` names, or a `CellError`."""

    def iso(self, calendar: Calendar, value: int) -> str:
        """As result files write it: like `label`, but an instant is ISO 8601 with its offset."""
        return self.label(calendar, value)

    def first(self, calendar: Calendar, of: Grain, value: int) -> int:
        """The first of these that overlaps `value`, which is of grain `of`."""
        return self.containing(calendar, of.start(calendar, value))

    def last(self, calendar: Calendar, of: Grain, value: int) -> int:
        return self.containing(calendar, of.start(calendar, value + 1) - 1)

    def first_of_each(self, calendar: Calendar, of: Grain, values: NDArray[np.int64]) -> NDArray[np.int64]:
        """`first`, for many values of a grain that this one holds."""
        import numpy as np

        if of is self or not len(values):
            return values
        low, high = (self.first(calendar, of, int(end)) for end in (values.min(), values.max()))
        starts = [of.first(calendar, self, each) for each in range(low + 1, high + 1)]
        return np.array(starts, dtype=np.int64).searchsorted(values, "right") + low

    def within(self, calendar: Calendar, period: Period) -> tuple[int, int]:
        """The first and last that overlap a period."""
        return self._between(calendar, day_date(period.first), day_date(period.last + 1))

    def limits(self, calendar: Calendar) -> tuple[int, int]:
        """The earliest and latest that the calendar handles."""
        return self._between(calendar, date(FIRST_YEAR, 1, 1), date(LAST_YEAR + 1, 1, 1))

    def _between(self, calendar: Calendar, first: date, beyond: date) -> tuple[int, int]:
        start, end = calendar.midnight(first), calendar.midnight(beyond)
        return self.containing(calendar, start), self.containing(calendar, end - 1)

    def _stamp(self, text: str) -> Stamp:
        if found := stamp(text, self.example):
            return found
        raise self._unreadable(text)

    def _unreadable(self, text: str) -> CellError:
        cause = f"{quoted(text)} cannot be read as {self.article} {self}"
        return CellError(cause, f"Write {self.example}.")
