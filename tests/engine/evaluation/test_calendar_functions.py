"""New York's clocks went forward on 2024-03-10 and back on 2024-11-03."""

import pytest

from tests.engine.programs import agreed, failure, formula, make_context


@pytest.mark.parametrize(
    ("text", "of", "expected"),
    [
        ("duration(2024-03-10)", "h", 23),
        ("duration(2024-03-11)", "h", 24),
        ("duration(2024-11-03)", "h", 25),
        ("duration(month_of(2024-11-03))", "h", 721),
        ("duration(month_of(2024-02-03))", "h", 29 * 24),
        ("duration(season_of(2024-07-01))", "h", 184 * 24),
        ("clock_time(2024-11-03, 12 h) - start_of(2024-11-03)", "h", 13),
        ("clock_time(2024-03-10, 24 h) - start_of(2024-03-10)", "h", 23),
        ("hour_number(first_hour(2024-03-10) + 2 h)", "number", 3),
        ("hour_number(first_hour(2024-11-03) + 2 h)", "number", 1),
        ("day_of(first_hour(2024-11-03) + 24 h)", "day", "2024-11-03"),
        ("day_of(first_hour(2024-03-10) + 23 h)", "day", "2024-03-11"),
        ("season_of(2024-04-30)", "season", "Winter 2023-2024"),
        ("season_of(2024-05-01)", "season", "Summer 2024"),
        ("season_of(2024-10-31) + 1 season", "season", "Winter 2024-2025"),
        ("season_name(2025-01-01)", "text", "Winter"),
        ("last_day(season_of(2024-11-01))", "day", "2025-04-30"),
        ("month_of(2024-01-31) - 13 months", "month", "2022-12"),
        ("2024-03-01 - 2024-02-01", "days", 29),
        ("weekday(2024-11-03)", "number", 7),
        ("year_number(day_of(last_hour(2024-12-31)))", "number", 2024),
        ("month_number(2024-12-31) * 100 + day_number(2024-12-31)", "number", 1231),
        ("2024-03-31 - 1 month", "day", "2024-02-29"),
        ("2024-02-29 + 1 year", "day", "2025-02-28"),
        ("2024-01-15 - 13 months", "day", "2022-12-15"),
        ("date(2024, 12, 31)", "day", "2024-12-31"),
        ("year_number(quarter_of(2024-12-31))", "number", 2024),
        ("quarter_of(2025-01-01) - quarter_of(2024-03-31)", "months", 12),
        ("time_of_day(first_interval(2024-03-10, 30 min) + 150 min) * 2", "h", 7),
        ("1900-01-02 - 1 day", "day", "1900-01-01"),
        ("2199-12-30 + 1 day", "day", "2199-12-31"),
    ],
)
def test_values(text, of, expected):
    assert formula(text, of) == expected


@pytest.mark.parametrize(
    ("text", "of", "cause"),
    [
        ("1900-01-01 - 1 day", "day", "outside the years"),
        ("2199-12-31 + 1 day", "day", "outside the years"),
        (f"2024-01-01 + {2**64} days", "day", "outside the years"),
        ("2024-01-01 + 0.5 days", "day", "not a whole number"),
        ("clock_time(2024-03-10, 2.5 h)", "time", "skip 2024-03-10 02:30"),
        ("clock_time(2024-11-03, 1.5 h)", "time", "repeat 2024-11-03 01:30"),
        ("clock_time(2024-11-03, 25 h)", "time", "from 0 h to 24 h"),
    ],
)
def test_a_time_that_does_not_exist_is_an_error(text, of, cause):
    assert cause in failure(make_context(f"rule r: {of} = {text}"), "r")


def test_hours_stop_at_the_period_and_a_range_does_not():
    rules = """
        rule clipped[m in months]: number = count(h for h in hours(m))
        rule whole[m in months]: number = count(h for h in first_hour(m) to last_hour(m))
    """
    context = make_context(rules, period=("2024-10-31", "2024-11-03"))
    assert agreed(context, "clipped") == {"2024-10": 24, "2024-11": 73}
    assert agreed(context, "whole") == {"2024-10": 744, "2024-11": 721}
