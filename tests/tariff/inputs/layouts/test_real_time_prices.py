import csv
from pathlib import Path

import pytest

BOOK = "nyiso/real-time-prices"
HEADINGS = (
    "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)"
)
FIRST_HOUR = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(5, 65, 5)]


def write(name, stamps, price=30, day="11/04/2024"):
    """A made-up file in the posted layout, in the working folder."""
    path = Path("data", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([HEADINGS, *(f"{day} {stamp},A,1,{price},0,0" for stamp in stamps)]))


def values(output):
    with Path("run", f"{output}.csv").open() as file:
        return {(row["location"], row["hour"]): row["value"] for row in csv.DictReader(file)}


def priced_hours():
    return [hour[11:16] for _, hour in values("real_time_lbmp")]


@pytest.fixture
def run(cli):
    return lambda *data: cli("run", BOOK, *(data or ["data"]), "--out", "run")


@pytest.mark.parametrize(
    ("day_ahead", "hourly", "intervals"),
    [
        ("20241104damlbmp_zone.csv", "20241104rtlbmp_zone.csv", "20241104realtime_zone.csv"),
        ("day_ahead_prices.csv", "real_time_prices.csv", "real_time_intervals.csv"),
        ("damlbmp/a.csv", "rtlbmp/a.csv", "realtime_gen/a.csv"),
        ("rtlbmp/damlbmp.csv", "realtime_zone/rtlbmp.csv", "damlbmp/realtime_zone.csv"),
        ("damlbmp_zone-20241104.csv", "rtlbmp_zone-20241104.csv", "realtime_zone-20241104.csv"),
        ("damlbmp.csv", "rtlbmp.csv", "prices.csv"),  # its five-minute stamps tell
        ("damlbmp.csv", "rtlbmp.csv", "RT.csv"),
        ("DA prices.csv", "RT LBMP.csv", "real-time intervals.csv"),
    ],
)
def test_the_three_kinds_are_told_apart(run, day_ahead, hourly, intervals):
    write(day_ahead, ["00:00", "01:00"], price=1)
    write(hourly, ["00:00"], price=20)
    write(intervals, FIRST_HOUR, price=300)
    said = run("data", "--json")
    assert [finding["rule"] for finding in said.json["findings"]] == ["hourly_prices_fit_intervals"]
    assert [float(value) for value in values("real_time_lbmp").values()] == [20]
    assert [float(value) for value in values("time_weighting_gap").values()] == [280]


@pytest.mark.parametrize(
    ("name", "stamps", "message"),
    [
        ("prices.csv", ["00:00"], "Name the file after its table"),
        ("RT.csv", ["00:00"], "Name the file after its table"),
        ("rtlbmp.csv", FIRST_HOUR, "holds real-time intervals"),
        ("damlbmp.csv", FIRST_HOUR, "holds real-time intervals"),
        ("realtime_zone.csv", ["00:00", "01:00"], "holds hourly prices"),
        ("realtime_zone.csv", ["00:15", "00:30"], "holds look-ahead prices"),
    ],
)
def test_a_file_in_doubt_is_refused(run, name, stamps, message):
    write(name, stamps)
    said = run()
    assert said.status == 2
    assert message in " ".join(said.err.split())


@pytest.mark.parametrize("name", ["hamlbmp_zone.csv", "rtc_lbmp.csv", "realtime_zone look-ahead.csv"])
def test_advisory_prices_are_not_used(run, name):
    write("rtlbmp.csv", ["00:00"])
    write(name, ["01:00"])
    said = run()
    assert priced_hours() == ["00:00"]
    assert name in said.out + said.err


@pytest.mark.parametrize(
    "stamps",
    [
        FIRST_HOUR[1:],
        FIRST_HOUR[:-1],
        FIRST_HOUR[:4] + FIRST_HOUR[5:],
        [*FIRST_HOUR, "01:15", "01:30"],  # saved at 00:55, so that 01:00 is a forecast too
    ],
)
def test_an_hour_covered_in_part_is_a_finding(run, stamps):
    write("realtime_zone.csv", stamps)
    said = run()
    assert (said.status, priced_hours()) == (1, [])
    assert "intervals_cover_the_hour" in said.out


def test_no_setting_lets_look_ahead_rows_in(run):
    write("realtime_zone.csv", [*FIRST_HOUR, "01:05", "01:10", "01:15", "01:30", "01:45", "02:00"])
    run("data", "--set", "longest_dispatch_interval=15")
    assert priced_hours() == ["00:00"]


@pytest.mark.parametrize(("month", "hours"), [("202403", 31 * 24 - 1), ("202411", 30 * 24 + 1)])
def test_time_weighting_gives_the_posted_hours(run, shared, month, hours):
    kinds = ("damlbmp", "rtlbmp", "realtime")
    assert run(*(shared / f"nyiso/{kind}_zone/{month}01{kind}_zone_csv.zip" for kind in kinds)).status == 0
    assert list(values("time_weighting_agrees").values()) == ["true"] * 15 * hours
    assert max(abs(float(gap)) for gap in values("time_weighting_gap").values()) <= 0.005


def test_off_grid_stamps_where_the_clock_steps_back(run, shared):
    assert run(shared / "nyiso/realtime_zone/20211107realtime_zone_excerpt.csv").status == 0
    prices = values("real_time_lbmp")
    first = 300 * (
        162.25 + 109.90 + 106.78 + 106.77 + 94.95 + 95.48 + 92.43 + 92.45 + 107.86 + 109.88 + 109.59
    )
    first += 168 * 405.17 + 132 * 173.93
    second = 492 * 173.93 + 108 * 57.38
    second += 300 * (57.38 + 61.80 + 60.11 + 61.80 + 54.46 + 54.46 + 89.20 + 61.80 + 63.49 + 60.11)
    assert float(prices["CAPITL", "2021-11-07T01:00:00-04:00"]) == pytest.approx(first / 3600)
    assert float(prices["CAPITL", "2021-11-07T01:00:00-05:00"]) == pytest.approx(second / 3600)


def test_a_file_saved_mid_day_prices_only_its_finished_hours(run, shared):
    assert run(shared / "nyiso/realtime_zone/20250305realtime_zone.csv").status == 1
    assert sorted(set(priced_hours())) == [f"{hour:02}:00" for hour in range(10)]


def test_every_hourly_file_loads(run, shared):
    assert run(shared / "nyiso/rtlbmp_zone").status == 0
    assert len(values("real_time_lbmp")) == 15 * 306 * 24  # March to December
