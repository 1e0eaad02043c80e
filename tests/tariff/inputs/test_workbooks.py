from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import tariff
from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows
from tests.tariff.inputs.quoted_lines import quoted_lines

INPUTS = """
plants:
  key: [plant]
  columns: {plant: text, size: MW, built: day, share: {type: "%", optional: true}}
meters:
  key: [hour]
  columns: {hour: hour, energy: MWh}
"""
HEADINGS, DAY = ["Plant", "size", "built", "share"], date(2024, 11, 25)


def load(path):
    return load_inputs(program_with(INPUTS), [path])


def saved(path, sheets, edit=lambda book: None):
    book = openpyxl.Workbook()
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        for row in cells:
            sheet.append(row)
    edit(book)
    book.save(path)
    return path


def test_each_sheet_fills_a_table_with_the_values_that_excel_shows(tmp_path):
    def edit(book):
        book["Plants"]["D4"].number_format = "0.0%"
        book["Old"].sheet_state = "hidden"

    plants = [
        ["Ours"],
        [],
        [*HEADINGS, "note"],
        [61757, 1.1 * 3, DAY, 0.125, "#N/A"],
        ["'=1+1", "1,234.50", DAY, 5],
    ]
    meters = [
        ["hour", "energy"],
        [datetime(2024, 11, 4), 1e-7],
        [datetime(2024, 11, 4, 0, 59, 59, 995000), 2],
    ]
    sheets = {"Plants": plants, "Data": meters, "Notes": [["Made up"]], "Old": [HEADINGS, ["Gone", 1, DAY]]}
    inputs = load(saved(tmp_path / "all.xlsx", sheets, edit))
    assert rows(inputs.dataset, "plants") == [
        ("61757", "3.3 MW", "2024-11-25", "12.5%"),
        ("=1+1", "1,234.5 MW", "2024-11-25", "5%"),
    ]
    assert rows(inputs.dataset, "meters") == [
        ("2024-11-04 00:00 EST", "0.0000001 MWh"),
        ("2024-11-04 01:00 EST", "2 MWh"),
    ]
    assert inputs.dataset.tables["plants"].origin(0) == ("all.xlsx/Plants", 4)
    assert [unused.name for unused in inputs.unused] == ["all.xlsx/Notes", "all.xlsx/Old"]
    assert quoted_lines(tmp_path, "all.xlsx/Plants", [4]) == {4: "61757,3.3,2024-11-25,12.5%,#N/A"}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["Dam", 1, DAY, "#DIV/0!"], "cell D3 holds the error #DIV/0!"),
        (["#N/A", 1, DAY], "cell A3 holds the error #N/A"),
        (["Dam", 1, DAY, "=1+1"], "cell D3 holds a formula that was never calculated"),
        (["=A2", "=B2", "=C2"], "cell A3 holds a formula that was never calculated"),
        (["Dam", DAY, DAY], "`2024-11-25` is not a number"),
        (["Dam", True, DAY], "`true` is not a number"),
    ],
)
def test_a_cell_with_no_sound_value_is_refused_at_its_sheet_and_row(tmp_path, row, cause):
    problem = problems(load, saved(tmp_path / "x.xlsx", {"S": [HEADINGS, ["Mill", 1, DAY], row]}))[0]
    assert problem.location == ("x.xlsx/S", 3)
    assert cause in problem.cause


def test_a_formula_is_its_stored_value_but_not_a_placeholder_of_zero(tmp_path):
    def with_result(value):
        with xlsxwriter.Workbook(tmp_path / "x.xlsx") as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, HEADINGS)
            sheet.write_row(1, 0, ["Dam", None, "2024-11-25"])
            sheet.write_formula(1, 1, "=1+1", None, value)
        return tmp_path / "x.xlsx"

    assert rows(load(with_result(2)).dataset, "plants")[0][1] == "2 MW"
    assert "never calculated" in problems(load, with_result(0))[0].cause


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda book: book["S"].merge_cells("D2:D3"), "cell D3 is merged with D2"),
        (lambda book: book["S"].cell(1_000_000, 16_000, "x"), "spans more than"),
    ],
)
def test_merged_and_stray_cells(tmp_path, edit, cause):
    path = saved(tmp_path / "x.xlsx", {"S": [HEADINGS, ["Mill", 1, DAY, 5], ["Dam", 1, DAY]]}, edit)
    assert cause in problems(load, path)[0].cause


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [({"S": [["plant"]]}, "`size` of `plants` is missing"), ({"S": [["a"]], "T": [["b"]]}, "no sheet has")],
)
def test_a_workbook_named_for_a_table_must_hold_it(tmp_path, sheets, cause):
    assert cause in problems(load, saved(tmp_path / "plants.xlsx", sheets))[0].cause


def test_a_run_keeps_its_workbook_and_replays_from_it(shares):
    path = saved(Path("data.xlsx"), {"loads": [["party", "mw"], ["A", 1], ["B", 3]]})
    run = tariff.run(shares, path, out="run")
    assert run.outputs["charge"]["value"].tolist() == [-25, -75]
    assert Path("run/inputs/data.xlsx").read_bytes() == path.read_bytes()
    assert "data.xlsx/loads:3" in tariff.explain(run, "charge", {"p": "B"}).text
    assert tariff.verify("run").passed
