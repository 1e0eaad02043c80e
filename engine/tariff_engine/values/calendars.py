"""A rulebook's calendar: its time zone, seasons and delivery years. `grains` counts time by it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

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

    def overlaps(self, first: int | None, last: int | None) -> bool:
        """None is an open end."""
        return (first is None or first <= self.last) and (last is None or self.first <= last)

    def __str__(self) -> str:
        return f"{day_date(self.first)} to {day_date(self.last)}"


@dataclass(frozen=True)
class Calendar:
    """`seasons` pairs each season's name with the month (1 to 12) it starts in, in the year's order."""

    time_zone: str
    seasons: tuple[tuple[str, int], ...] = ()
    delivery_year_starts: int | None = None  # a month, 1 to 12

    def local(self, instant: int) -> datetime:
        return (_EPOCH + timedelta(seconds=instant)).astimezone(ZoneInfo(self.time_zone))

    def instants(self, clock: datetime) -> list[int]:
        """When local clocks show `clock`: never if they skip it, twice (in order) if they repeat it."""
        zone = ZoneInfo(self.time_zone)
        readings = {int(clock.replace(tzinfo=zone, fold=fold).timestamp()) for fold in (0, 1)}
        return sorted(at for at in readings if self.local(at).replace(tzinfo=None) == clock)

    def midnight(self, day: date) -> int:
        return int(datetime.combine(day, time(), ZoneInfo(self.time_zone)).timestamp())
