"""The forecasts written here are made up."""

import pytest

from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows

INPUTS = """
forecast:
  reader: nyiso/load-forecast
  key: [posted_on, hour]
  columns: {posted_on: day, hour: hour, load: MW}
"""


@pytest.fixture
def forecast(tmp_path):
    def read(name, *stamps):
        lines = [f"{stamp},1,1,{n}" for n, stamp in enumerate(stamps)]
        (tmp_path / name).write_text("\n".join(["Time Stamp,Capitl,West,NYISO", *lines]))
        return rows(load_inputs(program_with(INPUTS), [tmp_path / name]).dataset, "forecast")

    return read


@pytest.mark.parametrize("name", ["20240701isolf.csv", "20240701isolf (2).csv", "saved 20240915.csv"])
def test_it_was_posted_the_day_before_its_first_under_any_name(forecast, name):
    assert forecast(name, "07/02/2024 00:00", "07/01/2024 23:00") == [
        ("2024-06-30", "2024-07-01 23:00 EDT", "1 MW"),
        ("2024-06-30", "2024-07-02 00:00 EDT", "0 MW"),
    ]


def test_order_settles_the_repeated_hour(forecast):
    found = forecast("a.csv", *(f"11/03/2024 0{hour}:00" for hour in "0112"))
    assert [(hour[11:], load) for _, hour, load in found[1:3]] == [
        ("01:00 EDT", "1 MW"),
        ("01:00 EST", "2 MW"),
    ]


def test_a_lone_row_for_the_repeated_hour_is_no_forecast_of_either(forecast):
    found = forecast("a.csv", *(f"10/27/2002 0{hour}:00" for hour in "012"))
    assert [hour[11:] for _, hour, _ in found] == ["00:00 EDT", "02:00 EST"]


def test_a_date_after_the_kind_is_held_against_the_first_day_too(forecast):
    assert forecast("isolf-20240701.csv", "07/01/2024 00:00")[0][0] == "2024-06-30"
    assert "its name says 2024-07-01" in problems(forecast, "isolf-20240701.csv", "07/02/2024 00:00")[0].cause


def test_headings_alone_are_an_empty_forecast(forecast):
    assert forecast("20240701isolf.csv") == []


@pytest.mark.parametrize(
    ("stamps", "cause"),
    [
        (["07/02/2024 00:00"], "starts on 2024-07-02, but its name says 2024-07-01"),
        (["07/01/2024 00:00", "07/03/2024 00:00"], "no row for 2024-07-02"),
        (["07/01/2024 00:00", "07/01/2024 00:00"], "two rows"),
    ],
)
def test_a_file_that_is_not_one_whole_forecast_is_refused(forecast, stamps, cause):
    (problem,) = problems(forecast, "20240701isolf.csv", *stamps)
    assert cause in problem.cause


def test_a_short_row_is_no_forecast_on_the_last_day_and_is_refused_elsewhere(tmp_path):
    def read(header, first, last):
        (tmp_path / "isolf.csv").write_text(f"{header}\n07/01/2024 23:00,{first}\n07/02/2024 00:00,{last}")
        return rows(load_inputs(program_with(INPUTS), [tmp_path]).dataset, "forecast", "load")

    assert read("Time Stamp,North,West,NYISO", "1,2,3", "2,2") == [("3 MW",)]
    assert "is blank" in problems(read, "Time Stamp,North,West,NYISO", "2,2", "1,2,3")[0].cause
    assert "has 3 cells" in problems(read, "Time Stamp,North,NYISO,West", "1,3,2", "2,2")[0].cause
