"""The prices written here are made up."""

import csv
import io
import zipfile
from fractions import Fraction

import pytest

from tariff.inputs.layouts.readers import check_readers
from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows, tcc_program

HEADER = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"
CLOCKS = ("00:00", "01:00", "01:00", "02:00")
HOURS = [f"2024-11-03 {clock}" for clock in ("00:00 EDT", "01:00 EDT", "01:00 EST", "02:00 EST")]


def day(names="ABC"):
    """Each price is the number of its hour."""
    return [
        f"11/03/2024 {clock},{name},{ord(name)},{n},0,0" for n, clock in enumerate(CLOCKS) for name in names
    ]


def expected(names="ABC"):
    return [(name, hour, f"{n} USD/MWh") for name in names for n, hour in enumerate(HOURS)]


@pytest.fixture
def load(tmp_path):
    def prices(*files, header=HEADER):
        for number, lines in enumerate(files):
            (tmp_path / f"{number}.csv").write_text("\n".join([header, *lines]))
        dataset = load_inputs(tcc_program(), [tmp_path]).dataset
        return rows(dataset, "day_ahead_prices", "location", "hour", "lbmp")

    return prices


def test_files_of_other_locations_add_up_and_copies_count_once(load):
    assert load(day(), day("XY"), day() + day()) == expected("ABCXY")


def test_differing_copies_are_refused(load):
    (problem,) = problems(load, day(), [day()[0].replace(",0,0,0", ",9,0,0")])
    assert (problem.location, problem.cause.endswith("at 0.csv:2")) == (("1.csv", 2), True)


def test_the_heading_may_be_cut_short(load):
    assert load(day(), header=HEADER.removesuffix("r)")) == expected()


def test_rows_may_be_grouped_by_location(load):
    assert load(day("A") + day("B")) == expected("AB")


def test_a_time_zone_column_makes_order_needless(load):
    lines = [f"{line},{hour[-3:]}" for line, hour in zip(day("A"), HOURS, strict=True)]
    assert load(lines[::-1], header=HEADER + ",Time Zone") == expected("A")


@pytest.mark.parametrize("gone", range(3, 9))
def test_a_lone_row_of_the_repeated_hour_is_placed_by_its_block(load, gone):
    lines, wanted = day(), expected()
    del lines[gone], wanted[gone % 3 * 4 + gone // 3]
    assert load(lines) == wanted


@pytest.mark.parametrize("lines", [day()[:3] + day()[6:], day("A")[:2] + day("B") + day("C"), day()[::-1]])
def test_a_repeated_hour_that_order_does_not_settle_is_refused(load, lines):
    assert "could be 2024-11-03 01:00 EDT or 2024-11-03 01:00 EST" in problems(load, lines)[0].cause


def test_intervals_are_refused(load):
    assert "real-time intervals" in problems(load, ["11/04/2024 00:05:00,A,1,1,0,0"])[0].cause


def test_a_reader_must_exist_and_fit():
    inputs = "prices: {reader: %s, key: [hour], columns: {hour: hour, lbmp: USD/kWh}}"
    (unknown,) = problems(check_readers, program_with(inputs % "nyiso/day-ahead-price"))
    assert unknown.remedy == "Did you mean `nyiso/day-ahead-prices`?"
    (unit,) = problems(check_readers, program_with(inputs % "nyiso/day-ahead-prices"))
    assert unit.cause.endswith("gives `lbmp` as USD/MWh, not USD/kWh")


def test_real_time_files_are_not_used(shared):
    inputs = load_inputs(tcc_program(), [shared / "nyiso/rtlbmp_zone", shared / "nyiso/realtime_zone"])
    assert not inputs.dataset.tables["day_ahead_prices"].given
    assert {unused.reason for unused in inputs.unused} == {
        "its name says that it holds real-time prices, not day-ahead"
    }


def test_every_posted_file_equals_a_plain_reading(shared):
    """Each location's rows, in the files' order, are its hours in order."""
    folder, posted = shared / "nyiso/damlbmp_zone", {}
    for path in sorted(folder.glob("*.zip")):
        with zipfile.ZipFile(path) as archive:
            for member in sorted(archive.namelist()):
                _, *records = csv.reader(io.StringIO(archive.read(member).decode()))
                for line, cells in enumerate(records, 2):
                    posted.setdefault(cells[1], []).append((f"{path.name}/{member}", line, cells[5]))
    inputs = load_inputs(tcc_program(), [folder])
    table = inputs.dataset.tables["day_ahead_prices"]
    wanted = [row for name in sorted(posted, key=str.casefold) for row in posted[name]]
    numbers = {text: Fraction(text) for text in {row[2] for row in wanted}}
    assert not inputs.unused
    assert len(table) == 15 * 24 * (365 + 306)  # 2017, and March to December 2024
    assert [table.origin(row) for row in range(len(table))] == [row[:2] for row in wanted]
    assert table.columns["posted_congestion"].tolist() == [numbers[row[2]] for row in wanted]
