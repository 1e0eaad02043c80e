"""Gzip, a workbook's 1904 setting, zoned Parquet and rows of units. All data is made up."""

import gzip
from datetime import date

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from tariff.inputs.loader import load_inputs
from tariff.inputs.read_settings import Reading
from tariff.inputs.source_lines import source_lines
from tests.input_programs import problems, program_with, rows

INPUTS = """
daily: {key: [day], columns: {day: day, mw: MW}}
hourly: {key: [hour], columns: {hour: hour, energy: MWh}}
"""
DAYS = b"day,mw\n2024-11-25,1\n"


def load(path, content=None):
    if content:
        path.write_bytes(content)
    return load_inputs(program_with(INPUTS), [path])


def test_a_gzipped_file_is_read_and_quoted(tmp_path):
    inputs = load(tmp_path / "daily.csv.gz", gzip.compress(DAYS))
    place = ("daily.csv.gz/daily.csv", 2)
    assert inputs.dataset.tables["daily"].origin(0) == place
    assert list(source_lines(inputs.files[0], {place[0]: [2]}, Reading())) == [(place, "2024-11-25,1")]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("daily.csv.gz", lambda: gzip.compress(DAYS)[:-6], "damaged"),
        ("daily.csv.gz", lambda: DAYS, "not packed by gzip"),
        ("daily.csv.gz", lambda: gzip.compress(bytes(10**6)) * 51, "over 50 MB"),
        (
            "daily.csv.gz.gz.gz.gz",
            lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(DAYS)))),
            "nested",
        ),
    ],
)
def test_a_bad_gzipped_file_is_refused(tmp_path, name, content, cause):
    (problem,) = problems(load, tmp_path / name, content())
    assert cause in problem.cause


def test_a_gzipped_file_of_another_kind_is_not_opened(tmp_path):
    assert [each.reason for each in load(tmp_path / "x.tar.gz", b"junk").unused] == [
        ".tar files are not read"
    ]


def test_a_workbook_may_count_days_from_1904(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "daily.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["day", "mw"])
        sheet.write_row(1, 0, [(date(2024, 11, 25) - date(1904, 1, 1)).days, 1])
        sheet.write_datetime(2, 0, date(2024, 11, 26), book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write(2, 1, 2)
    assert rows(load(tmp_path / "daily.xlsx").dataset, "daily", "day") == [("2024-11-25",), ("2024-11-26",)]


@pytest.mark.parametrize("zone", ["US/Eastern", "Made/Up", "-03:30"])
def test_zoned_parquet_needs_no_database_of_zones(tmp_path, zone):
    instants = pa.array([1730610000 * 10**9, 1730613600 * 10**9]).view(
        pa.timestamp("ns", zone)
    )  # 05:00, 06:00 UTC
    pq.write_table(pa.table({"hour": instants, "energy": [1, 2]}), tmp_path / "hourly.parquet")
    found = rows(load(tmp_path / "hourly.parquet").dataset, "hourly", "hour")
    assert found == [("2024-11-03 01:00 EDT",), ("2024-11-03 01:00 EST",)]


@pytest.mark.parametrize("units", [b",kW", b"(date),[kW]"])
def test_a_row_of_other_units_is_named_as_that(tmp_path, units):
    (problem,) = problems(load, tmp_path / "daily.csv", DAYS.replace(b"\n", b"\n" + units + b"\n", 1))
    assert problem.line == 2 and "row of units" in problem.cause and "is in MW" in problem.cause
