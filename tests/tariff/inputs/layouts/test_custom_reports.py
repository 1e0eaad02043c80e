"""NYISO's custom reports, and files merged across a change of heading. The values are made up."""

import pytest

from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows

COLUMNS = "location: text, hour: hour, lbmp: USD/MWh, losses: USD/MWh, posted_congestion: USD/MWh"
INPUTS = f"""
ahead: {{reader: nyiso/day-ahead-prices, key: [location, hour], columns: {{{COLUMNS}}}}}
hourly: {{reader: nyiso/real-time-prices, key: [location, hour], columns: {{{COLUMNS}}}}}
intervals:
  reader: nyiso/real-time-intervals
  key: [location, hour, interval_end]
  columns: {{{COLUMNS}, interval_end: time}}
"""
PRICES = ("lbmp", "losses", "posted_congestion")
MERGED = (
    "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),"
    "Marginal Cost Congestion ($/MWH,Marginal Cost Congestion ($/MWHr)"
)


def headings(market="DAM", kind="Zonal", stamp="Eastern Date Hour"):
    place = "Zone" if kind == "Zonal" else kind
    prices = (f"{market} {kind} {part}" for part in ("LBMP", "Losses", "Congestion", "Price Version"))
    return ",".join([stamp, f"{place} Name", f"{place} PTID", *prices])


@pytest.fixture
def load(tmp_path):
    def inputs(*lines, name="report.csv"):
        (tmp_path / name).write_text("\n".join(lines))
        return load_inputs(program_with(INPUTS), [tmp_path / name])

    return inputs


@pytest.mark.parametrize("kind", ["Zonal", "Gen"])
@pytest.mark.parametrize("name", ["report.csv", "DA and RT.csv"])
@pytest.mark.parametrize(
    ("market", "stamp", "clock", "table"),
    [
        ("DAM", "Eastern Date Hour", "07:00", "ahead"),
        ("TWI", "Eastern Date Hour", "07:00", "hourly"),
        ("RTD", "RTD End Time Stamp", "07:05", "intervals"),
    ],
)
def test_the_headings_say_which_table(load, kind, name, market, stamp, clock, table):
    dataset = load(headings(market, kind, stamp), f"2025/06/07 {clock}:00,A,1,33,2,-1,1", name=name).dataset
    assert [name for name, each in dataset.tables.items() if each.given] == [table]
    assert rows(dataset, table, "hour", *PRICES) == [
        ("2025-06-07 07:00 EDT", "33 USD/MWh", "2 USD/MWh", "-1 USD/MWh")
    ]


def test_a_report_of_another_market_than_its_name_says_is_refused(load):
    assert problems(lambda: load(headings("TWI"), "2025/06/07 07:00:00,A,1,33,2,-1,1", name="damlbmp.csv"))


def test_a_real_time_report_is_not_a_poor_day_ahead_one(read_lines):
    header = headings("TWI") + ",Eastern Date Hour Time Zone"
    inputs = read_lines("report.csv", header, "2025/06/07 07:00:00,A,1,33,2,-1,1,EDT")
    assert (inputs.files, len(inputs.unused)) == ((), 1)


def test_the_repeated_hour_goes_by_its_zone_or_else_by_order_with_a_warning(load):
    first, second = (f"2024/11/03 01:00:00,A,1,{price},0,0,1" for price in (5, 7))
    stated = load(headings() + ",Eastern Date Hour Time Zone", f"{first},EST", f"{second},EDT")
    assert (rows(stated.dataset, "ahead", "lbmp"), stated.notes) == ([("7 USD/MWh",), ("5 USD/MWh",)], ())
    presumed = load(headings(), first, second)
    assert rows(presumed.dataset, "ahead", "lbmp") == [("5 USD/MWh",), ("7 USD/MWh",)]
    assert "first row for it was read as EDT" in presumed.notes[0]


def test_a_report_of_load(read_lines):
    header = "Eastern Date Hour,Zone Name,Zone PTID,TWI Actual Load"
    dataset = read_lines("OASIS_Real_Time_Actual_Load.csv", header, "2025/06/07 07:00:00,A,1,9.5").dataset
    assert rows(dataset, "zonal_load") == [("A", "2025-06-07 07:00 EDT", "9.5 MWh")]


def test_a_merged_file_gives_each_row_from_the_heading_that_has_it(load):
    lines = (f"06/17/2016 0{hour}:00,A,1,9,0,{cells}" for hour, cells in enumerate(["1,", ",2", "3,3"]))
    dataset = load(MERGED, *lines, name="damlbmp.csv").dataset
    assert rows(dataset, "ahead", "posted_congestion") == [(f"{n} USD/MWh",) for n in (1, 2, 3)]


@pytest.mark.parametrize(("cells", "cause"), [("1,2", "a different value under each"), (",", "is blank")])
def test_a_merged_row_needs_one_value(load, cells, cause):
    (problem,) = problems(lambda: load(MERGED, f"06/17/2016 00:00,A,1,9,0,{cells}", name="damlbmp.csv"))
    assert (problem.location, cause in problem.cause) == (("damlbmp.csv", 2), True)


def test_files_joined_end_to_end_may_have_either_heading(load):
    old = MERGED.rpartition(",")[0]
    lines = old, "06/17/2016 00:00,A,1,9,0,1", old + "r)", "06/17/2016 01:00,A,1,9,0,2"
    dataset = load(*lines, name="damlbmp.csv").dataset
    assert rows(dataset, "ahead", "posted_congestion") == [("1 USD/MWh",), ("2 USD/MWh",)]
