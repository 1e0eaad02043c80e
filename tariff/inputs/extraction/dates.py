"""Dates that depend on the rest of their file: `01/02/2024`, `1.2.24` and Excel's serial numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from tariff.inputs.files.texts import first_line, rewritten, texts_matching
from tariff.inputs.read_settings import FileReading, flag
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import RawTable
from tariff_engine.values import grains
from tariff_engine.values.calendars import FIRST_YEAR, LAST_YEAR
from tariff_engine.values.cell_error import CellError, quoted
from tariff_engine.values.stamps import stamp

_NUMERIC = re.compile(r"\s*([0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})(?=\s|$)")
_SHORT_YEAR = re.compile(r"\s*([0-9]{1,2}-)?([A-Za-z]{3})-([0-9]{2})(?=\s|$)")  # 3-Nov-24, Nov-24
# 1982 to 2119, which leaves out years, and days counted from 1970.
_SERIAL = re.compile(r"\s*([3-7][0-9]{4})(?:[.,]([0-9]{1,20}))?\s*$")
_CANDIDATE = re.compile(r"\s*([0-9]{1,2}[-/.]|[A-Za-z]{3}-|[0-9]{5}([.,\s]|$))", re.ASCII)
_DAY_ALONE = r"^[^:]*[0-9]{4}[^:]*$"
_NAMED_DAY = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}([01][0-9])([0-3][0-9])(?![0-9])")
_FROM_1900, _FROM_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)  # Excel's day 0
_DAY = 86400  # seconds
_MONTH_FIRST, _DAY_FIRST = "month-first", "day-first"


@dataclass(frozen=True)
class _Date:
    """A date in digits, and a cell that has it."""

    column: str
    text: str
    first: int
    mark: str
    second: int
    year: str


def with_plain_dates(
    raw: RawTable, kinds: Mapping[str, str], reading: FileReading, abroad: str, notes: list[str]
) -> RawTable:
    """Rewrite the time columns in `kinds` so that each cell can be read alone.

    `abroad` is any sign that the file was saved where the day comes first.
    """
    texts = {
        name: list(filter(_CANDIDATE.match, distinct(raw.columns[name])[0].to_pylist())) for name in kinds
    }
    dates = list(_dates(texts))
    day_first = bool(dates) and _order(raw, dates, kinds, reading, abroad, notes) == _DAY_FIRST
    epoch = _FROM_1904 if reading.from_1904 else _FROM_1900
    for name, kind in kinds.items():
        serials = [text for text in texts[name] if _SERIAL.match(text)]
        has_clock = grains.has_clock(kind) and any(re.search("[.,]", text) for text in serials)
        changes = {text: _plain(text, kind, day_first, has_clock, epoch) for text in texts[name]}
        if serials and changes[serials[0]] != serials[0]:
            example = f"{quoted(serials[0])} as {changes[serials[0]]}"
            notes.append(f"{raw.file}: numbers in `{name}` were read as Excel's dates, {example}")
        raw = rewritten(raw, name, {old: new for old, new in changes.items() if new != old})
        clocked = sum(":" in text for text in texts[name])
        if grains.has_clock(kind) and clocked < len(distinct(raw.columns[name])[0]):
            raw = _with_midnights(raw, name, notes)
    return raw


def lone_day(text: str, what: str) -> date:
    """A day as a data file may write it. With no other dates to show the order, it must show its own."""
    match = _NUMERIC.match(text)
    first, second = (int(match[1]), int(match[3])) if match else (0, 0)
    if match and len(match[4]) == 2 and (match[2] != "/" or first > 12):
        cause = f"{what} `{text}` may have the day, the month or the year first"
        raise TariffError(Problem(cause, "Write it as 2024-11-30."))
    if match and first != second and max(first, second) <= 12:
        either = " or ".join(
            f"{_year(match[4])}-{m:02}-{d:02}" for m, d in ((first, second), (second, first))
        )
        raise TariffError(Problem(f"{what} `{text}` may have the day or the month first", f"Write {either}."))
    with suppress(CellError):
        found = stamp(_plain(text, grains.DAY.name, first > 12, False).strip(), "")
        if found and not found[2] and found[1] in (None, time()):
            return found[0]
    remedy = f"Write it as 2024-11-30, in the years {FIRST_YEAR} to {LAST_YEAR}."
    raise TariffError(Problem(f"{what} `{text}` is not a day", remedy))


def _with_midnights(raw: RawTable, name: str, notes: list[str]) -> RawTable:
    """Databases write midnight as the day alone. A column of days alone is left to be refused."""
    bare = [text for text in texts_matching(raw.columns[name], _DAY_ALONE) if not _SERIAL.match(text)]
    if not bare or not texts_matching(raw.columns[name], ":"):
        return raw
    notes.append(f"{raw.file}: in `{name}`, a day alone such as {quoted(bare[0])} was read as its 00:00")
    return rewritten(raw, name, {text: f"{text.strip()} 00:00" for text in bare})


def _dates(texts: Mapping[str, list[str]]) -> Iterator[_Date]:
    for name, cells in texts.items():
        for text in {text.split(maxsplit=1)[0]: text for text in reversed(cells)}.values():
            if match := _NUMERIC.match(text):
                yield _Date(name, text, int(match[1]), match[2], int(match[3]), match[4])


def _order(
    raw: RawTable,
    dates: list[_Date],
    kinds: Mapping[str, str],
    reading: FileReading,
    abroad: str,
    notes: list[str],
) -> str:
    def earliest(among: list[_Date]) -> tuple[int, str]:
        return min((first_line(raw, each.column, each.text), quoted(each.text)) for each in among[-20:])

    def refusal(among: list[_Date], cause: str, remedy: str) -> TariffError:
        line, text = earliest(among)
        return TariffError(Problem(f"{text} {cause}", remedy, file=raw.file, line=line))

    shown = {
        _MONTH_FIRST: [each for each in dates if each.first <= 12 < each.second <= 31],
        _DAY_FIRST: [each for each in dates if each.second <= 12 < each.first <= 31],
    }
    either = [each for each in dates if each.first != each.second and max(each.first, each.second) <= 12]
    choose = (
        f"Add {flag('dates', _DAY_FIRST)} or {flag('dates', _MONTH_FIRST)}, or write dates as 2024-11-25."
    )
    if all(shown.values()):
        line, text = earliest(shown[_MONTH_FIRST])
        cause = f"has the day first, but {text} on line {line} has the month first"
        raise refusal(shown[_DAY_FIRST], cause, "Write every date in one order, such as 2024-11-25.")
    evident = next((order for order, among in shown.items() if among), "")
    # A setting for all files is not meant for those that a publisher wrote, unless they were saved again.
    if reading.dates and (not raw.posted or "dates" in reading.own):
        if evident not in ("", reading.dates):
            remedy = f"Correct the date, or add {flag('dates', evident, raw.file)}."
            raise refusal(shown[evident], f"is not {reading.dates}, as --read says dates are", remedy)
        return reading.dates
    if not reading.dates:
        marks = [each for each in dates if len(each.year) == 2 and (each.mark != "/" or each.first > 12)]
        if marks:
            raise refusal(marks, "may have the day, the month or the year first", choose)
    if evident == _DAY_FIRST and either and not abroad:
        line, text = earliest(shown[evident])
        notes.append(f"{raw.file}: dates were read with the day first, as {text} on line {line} has it")
    if evident or not either:
        return evident or _MONTH_FIRST
    if raw.posted and (named := _by_name(raw.file, dates)):
        return named
    if doubt := abroad or _doubt(dates, kinds):
        if reading.dates:
            return reading.dates
        raise refusal(either, f"may have the day or the month first: {doubt}", choose)
    if not raw.posted:
        advice = f"{flag('dates', _DAY_FIRST)} or {_MONTH_FIRST} settles it"
        notes.append(f"{raw.file}: dates such as {earliest(either)[1]} were read month first; {advice}")
    return _MONTH_FIRST


def _by_name(file: str, dates: list[_Date]) -> str:
    """A publisher names a file for its first day."""
    named = _NAMED_DAY.search(file.rpartition("/")[2]) or _NAMED_DAY.search(file)
    pairs = {(each.first, each.second) for each in dates}
    if not named:
        return ""
    month, day = int(named[1]), int(named[2])
    if month == day and len(pairs) > 1:  # the next day tells
        day += 1
    return _MONTH_FIRST if (month, day) in pairs else _DAY_FIRST if (day, month) in pairs else ""


def _doubt(dates: list[_Date], kinds: Mapping[str, str]) -> str:
    """Why a file that could be read month first may well not be meant so."""
    if any(each.mark == "." for each in dates):
        return "dates with points mostly have the day first"
    for name, kind in kinds.items():
        own = [each for each in dates if each.column == name]
        if (
            kind == grains.MONTH.name
            and all(each.first == 1 for each in own)
            and any(each.second > 1 for each in own)
        ):
            return f"with the day first, each `{name}` is the first of a month"
        days = set()
        for each in own:
            with suppress(ValueError):
                days.add(date(_year(each.year), each.second, each.first).toordinal())
        hourly = grains.has_clock(kind)
        monthly = not hourly and all(each.second == 1 for each in own)  # 1/1, 2/1, 3/1
        if len(days) >= (2 if hourly else 3) and max(days) - min(days) < 12 and not monthly:
            return f"the dates in `{name}` are days apart one way, and months apart the other"
    return ""


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 70 else 1900)


def _plain(text: str, kind: str, day_first: bool, has_clock: bool, epoch: datetime = _FROM_1900) -> str:
    if match := _NUMERIC.match(text):
        if not day_first and match[2] == "/" and len(match[4]) == 4:
            return text
        month, day = (match[3], match[1]) if day_first else (match[1], match[3])
        return f"{_year(match[4])}-{month:0>2}-{day:0>2}{text[match.end() :]}"
    if (match := _SHORT_YEAR.match(text)) and (match[1] or kind == grains.MONTH.name):
        return f"{match[1] or ''}{match[2]}-{_year(match[3])}{text[match.end() :]}"
    if match := _SERIAL.match(text):
        places = match[2] or "0"
        seconds = Fraction(f"{match[1]}.{places}") * _DAY
        if len(places) >= 5 or seconds % 60 == 0:  # fewer places do not tell the second
            moment = epoch + timedelta(seconds=round(seconds))
            return str(moment if has_clock or seconds % _DAY else moment.date())
    return text
