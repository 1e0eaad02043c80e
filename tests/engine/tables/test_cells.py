from datetime import UTC, date, datetime
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariff_engine.tables.cells import CellError, parse_value
from tariff_engine.values import grains
from tariff_engine.values.calendars import Calendar
from tariff_engine.values.types import Type, parse_type

CALENDAR = Calendar("America/New_York", (("Summer", 5), ("Winter", 11)))


def read(text, of):
    return parse_value(text, parse_type(of), CALENDAR)


def utc(*parts):
    return int(datetime(*parts, tzinfo=UTC).timestamp())


@pytest.mark.parametrize(
    ("text", "of", "expected"),
    [
        (" 0.1 ", "MW", Fraction(1, 10)),
        ("1.5E-3", "MW", Fraction(3, 2000)),
        ("250", "kW", Fraction(1, 4)),
        ("$1,234.50", "USD", Fraction(2469, 2)),
        ("($22.47)", "USD/MWh", Fraction(-2247, 100)),
        ("-$5", "USD", -5),
        ("10%", "ratio", Fraction(1, 10)),
        ("10%", "%", Fraction(1, 10)),
        ("10", "%", Fraction(1, 10)),
        ("-1/3", "number", Fraction(-1, 3)),
        ("Y", "boolean", True),
        ("FALSE", "boolean", False),
        ("  H  Q ", "text", "H  Q"),
        ("2024-11-03 01:00 EDT", "hour", utc(2024, 11, 3, 5) // 3600),
        ("2024-11-03 01:00 est", "hour", utc(2024, 11, 3, 6) // 3600),
        ("2024-11-03T01:00:00-05:00", "hour", utc(2024, 11, 3, 6) // 3600),
        ("2024-11-03T06:00Z", "time", utc(2024, 11, 3, 6)),
        ("7/1/2003 8:00", "time", utc(2003, 7, 1, 12)),
        ("7/1/2003 12:30:05 AM", "time", utc(2003, 7, 1, 4, 30, 5)),
        ("2003-JAN-03 4:00", "time", utc(2003, 1, 3, 9)),
        ("11/25/2024 0:00", "day", (date(2024, 11, 25) - date(1970, 1, 1)).days),
        ("2024-11", "month", 2024 * 12 + 10),
        ("11/1/2024", "month", 2024 * 12 + 10),
        ("Winter 2003-04", "season", 2003 * 2 + 1),
        ("summer 2000", "season", 2000 * 2),
    ],
)
def test_reads(text, of, expected):
    assert read(text, of) == expected


@pytest.mark.parametrize(
    ("text", "of", "cause"),
    [
        *(
            (text, "MW", "not a number")
            for text in ("nan", "inf", "1_000", "(-5)", "(5", "--5", "1 2", "1/0")
        ),
        ("1,5", "MW", "comma"),
        ("0,125", "MW", "comma"),
        ("10%", "MW", "percentage"),
        ("$5", "cents", "dollars"),
        ("1e999999999", "MW", "too large"),
        ("9" * 5000, "MW", "too long"),
        ("maybe", "boolean", "neither"),
        (" ", "text", "blank"),
        ("2024-11-03 01:00", "hour", "twice"),
        ("2024-03-10 02:00", "hour", "never happens"),
        ("2024-07-01 12:00 EST", "hour", "then on EDT"),
        ("2024-07-01 12:05", "hour", "not on the hour"),
        ("2024-07-01", "time", "no time of day"),
        ("2024-07-01 24:00", "hour", "not a time of day"),
        ("2024-07-01 12:00", "day", "cannot be read"),
        ("2024-07-01T00:00Z", "day", "not midnight"),
        ("25/11/2024", "day", "not in the calendar"),
        ("11/3/24", "day", "cannot be read"),
        ("9999-12-31", "day", "outside the years"),
        ("2024-11-02", "month", "cannot be read"),
        ("Winter 2003", "season", "years"),
        ("Spring 2003", "season", "not a season"),
    ],
)
def test_refuses(text, of, cause):
    with pytest.raises(CellError, match=cause) as caught:
        read(text, of)
    assert caught.value.remedy


def test_choices_ignore_case_and_suggest_the_nearest():
    of = Type("text", choices=("Steam", "Hydro"))
    assert parse_value("STEAM", of, CALENDAR) == "STEAM"
    with pytest.raises(CellError) as caught:
        parse_value("hydra", of, CALENDAR)
    assert caught.value.remedy == "Did you mean `Hydro`?"


@settings(derandomize=True, deadline=None)
@given(st.sampled_from(list(grains.GRAINS)), st.integers(utc(1901, 1, 1), utc(2199, 1, 1)))
def test_reads_what_the_calendar_writes(kind, instant):
    grain = grains.GRAINS[kind]
    value = grain.containing(CALENDAR, instant)
    assert read(grain.label(CALENDAR, value), kind) == read(grain.iso(CALENDAR, value), kind) == value
