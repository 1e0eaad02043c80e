"""The grains of time. To add one, define it here and list it in `GRAINS`.

A `time`, an interval and an `hour` are counted from 1970 in UTC, a `day` counts local days since 1970, and
longer grains count from year zero. So an `hour` is an instant, and a local day holds 23, 24 or 25.
"""

from __future__ import annotations

import re
from abc import abstractmethod
from bisect import bisect_right
from datetime import date, datetime, time
from fractions import Fraction
from typing import TYPE_CHECKING

from tariff_engine.support.problems import listing
from tariff_engine.values.calendars import Calendar, day_date, day_number
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.grain import Grain, GrainName
from tariff_engine.values.names import fold
from tariff_engine.values.stamps import check_year, instants_of, month_start
from tariff_engine.values.units import BUILT_IN, HOURS

if TYPE_CHECKING:  # checking rules needs no numpy
    import numpy as np
    from numpy.typing import NDArray

_SEASON = re.compile(r"(?P<name>.+) (?P<year>[0-9]{4})(?: ?[-/] ?(?P<last>[0-9]{2}|[0-9]{4}))?")
_QUARTERS = (
    re.compile(r"(?P<year>[0-9]{4})[- ]?q(?P<quarter>[1-4])"),
    re.compile(r"q(?P<quarter>[1-4])[- ]?(?P<year>[0-9]{4})"),
)
_YEARS = re.compile(r"(?P<year>[0-9]{4})(?: ?[-/] ?(?P<last>[0-9]{2}|[0-9]{4}))?")


