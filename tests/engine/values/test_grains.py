"""Laws that every grain obeys. A new grain needs a row in `BY_HAND`."""

from datetime import UTC, datetime
from itertools import product

import numpy as np
import pytest

from tariff_engine.values.calendars import Calendar
from tariff_engine.values.grains import GRAINS, HOUR

NEW_YORK = Calendar("America/New_York", (("Summer", 5), ("Winter", 11)), 6)
SECOND_HALF_PAST_ONE = int(datetime(2024, 11, 3, 6, 30, tzinfo=UTC).timestamp())  # clocks went back that day

# What holds that instant: its label, its stored form, and its length in seconds.
BY_HAND = {
    "time": ("2024-11-03 01:30 EST", "2024-11-03T01:30:00-05:00", 1),
    "hour": ("2024-11-03 01:00 EST", "2024-11-03T01:00:00-05:00", 3600),
    "day": ("2024-11-03", "2024-11-03", 25 * 3600),
    "month": ("2024-11", "2024-11", (30 * 24 + 1) * 3600),
    "season": ("Winter 2024-2025", "Winter 2024-2025", 181 * 24 * 3600),
    "quarter": ("2024-Q4", "2024-Q4", (92 * 24 + 1) * 3600),
    "calendar_year": ("2024", "2024", 366 * 24 * 3600),
    "delivery_year": ("2024/2025", "2024/2025", 365 * 24 * 3600),
    **{
        f"interval_{length}min": (f"2024-11-03 01:{at} EST", f"2024-11-03T01:{at}:00-05:00", 60 * length)
        for length, at in (dict.fromkeys((1, 2, 3, 5, 6, 10, 15, 30), 30) | {4: 28, 12: 24, 20: 20}).items()
    },
}


def over_two_years(grain):
    instants = range(SECOND_HALF_PAST_ONE, SECOND_HALF_PAST_ONE + 2 * 365 * 86_400, 400_009)
    return sorted({grain.containing(NEW_YORK, instant) for instant in instants})


@pytest.mark.parametrize("name", GRAINS)
def test_a_grain_is_written_read_and_measured_as_by_hand(name):
    grain, (label, stored, seconds) = GRAINS[name], BY_HAND[name]
    value = grain.containing(NEW_YORK, SECOND_HALF_PAST_ONE)
    assert (grain.label(NEW_YORK, value), grain.iso(NEW_YORK, value)) == (label, stored)
    assert grain.parse(NEW_YORK, label) == grain.parse(NEW_YORK, stored) == value
    assert grain.start(NEW_YORK, value + 1) - grain.start(NEW_YORK, value) == seconds


@pytest.mark.parametrize("grain", GRAINS.values(), ids=str)
def test_each_value_begins_where_the_one_before_ends(grain):
    for value in over_two_years(grain):
        start = grain.start(NEW_YORK, value)
        assert [grain.containing(NEW_YORK, at) for at in (start - 1, start)] == [value - 1, value]


@pytest.mark.parametrize(("outer", "inner"), list(product(GRAINS.values(), repeat=2)), ids=str)
def test_a_grain_holds_just_those_that_never_straddle_it(outer, inner):
    values = over_two_years(inner)
    firsts = [outer.first(NEW_YORK, inner, value) for value in values]
    assert outer.holds(inner) == (firsts == [outer.last(NEW_YORK, inner, value) for value in values])
    if outer.holds(inner):
        assert outer.first_of_each(NEW_YORK, inner, np.array(values)).tolist() == firsts


def test_a_season_that_ends_in_december_names_one_year():
    halves, season = Calendar("UTC", (("Early", 1), ("Late", 7))), GRAINS["season"]
    last_hour = HOUR.parse(halves, "2024-12-31 23:00")
    assert season.label(halves, season.first(halves, HOUR, last_hour)) == "Late 2024"
