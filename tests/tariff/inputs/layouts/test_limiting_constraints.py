"""The constraints written here are made up."""

import pytest

from tests.input_programs import problems, rows

TODAY = "Time Stamp,Time Zone,Limiting Facility,Facility PTID,Contingency,Constraint Cost($)"
AHEAD_2003 = "Time Stamp,Time Zone,Limiting Facility,Contingency"
REAL_TIME_2003 = "Timestamp,Constraint Name,Point ID,Constraint Type,Constraint Cost ($)"
ROW = "11/03/2024 01:00,EST,Line,1,Base Case,-2.5"


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("20241103DAMLimitingConstraints.csv", "ahead"),
        ("day-ahead limits.csv", "ahead"),
        ("20241103LimitingConstraints.csv", "dispatched"),
        ("currentLimitingConstraints.csv", "dispatched"),
        ("RT limits.csv", "dispatched"),
    ],
)
def test_the_name_tells_todays_markets_apart(read_lines, name, table):
    dataset = read_lines(name, TODAY, ROW).dataset
    assert rows(dataset, table) == [("Line", "Base Case", "2024-11-03 01:00 EST", "-2.5 USD/MWh")]
    assert [name for name, each in dataset.tables.items() if each.given] == [table]


def test_a_name_that_says_neither_market_is_refused(read_lines):
    (problem,) = problems(read_lines, "limits.csv", TODAY, ROW)
    assert "`ahead` and `dispatched` alike" in problem.cause


def test_real_time_rows_under_a_day_ahead_name_are_refused(read_lines):
    (problem,) = problems(read_lines, "DAMLimitingConstraints.csv", TODAY, ROW.replace(":00", ":05"))
    assert "not on the hour" in problem.cause


def test_the_day_ahead_layout_of_2003_has_no_cost_and_may_lack_a_facility(read_lines):
    dataset = read_lines("limits.csv", AHEAD_2003, "7/1/2003 1:00,EDT,,Rule").dataset
    assert rows(dataset, "ahead") == [("(none)", "Rule", "2003-07-01 01:00 EDT", None)]


@pytest.mark.parametrize("contingency", ["", "BASE CASE", "N"])
def test_a_row_that_names_no_constraint_is_refused(read_lines, contingency):
    found = problems(read_lines, "limits.csv", AHEAD_2003, f"7/1/2003 1:00,EDT,,{contingency}")
    assert found[0].cause == "`facility` is blank"


def test_order_does_not_settle_a_repeated_day_ahead_hour(read_lines):
    row = "10/26/2003 1:00,,Line,Base Case"
    (problem,) = problems(read_lines, "limits.csv", AHEAD_2003, row, row)
    assert "happens twice" in problem.cause


@pytest.fixture
def times(read_lines):
    def of(*clocks):
        lines = [f"10/26/2003 {clock},Line {n},1,N,0" for n, clock in enumerate(clocks)]
        dataset = read_lines("limits.csv", REAL_TIME_2003, *lines).dataset
        return [time[11:] for (time,) in rows(dataset, "dispatched", "time")]

    return of


def test_the_repeated_real_time_hour_starts_where_the_stamps_step_back(times):
    found = times("0:55", "1:05", "1:55", "1:55", "1:02:48", "1:05", "2:00")
    assert found == [
        "00:55 EDT",
        "01:05 EDT",
        "01:55 EDT",
        "01:55 EDT",
        "01:02:48 EST",
        "01:05 EST",
        "02:00 EST",
    ]


@pytest.mark.parametrize(
    "clocks", [("1:05", "1:10"), ("1:10", "1:05", "1:00"), ("1:10", "2:00", "0:55", "1:05")]
)
def test_a_repeated_real_time_hour_that_order_does_not_settle_is_refused(times, clocks):
    (problem,) = problems(times, *clocks)
    assert "happens twice" in problem.cause


@pytest.mark.parametrize(("kind", "table"), [("DAM", "ahead"), ("", "dispatched")])
def test_a_name_with_its_date_last_tells_the_market(read_lines, kind, table):
    header = "Time Stamp,Time Zone,Limiting Facility,Facility PTID,Contingency,Constraint Cost($)"
    inputs = read_lines(f"{kind}LimitingConstraints-20261012.csv", header, "10/12/2026 07:00,EDT,A,1,B,5")
    assert [name for name, each in inputs.dataset.tables.items() if each.given] == [table]
