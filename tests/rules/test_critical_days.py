"""nyiso/critical-days on NYISO's real forecasts."""

import csv
import io
from datetime import date, timedelta
from pathlib import Path
from zipfile import ZipFile

import pytest

import tariff

APPENDIX_C = {
    "2012-06": [21],
    "2012-07": [16, 17, 18],
    "2013-01": [23, 24, 25],
    "2013-07": [10, 15, 16, 17, 18],
    "2013-12": [12, 13, 16, 17, 18],
    "2014-01": [3, 7, 8, 22, 23, 24, 27, 28, 29],
}


@pytest.fixture(scope="module")
def run(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("critical-days") / "run"
    tariff.run("nyiso/critical-days", shared / "nyiso/isolf", out=folder)
    return folder


def values(folder, name):
    return dict(list(csv.reader(Path(folder, f"{name}.csv").read_text().splitlines()))[1:])


def test_the_days_are_those_of_appendix_c_and_one_that_it_omits(run):
    printed = {f"{month}-{day:02}" for month, days in APPENDIX_C.items() for day in days}
    called = {day for day, value in values(run, "two_day_notice").items() if value == "true"}
    assert len(printed) == 26
    assert called == set(values(run, "critical_days"))
    studied = {day for day in called if "2012-01-03" <= day <= "2014-10-28"}  # the appendix's own span
    assert studied == printed | {"2013-07-19"}


def test_each_file_decides_its_second_day_and_every_other_day_is_reported(run, shared):
    peaks = {}
    for path in (shared / "nyiso/isolf").iterdir():
        with ZipFile(path) as archive:
            for name in archive.namelist():
                day = date.fromisoformat(name[:8]) + timedelta(1)
                rows = csv.reader(io.StringIO(archive.read(name).decode()))
                peaks[str(day)] = max(int(row[12]) for row in rows if row[0].startswith(f"{day:%m/%d/%Y}"))
    assert {day: int(peak) for day, peak in values(run, "two_day_peak").items()} == peaks
    assert values(run, "two_day_notice") == {
        day: str(peak > (30_000 if "05" <= day[5:7] <= "10" else 23_000)).lower()
        for day, peak in peaks.items()
    }
    span = {
        str(date.fromordinal(n)) for n in range(date(2003, 1, 1).toordinal(), date(2017, 12, 6).toordinal())
    }
    assert set(values(run, "days_without_forecast")) == span - set(peaks)


def one_unit(month, days):
    """Made-up: 10 MW short on each of those days, at $6/kW-month."""
    Path("data").mkdir()
    Path("data/units.csv").write_text("unit,zone,icap_mw,aeford\nA,NYCA,100,0.1\n")
    Path("data/capacity_prices.csv").write_text(f"zone,month,usd_per_kw_month\nNYCA,{month},6\n")
    hours = [f"A,{month}-{day:02} {hour:02}:00,60,50" for day in days for hour in range(24)]
    Path("data/unit_hours.csv").write_text("\n".join(["unit,hour,dam_mw,uol_mw", *hours]))


def test_the_real_files_raise_no_alarm(run):
    assert tariff.open_run(run).record["findings"] == []


def test_the_run_folder_feeds_the_incentive(run, cli):
    """July 2012 has three critical days, so 10 MW x $6,000 x 3/5."""
    one_unit("2012-07", [15, 16, 17, 18])
    said = cli("run", "nyiso/performance-incentive", "data", run, "--out", "bill")
    assert said.status == 0, said.err
    assert Path("bill/incentive.csv").read_text().splitlines()[1:] == ["A,2012-07,-36000.00"]


def test_a_day_without_a_forecast_is_a_finding_of_the_incentive(run, cli):
    """June 1 is decided by a file of May, which was not given."""
    one_unit("2012-06", [20, 21])
    said = cli("run", "nyiso/performance-incentive", "data", run, "--out", "bill")
    assert (said.status, values("bill", "untested_days")) == (1, {"2012-06": "1"})
    assert "every_day_was_tested" in said.out
    assert Path("bill/incentive.csv").read_text().splitlines()[1:] == ["A,2012-06,-12000.00"]


def test_a_run_that_stopped_on_15_january_leaves_16_days_untested(shared, cli):
    files = [shared / f"nyiso/isolf/{first}isolf_csv.zip" for first in ("20131201", "20140101")]
    assert cli("run", "nyiso/critical-days", *files, "--to", "2014-01-15", "--out", "days").status == 0
    one_unit("2014-01", [3, 7, 8])
    said = cli("run", "nyiso/performance-incentive", "data", "days", "--out", "bill")
    assert (said.status, values("bill", "untested_days")) == (1, {"2014-01": "16"})
    assert "every_day_was_tested" in said.out


def test_a_file_left_out_of_a_month_is_a_gap(shared, cli):
    with ZipFile(shared / "nyiso/isolf/20140101isolf_csv.zip") as archive:
        archive.extractall("isolf", [name for name in archive.namelist() if not name.startswith("20140121")])
    assert cli("run", "nyiso/critical-days", "isolf", "--out", "days").status == 1
    (gap,) = tariff.open_run("days").record["findings"]
    assert "posted_forecast" in gap["text"]
    assert "2014-01-22" in gap["text"]