class _Clock(Grain):
    """Stretches of exactly `seconds`, which divides an hour."""

    has_clock = True

    def start(self, calendar: Calendar, value: int) -> int:
        return value * self.seconds

    def containing(self, calendar: Calendar, instant: int) -> int:
        return instant // self.seconds

    def first_of_each(self, calendar: Calendar, of: Grain, values: NDArray[np.int64]) -> NDArray[np.int64]:
        return values if of is self else values // (self.seconds // of.seconds)

    def holds(self, other: Grain) -> bool:
        return other.has_clock and self.seconds % other.seconds == 0

    def label(self, calendar: Calendar, value: int) -> str:
        local = calendar.local(value * self.seconds)
        return f"{local:%Y-%m-%d %H:%M:%S %Z}" if local.second else f"{local:%Y-%m-%d %H:%M %Z}"

    def iso(self, calendar: Calendar, value: int) -> str:
        return calendar.local(value * self.seconds).isoformat()

    def parse(self, calendar: Calendar, text: str) -> int:
        found = self.readings(calendar, text)
        if len(found) > 1:
            first, second = (self.label(calendar, value) for value in found)
            remedy = f"Add the zone: `{first}` for the first, or `{second}` for the second."
            raise CellError(f"{quoted(text)} happens twice, because clocks go back that day", remedy)
        return found[0]

    def readings(self, calendar: Calendar, text: str) -> list[int]:
        """What `text` names; two values, in order, if clocks repeat it and it has no zone."""
        day, clock, zone = self._stamp(text)
        if clock is None:
            raise CellError(f"{quoted(text)} has no time of day", f"Write {self.example}.")
        instants = instants_of(text, datetime.combine(day, clock), zone, calendar)
        check_year(text, calendar.local(instants[0]).year)
        if instants[0] % self.seconds:
            remedy = f"Write the time at which the {self} begins."
            raise CellError(f"{quoted(text)} is not on the {self}", remedy)
        return [instant // self.seconds for instant in instants]


class _Interval(_Clock):
    def call(self, function: str) -> str:
        return f"{function.format('interval')}(..., {self.seconds // 60} min)"


class _Dates(Grain):
    """Stretches of whole local days."""

    @abstractmethod
    def _first_date(self, calendar: Calendar, value: int) -> date: ...

    @abstractmethod
    def _holding(self, calendar: Calendar, day: date) -> int: ...

    def start(self, calendar: Calendar, value: int) -> int:
        return calendar.midnight(self._first_date(calendar, value))

    def containing(self, calendar: Calendar, instant: int) -> int:
        return self._holding(calendar, calendar.local(instant).date())

    def holds(self, other: Grain) -> bool:
        return other is self or not other.spans_days

    def parse(self, calendar: Calendar, text: str) -> int:
        """Spreadsheets write a day as its midnight, and a month as its first day."""
        day, clock, zone = self._stamp(text)
        value = self._holding(calendar, day)
        if clock not in (None, time()) or self._first_date(calendar, value) != day:
            raise self._unreadable(text)
        if zone and instants_of(text, datetime.combine(day, time()), zone, calendar) != [
            calendar.midnight(day)
        ]:
            raise CellError(
                f"{quoted(text)} is not midnight in {calendar.time_zone}", f"Write {self.example}."
            )
        return value


class _Day(_Dates):
    def _first_date(self, calendar: Calendar, value: int) -> date:
        return day_date(value)

    def _holding(self, calendar: Calendar, day: date) -> int:
        return day_number(day)

    def label(self, calendar: Calendar, value: int) -> str:
        return f"{calendar.local(self.start(calendar, value)):%Y-%m-%d}"


class _Month(_Dates):
    def _first_date(self, calendar: Calendar, value: int) -> date:
        return date(value // 12, value % 12 + 1, 1)

    def _holding(self, calendar: Calendar, day: date) -> int:
        return day.year * 12 + day.month - 1

    def label(self, calendar: Calendar, value: int) -> str:
        return f"{self._first_date(calendar, value):%Y-%m}"

    def parse(self, calendar: Calendar, text: str) -> int:
        first = month_start(text, self.example)
        return self._holding(calendar, first) if first else super().parse(calendar, text)


class _Months(_Dates):
    """Stretches of `tick` months."""

    def _first_month(self, calendar: Calendar) -> int:
        return 1

    def _first_date(self, calendar: Calendar, value: int) -> date:
        year, month = divmod(value * int(self.tick) + self._first_month(calendar) - 1, 12)
        return date(year, month + 1, 1)

    def _holding(self, calendar: Calendar, day: date) -> int:
        return (day.year * 12 + day.month - self._first_month(calendar)) // int(self.tick)

    def holds(self, other: Grain) -> bool:
        return other is self or MONTH.holds(other) or (self is YEAR and other is QUARTER)


class _Quarter(_Months):
    def label(self, calendar: Calendar, value: int) -> str:
        return f"{value // 4}-Q{value % 4 + 1}"

    def parse(self, calendar: Calendar, text: str) -> int:
        for pattern in _QUARTERS:
            if match := pattern.fullmatch(fold(text)):
                check_year(text, int(match["year"]))
                return int(match["year"]) * 4 + int(match["quarter"]) - 1
        return super().parse(calendar, text)


class _Year(_Months):
    def label(self, calendar: Calendar, value: int) -> str:
        return str(value) if self._first_month(calendar) == 1 else f"{value}/{value + 1}"

    def parse(self, calendar: Calendar, text: str) -> int:
        """One that spans two calendar years needs both, as markets differ on which of them names it."""
        match = _YEARS.fullmatch(fold(text))
        if match is None:
            return super().parse(calendar, text)
        year = int(match["year"])
        check_year(text, year)
        last = self.label(calendar, year).partition("/")[2]
        if (match["last"] or "") not in (last, last[2:]):
            remedy = f"Write one such as `{self.label(calendar, year)}`."
            raise CellError(f"{quoted(text)} does not name one {self}", remedy)
        return year


class _DeliveryYear(_Year):
    setting = "delivery_year_starts: 6"

    def is_defined(self, calendar: Calendar) -> bool:
        return calendar.delivery_year_starts is not None

    def _first_month(self, calendar: Calendar) -> int:
        return calendar.delivery_year_starts or 1


class _Season(_Dates):
    dates_rules = False  # it often names a past auction, and not a time of settlement
    setting = "seasons: {Summer: 5, Winter: 11}"

    def is_defined(self, calendar: Calendar) -> bool:
        return bool(calendar.seasons)

    def _first_date(self, calendar: Calendar, value: int) -> date:
        year, position = divmod(value, len(calendar.seasons))
        return date(year, calendar.seasons[position][1], 1)

    def _holding(self, calendar: Calendar, day: date) -> int:
        months = [month for _, month in calendar.seasons]
        return day.year * len(months) + bisect_right(months, day.month) - 1

    def holds(self, other: Grain) -> bool:
        return other is self or MONTH.holds(other)

    def label(self, calendar: Calendar, value: int) -> str:
        first, after = self._first_date(calendar, value), self._first_date(calendar, value + 1)
        last = after.year - (after.month == 1)
        name = calendar.seasons[value % len(calendar.seasons)][0]
        return f"{name} {first.year}" + (f"-{last}" if last != first.year else "")

    def parse(self, calendar: Calendar, text: str) -> int:
        if not self.is_defined(calendar):
            raise CellError("this rulebook has no seasons", "List them under `seasons` in rulebook.yaml.")
        names = [fold(name) for name, _ in calendar.seasons]
        match = _SEASON.fullmatch(fold(text))
        if match is None or match["name"] not in names:
            examples = (self.label(calendar, 2024 * len(names) + place) for place in range(len(names)))
            raise CellError(
                f"{quoted(text)} is not a season", f"Write one such as {listing(examples, 'or')}."
            )
        check_year(text, int(match["year"]))
        season = int(match["year"]) * len(names) + names.index(match["name"])
        label = self.label(calendar, season)
        last = label.rpartition(" ")[2].partition("-")[2]
        if (match["last"] or "") not in (last, last[2:]):
            raise CellError(f"{quoted(text)} does not give the season's years", f"Did you mean `{label}`?")
        return season


TIME = _Clock(GrainName("time"), 1, HOURS, "2024-11-25 17:30", Fraction(1, 3600), preposition="at")
HOUR = _Clock(GrainName("hour"), 3600, HOURS, "2024-11-25 17:00", article="an")
DAY = _Day(GrainName("day"), 86_400, BUILT_IN["days"], "2024-11-25", preposition="on")
MONTH = _Month(GrainName("month"), 30 * DAY.seconds, BUILT_IN["months"], "2024-11")
SEASON = _Season(GrainName("season"), 182 * DAY.seconds, BUILT_IN["seasons"])
QUARTER = _Quarter(GrainName("quarter"), 91 * DAY.seconds, MONTH.unit, "2024-Q4", Fraction(3))
_A_YEAR = 365 * DAY.seconds, BUILT_IN["years"]
# As a type, `year` is a length of time.
YEAR = _Year(GrainName("calendar_year"), *_A_YEAR, "2024", Fraction(12), noun="calendar year")
DELIVERY_YEAR = _DeliveryYear(
    GrainName("delivery_year"), *_A_YEAR, "2024/2025", Fraction(12), noun="delivery year"
)
INTERVALS = tuple(
    _Interval(
        GrainName(f"interval_{minutes}min"),
        60 * minutes,
        HOURS,
        "2024-11-25 17:00",
        Fraction(minutes, 60),
        noun=f"{minutes}-minute interval",
    )
    for minutes in range(1, 60)
    if 60 % minutes == 0
)

# By name, finest first.
GRAINS: dict[str, Grain] = {
    grain.name: grain for grain in (TIME, *INTERVALS, HOUR, DAY, MONTH, QUARTER, SEASON, YEAR, DELIVERY_YEAR)
}
# The sets that a rule can range over, and whose names no rulebook can take.
SETS: dict[str, Grain] = {grain.plural: grain for grain in (HOUR, DAY, MONTH, SEASON)}
ALL_SETS = SETS | {f"{grain.word}s": grain for grain in (QUARTER, YEAR, DELIVERY_YEAR)}
# As a type, each of these names gives way to a rulebook's own table or unit.
UNRESERVED = frozenset(grain.name for grain in (*INTERVALS, QUARTER, YEAR, DELIVERY_YEAR))


def has_clock(kind: str) -> bool:
    """For the name of a kind, as stored files give it."""
    return kind in GRAINS and GRAINS[kind].has_clock
