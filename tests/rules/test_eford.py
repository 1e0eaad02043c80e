"""The EFORd metric on seeded made-up GADS data, against a calculation in fractions."""

import csv
import random
from fractions import Fraction

import pytest

BOOK = "nyiso/performance-incentive"
TOTALS = [
    "service_hours",
    "reserve_hours",
    "available_hours",
    "forced_hours",
    "derated_hours",
    "forced_outages",
    "attempted_starts",
    "actual_starts",
]
ICAP = {"Ash": 100, "Birch": 45, "Cedar": 310}
POOL = {"Ash": ["Ash"], "Birch": ["Birch", "Cedar"], "Cedar": ["Birch", "Cedar"]}
HISTORY = [f"{year}-{month:02}" for year in range(2012, 2016) for month in range(1, 13)]
DAYS = ["2015-10-06", "2015-10-07", "2015-11-17", "2015-11-18"]
SCHEDULED = [(unit, day) for unit in ICAP for day in DAYS if (unit, day) != ("Birch", "2015-10-07")]
FIRST_WINDOW_END = {"2015-10": "2014-07", "2015-11": "2015-01"}
LIKE_SEASON_STARTS = {
    "2015-10": ["2012-05", "2013-05", "2014-05"],
    "2015-11": ["2012-11", "2013-11", "2014-11"],
}


def made_up_totals(draw, hours):
    service, forced = (draw.randint(1, hours // 4) for _ in range(2))
    available, starts = hours - forced, draw.randint(1, 5)
    reserve = available - service - draw.randint(0, 2)
    derated, outages = draw.randint(0, available), draw.randint(1, 3)
    return [service, reserve, available, forced, derated, outages, starts + draw.randint(0, 2), starts]


def eford(rows, unit, times):
    """The textbook form, with mean durations where the rules use rates."""
    chosen = [(ICAP[u], row) for (u, time), row in rows.items() if u in POOL[unit] and time in times]
    sh, rsh, ah, foh, efdh, outages, attempts, starts = (
        Fraction(sum(mw * row[column] for mw, row in chosen)) for column in range(8)
    )
    r, t, d = foh / outages, rsh / attempts, sh / starts
    f = (1 / r + 1 / t) / (1 / r + 1 / t + 1 / d)
    return (f * foh + sh / ah * efdh) / (sh + f * foh)


def write(path, header, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


def read(path):
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return {(row["unit"], row["month"]): Fraction(row.get("exact") or row["value"]) for row in rows}


@pytest.fixture
def data(tmp_path):
    draw, folder = random.Random(762), tmp_path / "data"
    folder.mkdir()
    monthly = {(unit, month): made_up_totals(draw, 672) for unit in ICAP for month in HISTORY}
    daily = {(unit, day): made_up_totals(draw, 24) for unit in ICAP for day in DAYS}
    write(folder / "gads.csv", ["unit", "month", *TOTALS], [[*key, *row] for key, row in monthly.items()])
    write(folder / "daily_gads.csv", ["unit", "day", *TOTALS], [[*key, *row] for key, row in daily.items()])
    write(folder / "units.csv", ["unit", "zone", "icap_mw"], [[unit, "NYC", mw] for unit, mw in ICAP.items()])
    write(folder / "pooled_units.csv", ["unit", "ptid"], [["Birch", "1"], ["Cedar", "1"]])
    write(folder / "critical_days.csv", ["day", "noticed_at"], [[day, "2015-10-01 17:00"] for day in DAYS])
    prices = [["NYC", month, 6] for month in FIRST_WINDOW_END]
    write(folder / "capacity_prices.csv", ["zone", "month", "usd_per_kw_month"], prices)
    hours = [
        [unit, f"{day} {hour:02}:00", 10 * ((unit, day) in SCHEDULED), 10]
        for unit, day in daily
        for hour in range(24)
    ]
    write(folder / "unit_hours.csv", ["unit", "hour", "dam_mw", "uol_mw"], hours)
    return folder, monthly, {key: daily[key] for key in SCHEDULED}


def drop(path, start):
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not line.startswith(start)))


def test_rates_and_performance_match_fractions_across_a_change_of_season(data, cli, tmp_path):
    folder, monthly, daily = data
    said = cli("run", BOOK, folder, "--out", "run", "--set", "metric=eford")
    assert said.status == 0, said.err
    expected = {"derating": {}, "baseline_eford": {}, "critical_eford": {}, "eford_performance": {}}
    for unit, mw in ICAP.items():
        for month, first_end in FIRST_WINDOW_END.items():
            ends = [HISTORY.index(first_end) + later for later in range(6)]
            windows = [eford(monthly, unit, HISTORY[end - 11 : end + 1]) for end in ends]
            like = [m for start in LIKE_SEASON_STARTS[month] for m in HISTORY[HISTORY.index(start) :][:6]]
            baseline = eford(monthly, unit, like)
            critical = eford(daily, unit, [day for day in DAYS if day.startswith(month)])
            values = sum(windows) / 6, baseline, critical, (baseline - critical) * mw
            for rows, value in zip(expected.values(), values, strict=True):
                rows[unit, month] = value
    assert {name: read(tmp_path / "run" / f"{name}.csv") for name in expected} == expected


@pytest.mark.parametrize(
    ("table", "unit", "time"),
    [("gads", "Ash", "2012-05"), ("gads", "Cedar", "2015-06"), ("daily_gads", "Birch", "2015-11-18")],
)
def test_a_missing_row_is_an_error_that_names_it(data, cli, tmp_path, table, unit, time):
    drop(data[0] / f"{table}.csv", f"{unit},{time},")
    said = cli("run", BOOK, data[0], "--out", "run", "--set", "metric=eford")
    assert said.status == 2
    assert all(word in said.err for word in (table, unit, time))
    assert not (tmp_path / "run").exists()


def test_the_comparison_is_skipped_without_eford_inputs(shared, cli, tmp_path):
    assert cli("run", BOOK, shared / "cases/performance-incentive/input", "--out", "run").status == 0
    assert (tmp_path / "run/incentive.csv").exists()
    assert not (tmp_path / "run/metric_gap.csv").exists()
