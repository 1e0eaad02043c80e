"""Dates, decimal marks, code pages and footers, and the settings that settle them. All data is made up."""

import json
from datetime import date, datetime

import openpyxl
import pytest

import tariff
from tariff.inputs.loader import load_inputs
from tariff.inputs.read_settings import Reading
from tests.input_programs import problems, program_with, rows

INPUTS = """
sales:
  key: [party]
  columns: {party: text, value: USD}
by_day:
  key: [day]
  columns: {day: day}
by_hour:
  key: [hour]
  columns: {hour: hour}
by_month:
  key: [month]
  columns: {month: month}
prices:
  reader: nyiso/day-ahead-prices
  key: [location, hour]
  columns: {location: text, hour: hour, ptid: text, lbmp: USD/MWh}
"""
POSTED = (
    "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)\n"
)
SALES = "party,value\nA,1.5\nB,2\n"


@pytest.fixture
def load(tmp_path):
    def loaded(name, content, read=None):
        if isinstance(content, list):
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(tmp_path / name)
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_inputs(program_with(INPUTS), [tmp_path / name], Reading.checked(read))

    return loaded


def column(kind, cells):
    return f"by_{kind}.csv", "\n".join([kind, *cells.split(", ")])


@pytest.mark.parametrize(
    ("kind", "cells", "order", "expected", "warning"),
    [
        ("day", "1/2/2024, 1/25/2024", None, "2024-01-02, 2024-01-25", None),
        ("day", "1/2/2024, 25/2/2024", None, "2024-02-01, 2024-02-25", "day first"),
        ("day", "1/2/2024", None, "2024-01-02", "month first"),
        ("day", "1/2/2024", "month-first", "2024-01-02", None),
        ("day", "1/2/2024", "day-first", "2024-02-01", None),
        ("day", "1/1/2024, 2/1/2024, 3/1/2024", None, "2024-01-01, 2024-02-01, 2024-03-01", "month first"),
        ("day", "25.11.2024, 3-Dec-24, 2025-JAN-03", None, "2024-11-25, 2024-12-03, 2025-01-03", None),
        ("day", "11/25/24", None, "2024-11-25", None),
        ("day", "45292", None, "2024-01-01", "Excel's dates"),
        ("hour", "45292, 45292.33333", None, "2024-01-01 00:00 EST, 2024-01-01 08:00 EST", "Excel's dates"),
        ("hour", "2024-01-01, 2024-01-01 8:00", None, "2024-01-01 00:00 EST, 2024-01-01 08:00 EST", "00:00"),
        ("month", "Nov-24", None, "2024-11", None),
    ],
)
def test_dates(load, kind, cells, order, expected, warning):
    inputs = load(*column(kind, cells), order and {"dates": order})
    assert ", ".join(cell for (cell,) in rows(inputs.dataset, f"by_{kind}")) == expected
    assert [warning in note for note in inputs.notes] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("file", "read", "cause", "remedy"),
    [
        (column("day", "1/2/2024, 2/2/2024, 3/2/2024"), {}, "days apart", "dates=day-first"),
        (column("hour", "1/1/2024 23:00, 2/1/2024 0:00"), {}, "days apart", "dates=day-first"),
        (column("month", "1/2/2024"), {}, "first of a month", "dates=day-first"),
        (column("day", "1.2.2024"), {}, "points", "dates=day-first"),
        (column("day", "24/11/03"), {}, "the year first", "dates=day-first"),
        (column("day", "25/1/2024, 1/25/2024"), {}, "on line 3", "one order"),
        (column("day", "1/25/2024"), {"dates": "day-first"}, "not day-first", "by_day.csv:dates=month-first"),
        (column("day", "2024"), {}, "cannot be read", "2024-11-25"),
        (column("hour", "45292"), {}, "no time of day", "17:00"),
        (("by_day.xlsx", [["day"], [date(2024, 1, 2)], ["25/02/2024"]]), {}, "swapped", "CSV"),
        (("x.csv", "party;value\nA;1.234"), {}, "decimal mark", "decimal=comma"),
        (("x.csv", 'party,value\nA,"1,5"\nB,"1,234"'), {}, "decimal mark", "decimal=comma"),
        (("x.csv", "party;value\nA;1,5\nB;2.5"), {}, "on line 3", "same decimal mark"),
        (("x.csv", "party,value\nA,1.234"), {"decimal": "comma"}, "decimal mark", "x.csv:decimal=point"),
        (("x.xlsx", [["party", "value"], ["A", 1.234], ["B", "1,5"]]), {}, "beside text", "as a number"),
        (("x.csv", SALES + "Total,9"), {}, "not the sum", "totals=data"),
        (("x.csv", SALES + "Average,1.75"), {}, "not the sum", "totals=skip"),
        (("x.csv", SALES + "Total Gas,3.5"), {}, "could also be data", "totals=skip"),
        (("x.csv", SALES + "Total,3.5\nC,1"), {}, "could also be data", "totals=skip"),
        (("x.csv", SALES + "Long Island Power"), {}, "1 cells", "every row"),
        (("x.csv", SALES + "Long Island Power,"), {}, "blank", "Fill in"),
        (("x.csv", "party,value\n,EUR\nA,1"), {}, "blank", "Fill in"),
        (("x.csv", SALES), {"date": "day-first"}, "no setting", "`dates`"),
        (("x.csv", SALES), {"dates": "dmy"}, "cannot be", "dates=day-first"),
        (("x.csv", SALES), {"encoding": "unicode_escape"}, "not a code page", "cp932"),
    ],
)
def test_what_is_open_is_refused_with_the_way_out(load, file, read, cause, remedy):
    problem = problems(load, *file, read)[0]
    assert cause in problem.cause
    assert remedy in problem.remedy


