"""The instant at which a row begins, from a time in another zone, by its end, or in several cells."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from tariff_engine.tables.cells import parse_value
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar, day_date
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.grain import Grain
from tariff_engine.values.names import fold
from tariff_engine.values.stamps import check_year, instants_of, stamp
from tariff_engine.values.types import parse_type

_HOUR = grains.HOUR.seconds
_MARKS = ("*", "x")
_NUMBER = re.compile(r"(?:h[eb]? ?)?0*([0-9]{1,2})(?:\.0+|:00(?::00)?)?")
_END_OF_DAY = re.compile(r"(?<=[ t])(24:00|1 day, 0:00)(:00)?(?![0-9:])")  # the second is Excel's
_UTC = re.compile(r"(?<![A-Za-z])(utc|gmt)(?![a-z]|\s*[-+\N{MINUS SIGN}]\s*[0-9])", re.IGNORECASE)
_BOOLEAN = parse_type("boolean")


def says_utc(heading: str) -> bool:
    """`Time (UTC-5)` does not."""
    return bool(_UTC.search(heading))


class Repeated(CellError):
    """A time that clocks show twice. `begins` is what they show as its row begins."""

    def __init__(self, text: str, begins: datetime) -> None:
        super().__init__(
            f"{quoted(text)} happens twice, because clocks go back that day, and nothing says which is meant",
            "Mark the second with *, or say in the layout how it is marked: `repeated` or `repeated_mark`.",
        )
        self.begins = begins


@dataclass
class Clock:
    """Reads the times of one column of one file. Give it all of them in `learn`, and then ask."""

    grain: Grain
    calendar: Calendar  # the rulebook's
    zone: str = ""  # the file's, if it differs
    ending: bool = False
    marks: Sequence[str] = ()
    counted: bool = False
    tells_repeats: bool = False  # so that an hour with no mark is the first
    _clocks: dict[int, datetime] = field(default_factory=dict)  # what each instant was read from

    def learn(self, texts: Collection[str]) -> None:
        self.tells_repeats = self.tells_repeats or any(self._unmarked(text)[1] for text in texts)

    def value(self, time: str, date: str = "", interval: str = "", repeated: str = "", zone: str = "") -> int:
        """In the grain's own count. With no `date`, `time` holds it."""
        text = " ".join(filter(None, (date, time, zone)))
        plain, is_second = self._unmarked(time)
        if repeated:
            is_second |= bool(parse_value(repeated, _BOOLEAN, self.calendar))
        if self.counted:
            instant = self._counted(text, plain, date, is_second)
        else:
            clock, own_zone = self._shown(text, plain, date)
            if own_zone and zone and own_zone != fold(zone):
                raise CellError(f"{quoted(text)} has two zones", "Keep one of them.")
            length = _HOUR if interval else 0 if self.grain is grains.TIME else self.grain.seconds
            instant = self._begins(text, clock, own_zone or fold(zone), length * self.ending, is_second)
        if instant % (_HOUR if interval else self.grain.seconds):
            whole = grains.HOUR if interval else self.grain
            raise CellError(f"{quoted(text)} is not on the {whole}", "Check the file and its layout.")
        check_year(text, self.calendar.local(instant).year)
        return instant // self.grain.seconds + (self._interval(interval) if interval else 0)

    @property
    def _local(self) -> Calendar:
        return Calendar(self.zone) if self.zone else self.calendar

    def _unmarked(self, time: str) -> tuple[str, bool]:
        text = fold(time)
        for mark in (*map(fold, self.marks), *_MARKS):
            if mark and text.endswith(mark):
                return text.removesuffix(mark).strip(), True
        return text, False

    def _shown(self, text: str, time: str, date: str) -> tuple[datetime, str | None]:
        if date:
            if number := _NUMBER.fullmatch(time):
                self._check_hour(text, int(number[1]), 24)
                time = f"{number[1]}:00"
            time = f"{day_date(grains.DAY.parse(self.calendar, date))} {time}"
        time, ends_day = _END_OF_DAY.subn("00:00", time)
        if ends_day and not self.ending and self.grain is not grains.TIME:
            raise CellError(f"{quoted(text)} ends a day, so it begins no {self.grain}", _SAY_ENDING)
        found = stamp(time, self.grain.example)
        if found is None or found[1] is None:
            raise CellError(f"{quoted(text)} is not a day and a time", f"Write {self.grain.example}.")
        return datetime.combine(found[0], found[1]) + timedelta(days=ends_day), found[2]

    def _check_hour(self, text: str, number: int, hours: int) -> None:
        if self.grain is grains.TIME and not self.ending and number <= hours:
            return
        first, last = (1, hours) if self.ending else (0, hours - 1)
        if not first <= number <= last:
            cause = f"{quoted(text)} is not among that day's hours, which run from {first} to {last}"
            remedy = "Check whether the file gives the hour beginning or ending, or has `counted` hours."
            raise CellError(cause, remedy)

    def _counted(self, text: str, time: str, date: str, is_marked: bool) -> int:
        day, number = day_date(grains.DAY.parse(self.calendar, date)), _NUMBER.fullmatch(time)
        if number is None or is_marked:
            raise CellError(f"{quoted(text)} does not give the hour's number", "Write one such as 7.")
        start, end = (self._local.midnight(each) for each in (day, day + timedelta(days=1)))
        self._check_hour(text, int(number[1]), (end - start) // _HOUR)
        return start + (int(number[1]) - self.ending) * _HOUR

    def _begins(self, text: str, clock: datetime, zone: str | None, back: int, is_second: bool) -> int:
        begins = clock - timedelta(seconds=back)
        if zone and not is_second:
            return self._in_own_zone(text, clock, zone, back)
        instants = self._local.instants(begins)
        if not instants:  # the hour before clocks go forward may be named by what they then show
            instants = [instants_of(text, clock, None, self._local)[0] - back]
        if is_second and len(instants) < 2:
            cause = f"{quoted(text)} is marked as repeated, but {self._local.time_zone} does not repeat it"
            raise CellError(cause, "Check the zone, and whether the file gives the hour beginning or ending.")
        if len(instants) > 1 and not (is_second or self.tells_repeats):
            raise Repeated(text, begins)
        instant = instants[is_second]
        if (other := self._clocks.setdefault(instant, clock)) != clock:
            cause = f"{quoted(text)} is the same {self.grain} as {other:%H:%M}, as clocks go forward that day"
            remedy = (
                "Give the layout `counted: true` if the day's hours are 1 to 23, or else the file's `zone`."
            )
            raise CellError(cause, remedy)
        return instant

    def _in_own_zone(self, text: str, clock: datetime, zone: str, back: int) -> int:
        """At a change of the clocks, the zone may be that of the row's end or of its start."""
        errors = []
        for calendar in (self._local, self.calendar):
            for before in (0, back):
                try:
                    return (
                        instants_of(text, clock - timedelta(seconds=before), zone, calendar)[0]
                        + before
                        - back
                    )
                except CellError as error:
                    errors.append(error)
        raise errors[0]

    def _interval(self, text: str) -> int:
        most, number = _HOUR // self.grain.seconds, re.fullmatch(r"0*([0-9]{1,2})(\.0+)?", text)
        if number is None or not 1 <= int(number[1]) <= most:
            cause = f"{quoted(text)} is not the number of a {self.grain} within its hour"
            raise CellError(cause, f"Write one from 1 to {most}.")
        return int(number[1]) - 1


_SAY_ENDING = (
    "If the file gives hours by their end, write `hour_ending` in its layout, or add --read hours=ending."
)
