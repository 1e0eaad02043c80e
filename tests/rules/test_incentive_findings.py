"""Incomplete or inconsistent data must not give the incentive a clean bill. All data is made up."""

import shutil
from pathlib import Path

import pytest

import tariff

BOOK = "nyiso/performance-incentive"
FAULTS = Path(__file__).with_name("incentive_faults")
SAMPLE = Path(__file__).parents[2] / "fixtures" / BOOK
JULY = ("--from", "2015-07-01", "--to", "2015-07-31")


def rows(name):
    return Path("run", f"{name}.csv").read_text().splitlines()[1:]


def record():
    return tariff.open_run("run").record


def broken():
    return {finding["rule"] for finding in record()["findings"]}


def assumes_an_empty_pool():
    return "opens empty" in str(record()["assumptions"])


def test_a_unit_without_rows_on_a_critical_day_is_one_gap(cli):
    assert cli("run", BOOK, FAULTS / "missing-unit-day", "--out", "run").status == 1
    (gap,) = record()["findings"]
    assert all(word in gap["text"] for word in ("unit_hours", "A", "2015-07-14"))


def test_a_blank_gads_row_is_a_finding_and_the_true_one_is_charged(cli):
    shutil.copytree(FAULTS / "blank-gads", "data")
    command = ("run", BOOK, "data", "--set=metric=eford", "--set=opening_carryover=50000", "--out", "run")
    assert cli(*command).status == 1
    assert broken() == {"daily_gads_fill_the_day", "daily_gads_fit_the_schedule"}
    gads = Path("data/daily_gads.csv")
    gads.write_text(gads.read_text().replace("0,0,0,0,0,0,0,0", "0,0,0,24,0,1,0,0"))
    assert cli(*command, "--overwrite").status == 0
    assert rows("incentive") == ["A,2015-07,-108000.00"]


@pytest.mark.parametrize(
    ("reshare", "city", "carried"), [("true", "35999.99", "0.00"), ("false", "8727.27", "27272.72")]
)
def test_a_pool_that_is_one_cent_short(cli, reshare, city, carried):
    settings = ("--set=opening_carryover=95999.99", f"--set=reshare_excess={reshare}")
    assert cli("run", BOOK, FAULTS / "short-pool", *settings, "--out", "run").status == 0
    assert rows("incentive") == [f"City,2015-07,{city}", "Upstate,2015-07,60000.00"]
    assert rows("carryover") == [f"2015-07,{carried}"]


@pytest.mark.slow
def test_last_months_run_opens_the_pool(cli):
    assert cli("run", BOOK, SAMPLE, "--out", "run").status == 0
    assert assumes_an_empty_pool()
    july = [row for row in rows("incentive") if "2015-07" in row]
    assert cli("run", BOOK, SAMPLE, "--to", "2015-06-30", "--out", "june").status == 0

    for opening in (["june"], ["--set=opening_carryover=31200"], ["june", "--set=opening_carryover=31200"]):
        assert cli("run", BOOK, SAMPLE, *opening, *JULY, "--out", "run", "--overwrite").status == 0
        assert rows("incentive") == july
        assert not assumes_an_empty_pool()

    cli("run", BOOK, SAMPLE, "june", *JULY, "--set=opening_carryover=0", "--out", "run", "--overwrite")
    assert broken() == {"opening_agrees_with_last_run"}
    cli("run", BOOK, SAMPLE, "june", "--out", "run", "--overwrite")
    assert broken() == {"last_run_has_last_month"}


def test_another_monthly_result_is_not_taken_for_the_carryover(cli):
    Path("budget.csv").write_text("month,value\n2015-06,50000\n")
    assert cli("run", BOOK, FAULTS / "short-pool", "budget.csv", "--out", "run").status == 0
    assert rows("incentive") == ["City,2015-07,0.00", "Upstate,2015-07,0.00"]
    assert "budget.csv" in str(record()["unused"])
