"""A rulebook's calendar.

Every point in time is an integer: a `time` counts seconds and an `hour` hours since 1970 in UTC, a `day`
counts local days since 1970, and a `month` or `season` counts from year zero. An `hour` is therefore an
instant, and a local day holds 23, 24 or 25 of them.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

Kind = str

FIRST_YEAR, LAST_YEAR = 1900, 2199
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def day_number(day: date) -> int:
    return (day - _EPOCH.date()).days


def day_date(day: int) -> date:
    return _EPOCH.date() + timedelta(days=day)


@dataclass(frozen=True)
class Period:
    """The days being settled, both ends included."""

    first: int
    last: int

    def __str__(self) -> str:
        return f"{day_date(self.first)} to {day_date(self.last)}"


@dataclass(frozen=True)
class Calendar:
    """`seasons` pairs each season's name with the month (1 to 12) it starts in, in the year's order."""

    time_zone: str
    seasons: tuple[tuple[str, int], ...] = ()

    def local(self, instant: int) -> datetime:
        return (_EPOCH + timedelta(seconds=instant)).astimezone(ZoneInfo(self.time_zone))

    def instants(self, clock: datetime) -> list[int]:
        """When local clocks show `clock`: never if they skip it, twice (in order) if they repeat it."""
        zone = ZoneInfo(self.time_zone)
        readings = {int(clock.replace(tzinfo=zone, fold=fold).timestamp()) for fold in (0, 1)}
        return sorted(at for at in readings if self.local(at).replace(tzinfo=None) == clock)

    def midnight(self, day: date) -> int:
        return int(datetime.combine(day, time(), ZoneInfo(self.time_zone)).timestamp())

    def start(self, kind: Kind, value: int) -> int:
        """The instant at which `value` begins."""
        if kind in ("time", "hour"):
            return value * 3600 if kind == "hour" else value
        if kind == "day":
            day = day_date(value)
        else:
            year, month = divmod(self._first_month(value) if kind == "season" else value, 12)
            day = date(year, month + 1, 1)
        return int(datetime.combine(day, time(), ZoneInfo(self.time_zone)).timestamp())

    def containing(self, kind: Kind, instant: int) -> int:
        if kind in ("time", "hour"):
            return instant // 3600 if kind == "hour" else instant
        day = self.local(instant).date()
        if kind == "day":
            return day_number(day)
        if kind == "month":
            return day.year * 12 + day.month - 1
        return day.year * len(self.seasons) + bisect_right([m for _, m in self.seasons], day.month) - 1

    def first(self, kind: Kind, of: Kind, value: int) -> int:
        """The first `kind` that overlaps `value`, which is of kind `of`."""
        return self.containing(kind, self.start(of, value))

    def last(self, kind: Kind, of: Kind, value: int) -> int:
        return self.containing(kind, self.start(of, value + 1) - 1)

    def limits(self, kind: Kind) -> tuple[int, int]:
        """The earliest and latest value that the calendar handles."""
        return self.first(kind, "month", FIRST_YEAR * 12), self.last(kind, "month", LAST_YEAR * 12 + 11)

    def within(self, kind: Kind, period: Period) -> tuple[int, int]:
        """The first and last `kind` that overlap a period."""
        return self.first(kind, "day", period.first), self.last(kind, "day", period.last)

    def season_name(self, season: int) -> str:
        return self.seasons[season % len(self.seasons)][0]

    def label(self, kind: Kind, value: int) -> str:
        """As people write it: `2024-11-03 01:00 EST`, `2024-11-03`, `2024-11`, `Winter 2024-2025`."""
        if kind == "season":
            first, last = self._first_month(value) // 12, (self._first_month(value + 1) - 1) // 12
            return f"{self.season_name(value)} {first}" + (f"-{last}" if last != first else "")
        local = self.local(self.start(kind, value))
        if kind in ("day", "month"):
            return f"{local:%Y-%m-%d}" if kind == "day" else f"{local:%Y-%m}"
        return f"{local:%Y-%m-%d %H:%M:%S %Z}" if local.second else f"{local:%Y-%m-%d %H:%M %Z}"

    def iso(self, kind: Kind, value: int) -> str:
        """As result files write it: like `label`, but an instant is ISO 8601 with its offset."""
        if kind in ("time", "hour"):
            return self.local(self.start(kind, value)).isoformat()
        return self.label(kind, value)

    def _first_month(self, season: int) -> int:
        year, position = divmod(season, len(self.seasons))
        return year * 12 + self.seasons[position][1] - 1
