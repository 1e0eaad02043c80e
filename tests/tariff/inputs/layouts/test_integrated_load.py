"""The loads written here are made up."""

import csv
import io
from collections import defaultdict
from datetime import datetime
from fractions import Fraction
from zipfile import ZipFile
from zoneinfo import ZoneInfo

import pytest

from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, rows
from tests.tariff.inputs.layouts.conftest import INPUTS

HEADER = "Time Stamp,Time Zone,Name,PTID,Integrated Load"


@pytest.fixture
def hours(read_lines):
    def in_order_of_load(day, *clocks, header=HEADER):
        lines = [f"{day} {clock.replace(' ', ',')},A,,{n}" for n, clock in enumerate(clocks)]
        found = rows(read_lines("load.csv", header, *lines).dataset, "zonal_load", "load_mwh", "hour")
        return [hour[11:] for _, hour in sorted(found)]

    return in_order_of_load


def test_a_stale_time_zone_gives_way_to_the_clock(hours):
    assert hours("04/03/2005", "01:00 EST", "03:00 EST", "07:00 EDT") == [
        "01:00 EST",
        "03:00 EDT",
        "07:00 EDT",
    ]
    autumn = hours("11/02/2008", "00:00 EDT", "01:00 EDT", "01:00 EDT", "02:00 EDT")
    assert autumn == ["00:00 EDT", "01:00 EDT", "01:00 EST", "02:00 EST"]


def test_a_corrected_repeated_hour_is_believed(hours):
    assert hours("11/02/2008", "01:00 EST", "01:00 EDT", "02:00 EDT") == [
        "01:00 EST",
        "01:00 EDT",
        "02:00 EST",
    ]


@pytest.mark.parametrize("day", ["07/01/2008", "03/10/2008", "03/14/2010"])
def test_a_wrong_time_zone_on_another_day_is_refused(hours, day):
    (problem,) = problems(hours, day, "03:00 EST")
    assert "says EST" in problem.cause


def test_a_lone_row_in_a_stale_repeated_hour_is_refused(hours):
    (problem,) = problems(hours, "11/02/2008", "00:00 EDT", "01:00 EDT", "02:00 EDT")
    assert "could be 2008-11-02 01:00 EDT or 2008-11-02 01:00 EST" in problem.cause


def test_five_minute_load_is_refused_under_any_name(read_lines):
    header, row = HEADER.replace("Integrated ", ""), "03/01/2024 00:00:00,EST,A,1,5"
    for name in ("load.csv", "palIntegrated.csv", "zonal_load.csv"):
        assert "Integrated Load" in problems(read_lines, name, header, row)[0].cause
    (problem,) = problems(read_lines, "load.csv", HEADER, row, row.replace("00:00:00", "00:05:00"))
    assert "not on the hour" in problem.cause


def test_posted_files_of_other_kinds_are_not_used(read, shared):
    names = ("pal/20240301pal_csv.zip", "rtlbmp_zone/20240301rtlbmp_zone_csv.zip")
    inputs = read(*(shared / "nyiso" / name for name in names))
    assert not inputs.files
    five_minute, real_time = inputs.unused
    assert "five-minute load" in five_minute.reason
    assert "real-time prices" in real_time.reason


def posted_days(folder):
    for path in sorted(folder.iterdir()):
        if path.suffix == ".csv":
            yield path.name, path.read_text()
        else:
            with ZipFile(path) as archive:
                yield from ((name, archive.read(name).decode()) for name in archive.namelist())


def test_every_posted_day_is_read_in_order_or_has_a_true_defect(read, shared, tmp_path):
    expected, refused = {}, []
    for name, text in posted_days(shared / "nyiso/palIntegrated"):
        midnight = datetime.strptime(name[:8], "%Y%m%d").replace(tzinfo=ZoneInfo("America/New_York"))
        by_zone = defaultdict(list)
        for stamp, _, zone, _, load in list(csv.reader(io.StringIO(text)))[1:]:
            by_zone[zone].append((stamp[11:13], load))
        clocks = [clock for clock, _ in by_zone["WEST"] if clock != "01"]
        defect = (
            "is blank" if ",\n" in text.replace("\r", "") else len(set(clocks)) < len(clocks) and "two rows"
        )
        (tmp_path / name).write_text(text, newline="")
        if defect:
            assert all(defect in problem.cause for problem in problems(read, tmp_path / name))
            assert name in load_inputs(program_with(INPUTS), [tmp_path / name], lenient=True).notes[0]
            (tmp_path / name).unlink()
            refused.append(name)
            continue
        for zone, loads in by_zone.items():
            for hour, (_, load) in enumerate(loads, int(midnight.timestamp()) // 3600):
                expected[zone, hour] = Fraction(load)
    dataset = read(tmp_path).dataset
    zones, times, loads = dataset.tables["zonal_load"].columns.values()
    keys = zip((dataset.words.spellings[zone] for zone in zones), times.tolist(), strict=True)
    assert {key: loads.item(row) for row, key in enumerate(keys)} == expected
    assert len(refused) == 14
