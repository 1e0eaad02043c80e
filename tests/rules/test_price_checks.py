"""Damaged prices, contracts, schedules and loads are findings, and NYISO's own files are not."""

import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

import tariff

SAMPLE = Path(__file__).parents[2] / "fixtures/nyiso/congestion"
PRICES = "location,hour,lbmp,losses,posted_congestion"
TCCS = "tcc,holder,poi,pow,mw,start,end"


@pytest.fixture(autouse=True)
def _folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def write(name, *lines):
    Path(f"{name}.csv").write_text("\n".join(lines) + "\n")


def prices(days, location="A", price=30):
    return [f"{location},{day} {hour:02}:00,{price},0,0" for day in days for hour in range(24)]


def june(first, last):
    return [f"2024-06-{day:02}" for day in range(first, last + 1)]


def findings(book, *data, **options):
    return tariff.run(f"nyiso/{book}", *(data or ["."]), **options).record["findings"]


def names(book, *data, **options):
    return [finding["rule"] for finding in findings(book, *data, **options)]


def without(text, *files):
    for file in map(Path, files):
        file.write_text("".join(line for line in file.read_text().splitlines(True) if text not in line))


@pytest.mark.parametrize(
    ("fault", "day", "spread", "in_doubt"),
    [
        ("flipped-sign", "2025-06-17", "48", "6000"),  # -3,000 is paid where 3,000 is due
        ("swapped-hours", "2025-11-02", "5", "100"),  # 10 MW x $5, in two hours
    ],
)
def test_unsound_prices_name_the_day_and_the_holder(shared, fault, day, spread, in_doubt):
    found = {each["rule"]: each for each in findings("tcc", shared / "faults/data" / fault)}
    energy, holder = found.pop("implied_energy_agrees"), found.pop("tcc_pays_what_a_bilateral_is_charged")
    assert (found, energy["key"], holder["party"]) == ({}, {"day": day}, "A")
    amounts = [float(each["actual"].split()[0].replace(",", "")) for each in (energy, holder)]
    assert amounts == [float(spread), float(in_doubt)]


@pytest.mark.parametrize(
    ("book", "table"), [("tcc", "day_ahead_prices"), ("real-time-prices", "real_time_prices")]
)
@pytest.mark.parametrize(
    ("a", "b", "gaps"),
    [
        (june(10, 12), june(11, 11), []),  # B starts late and retires early
        (["2024-04-30", "2024-06-01"], ["2024-04-30", "2024-06-01"], []),  # May is left out whole
        (june(10, 12)[::2], june(10, 12)[::2], [None]),
        (june(10, 12), june(10, 12)[::2], ["B"]),
    ],
)
def test_gaps_in_prices(book, table, a, b, gaps):
    write(table, PRICES, *prices(a), *prices(b, "B"))
    if book == "tcc":
        write("tccs", TCCS, f"T,H,A,A,1,{a[0]},{a[0]}")
    found = [(each["kind"], each["rule"], each["party"]) for each in findings(book)]
    assert found == [("gap", table, party) for party in gaps]


@pytest.mark.parametrize(
    ("first", "last", "end", "options", "days"),
    [
        (1, 30, "2024-10-31", {}, []),
        (1, 29, "2024-10-31", {}, ["2024-06-30"]),
        (2, 28, "2024-06-29", {}, ["2024-06-01", "2024-06-29", "2024-06-30"]),
        (1, 26, "2024-10-31", {}, []),
        (1, 30, "2024-10-31", {"to_day": "2024-06-29"}, []),
    ],
)
def test_a_lost_first_or_last_file_does_not_just_shorten_the_month(first, last, end, options, days):
    write("day_ahead_prices", PRICES, *prices(june(first, last)))
    write("tccs", TCCS, f"T,H,A,A,1,2024-05-01,{end}")
    found = [(each["rule"], each["key"]["day"]) for each in findings("tcc", **options)]
    assert found == [("price_month_is_not_cut_short", day) for day in days]


def test_an_award_that_is_also_in_the_users_table():
    write("day_ahead_prices", PRICES, *prices(june(10, 10), "1"), *prices(june(10, 10), "2"))
    write("tccs", TCCS, "Mine,H,1,2,75,2024-05-01,2024-10-31")
    headings = "Period ID,Start Date,End Date,POI,POW,Award Type,TCCs Awarded"
    write("awards", headings, "1,05/01/2024,10/31/2024,1,2,Bid,75")
    assert [(each["rule"], each["party"]) for each in findings("tcc")] == [("award_is_not_listed_twice", "H")]


def test_a_real_time_file_named_as_day_ahead(shared):
    with ZipFile(shared / "nyiso/rtlbmp_zone/20241101rtlbmp_zone_csv.zip") as archive:
        archive.extract("20241112rtlbmp_zone.csv")
    shutil.copy("20241112rtlbmp_zone.csv", "20241112damlbmp_zone.csv")
    assert names("real-time-prices") == ["day_ahead_is_not_real_time"]


@pytest.mark.parametrize(
    ("text", "files", "expected"),
    [
        (
            "18:00",
            ["energy_schedules.csv", "bilateral_schedules.csv", "owner_adjustments.csv"],
            "energy_schedules",
        ),
        ("18:00", ["binding_limits.csv"], "binding_limits"),
        ("capital load", ["energy_schedules.csv"], "energy_schedules_balance"),
        ("18:00", ["bilateral_schedules.csv"], "limits_give_the_rent_collected"),
        ("CAPITL", ["made-up-20241105palIntegrated.csv"], "zonal_load"),
    ],
)
def test_rows_left_out_of_the_congestion_sample(text, files, expected):
    shutil.copytree(SAMPLE, ".", dirs_exist_ok=True)
    without(text, *files)
    assert expected in names("congestion")


@pytest.mark.parametrize(
    ("table", "time"), [("day_ahead_constraints", "hour"), ("real_time_constraints", "time")]
)
def test_a_day_without_constraints_does_not_pass_for_uncongested(table, time):
    write(table, f"facility,contingency,{time},cost", *(f"L,Base,{day} 10:00,5" for day in june(10, 12)[::2]))
    (gap,) = findings("congestion")
    assert (gap["kind"], gap["rule"]) == ("gap", table)
    assert "2024-06-11" in str(gap)


def test_separate_months_of_posted_prices_raise_nothing(shared):
    months = [shared / f"nyiso/damlbmp_zone/2024{month}01damlbmp_zone_csv.zip" for month in ("03", "11")]
    assert findings("tcc", shared / "cases/tcc/input", *months) == []


@pytest.mark.slow
def test_no_posted_price_file_raises_a_finding(shared):
    folders = [shared / "nyiso" / name for name in ("damlbmp_zone", "rtlbmp_zone")]
    assert findings("real-time-prices", *folders) == []
