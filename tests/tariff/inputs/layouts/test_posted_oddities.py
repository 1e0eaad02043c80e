"""Runs on made-up files that have the oddities of posted ones."""

import csv
from pathlib import Path

import pytest

PRICES = "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"
LOAD = "Time Stamp,Time Zone,Name,PTID,Integrated Load"


def write(name, *lines):
    Path("data").mkdir(exist_ok=True)
    Path("data", name).write_text("\n".join(lines))


def words(said):
    return " ".join((said.out + said.err).split())


@pytest.fixture
def rent(cli):
    """Two days of 100 MWh at a congestion of 5 USD/MWh, but for the loads of the second day's first hour."""

    def run(loads, *flags):
        stamps = [f"03/{day}/2014 {hour:02}:00" for day in (19, 20) for hour in range(24)]
        write("damlbmp.csv", PRICES, *(f"{at},{zone},30,0,-5" for at in stamps for zone in ("A,1", "B,2")))
        lines = [f"{at},EDT,A,1,{load}" for at in stamps for load in (loads if at == stamps[24] else [100])]
        write("palIntegrated.csv", LOAD, *lines, *(f"{at},EDT,B,2,100" for at in stamps))
        return cli("run", "nyiso/congestion", "data", "--out", "run", *flags)

    return run


def total_rent():
    with Path("run/zonal_rent.csv").open() as file:
        return sum(float(row["value"]) for row in csv.DictReader(file))


def test_a_negative_load_is_used_with_a_warning(rent):
    said = rent([-50])
    assert (said.status, total_rent()) == (0, 5 * (95 * 100 - 50))
    assert "palIntegrated.csv:26: `load_mwh` is negative" in words(said)


@pytest.mark.parametrize("loads", [["null"], [""], [90, 110]])
def test_an_unknown_load_stops_only_a_run_that_needs_it(rent, loads):
    said = rent(loads)
    assert (said.status, "palIntegrated.csv:26" in words(said)) == (2, True)
    assert "--from and --to" in words(said)
    said = rent(loads, "--to", "2014-03-19")
    assert (said.status, total_rent(), "palIntegrated.csv:26" in words(said)) == (0, 5 * 48 * 100, True)


def test_a_long_dispatch_is_one_finding_that_names_its_stamps_and_the_setting(cli):
    stamps = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(5, 65, 5) if minute != 10]
    write("realtime_zone.csv", PRICES, *(f"06/17/2025 {stamp}:00,A,1,30,0,0" for stamp in stamps))
    run = ("run", "nyiso/real-time-prices", "data", "--json", "--out")
    (finding,) = cli(*run, "run").json["findings"]
    assert all(stamp in finding["with_values"] for stamp in ("00:05", "00:15"))
    assert "--set longest_dispatch_interval=10" in finding["about"]
    assert cli(*run, "again", "--set", "longest_dispatch_interval=10").status == 0