@pytest.mark.parametrize(
    ("content", "read", "expected"),
    [
        ("party;value\nA;1.234", {"decimal": "comma"}, ["1,234.00"]),
        ("party;value\nA;1.234", {"decimal": "point"}, ["1.234"]),
        ("party;value\nA;1.234.567\nB;1\xa0234,5-", {}, ["1,234,567.00", "-1,234.50"]),
        ('party,value\nA,"1,234"', {}, ["1,234.00"]),
        ('party,value\nA,"1,234"', {"decimal": "comma"}, ["1.234"]),
        ("party,value\nA,1.234", {"decimal": "comma", "X.*:decimal": "point"}, ["1.234"]),
        ("party,value\nA,1.25\nB,5 USD", {"decimal": "comma"}, ["1.25", "5.00"]),
        (SALES + "Total,3.5", {"totals": "data"}, ["1.50", "2.00", "3.50"]),
        (SALES + "Total Gas,7", {}, ["1.50", "2.00", "7.00"]),
    ],
)
def test_numbers(load, content, read, expected):
    inputs = load("x.csv", content, read)
    assert rows(inputs.dataset, "sales", "value") == [(f"{amount} USD",) for amount in expected]
    assert not inputs.notes


@pytest.mark.parametrize(
    ("content", "read", "warnings"),
    [
        (SALES + "Total,3.5", {}, ["a total: line 4"]),
        ("Printed:,today\n" + SALES + "Sum of value,3.5", {}, ["a total: line 5"]),
        (SALES + ",3.5", {}, ["a total: line 4"]),
        (SALES + "Total,9", {"totals": "skip"}, ["a total: line 4"]),
        (SALES + "TOTAL:,$3.50\n\nSource: made up\nAsk us", {}, ["a note: line 6", "a total: line 4"]),
        (SALES + "\nMade-up figures", {}, ["a note: line 5"]),
        (SALES.replace("A,", ",($)\nA,"), {}, ["units: line 2"]),
    ],
)
def test_no_row_is_left_out_in_silence(load, content, read, warnings):
    inputs = load("x.csv", content, read)
    assert rows(inputs.dataset, "sales") == [("A", "1.50 USD"), ("B", "2.00 USD")]
    assert all(warning in note for warning, note in zip(warnings, inputs.notes, strict=True))


@pytest.mark.parametrize(
    ("name", "code_page"),
    [("東京", "cp932"), ("北京", "gbk"), ("서울", "cp949"), ("台北", "big5"), ("Łódź", "cp1250")],
)
def test_another_code_page_is_never_read_in_silence(load, name, code_page):
    content = f"party,value\n{name},1".encode(code_page)
    try:
        (advice,) = load("x.csv", content).notes
    except tariff.TariffError as error:
        advice = error.problems[0].remedy
    assert "--read encoding=" in advice
    assert rows(load("x.csv", content, {"encoding": code_page}).dataset, "sales", "party") == [(name,)]


@pytest.mark.parametrize(
    ("content", "read"),
    [
        (POSTED + "1/2/2024 0:00,WEST,61752,20.5,0,0", {"dates": "day-first", "decimal": "comma"}),
        (POSTED + '1/2/24 0:00,WEST,"61,752",20.5,0,0', {}),
        (POSTED.replace(",", ";") + "02.01.2024 00:00;WEST;61752;20,5;0;0", {}),
        ([POSTED.strip().split(","), [datetime(2024, 1, 2), "WEST", 61752, 20.5, 0, 0]], {}),
    ],
)
def test_a_posted_file_saved_again(load, content, read):
    inputs = load(f"20240102damlbmp_zone.{'xlsx' if isinstance(content, list) else 'csv'}", content, read)
    assert rows(inputs.dataset, "prices") == [("WEST", "2024-01-02 00:00 EST", "61752", "20.5 USD/MWh")]
    assert not inputs.notes


def test_a_posted_file_whose_day_a_spreadsheet_swapped(load):
    content = [POSTED.strip().split(","), [datetime(2024, 2, 1), "WEST", 61752, 20.5, 0, 0]]
    assert "swapped" in problems(load, "20240102damlbmp_zone.xlsx", content)[0].cause


def test_a_run_records_its_settings_and_warnings_and_replays_them(tmp_path):
    contract = "tcc,holder,poi,pow,mw,start,end\nT1,東京,WEST,NORTH,2,2/1/2024,2/1/2024\nTotal,,,,2,,"
    (tmp_path / "tccs.csv").write_bytes(contract.encode("cp932"))
    prices = (
        f"01/02/2024 {hour}:00,{at}\n" for hour in range(24) for at in ("WEST,1,9,0,0", "NORTH,2,9,0,-1")
    )
    (tmp_path / "damlbmp.csv").write_text(POSTED + "".join(prices))
    read = {"dates": "day-first", "tccs.csv:encoding": "cp932"}
    run = tariff.run("nyiso/tcc", tmp_path, read=read, out=tmp_path / "run")
    assert run.outputs["tcc_payment"]["value"].tolist() == [48]  # 2 MW for 24 hours at $1
    assert json.loads((tmp_path / "run/run.json").read_text())["read"] == read
    assert run.record["warnings"][0] == "tccs.csv: left out as a total: line 3 (`Total`)"
    assert tariff.verify(tmp_path / "run").passed
    (tmp_path / "bill.csv").write_text("tcc;month;value\nT1;01/01/2024;48,000\nSource: made up")
    found = tariff.reconcile(run, "tcc_payment", tmp_path / "bill.csv", read={"decimal": "comma"})
    assert not found.differs
    assert "left out as a note" in found.warnings[0]
