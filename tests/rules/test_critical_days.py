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


def test_the_run_folder_feeds_the_incentive(run, cli):
    """Made-up: 10 MW short on June 2012's one critical day, so 10 MW x $6,000 x 1/5."""
    Path("data").mkdir()
    Path("data/units.csv").write_text("unit,zone,icap_mw,aeford\nA,NYCA,100,0.1\n")
    Path("data/capacity_prices.csv").write_text("zone,month,usd_per_kw_month\nNYCA,2012-06,6\n")
    hours = [f"A,2012-06-{day} {hour:02}:00,60,50" for day in (20, 21) for hour in range(24)]
    Path("data/unit_hours.csv").write_text("\n".join(["unit,hour,dam_mw,uol_mw", *hours]))
    said = cli("run", "nyiso/performance-incentive", "data", run, "--out", "bill")
    assert said.status == 0, said.err
    assert Path("bill/incentive.csv").read_text().splitlines()[1:] == ["A,2012-06,-12000.00"]
