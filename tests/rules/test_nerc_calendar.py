"""nerc/calendar against the holiday rules of pandas and the business days of numpy."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.tseries.holiday import Holiday, USLaborDay, USMemorialDay, USThanksgivingDay, sunday_to_monday

import tariff

DATED = [Holiday("", month=m, day=d, observance=sunday_to_monday) for m, d in ((1, 1), (7, 4), (12, 25))]
HOLIDAYS = sorted(
    day.date()
    for rule in (*DATED, USMemorialDay, USLaborDay, USThanksgivingDay)
    for day in rule.dates("2010-01-01", "2037-12-31")
)


@pytest.fixture
def settle(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def settle(rules, *data, zone="time_zone: America/New_York", first="2024-11-01", last="2024-11-30"):
        Path("book").mkdir(exist_ok=True)
        Path("book/rulebook.yaml").write_text(
            f"title: Mine\n{zone}\nimports: [nerc/calendar]\noutputs: [x]\n"
            "versions: [{id: a, status: accepted, files: [rules.tariff]}]\n"
        )
        Path("book/rules.tariff").write_text(rules)
        return tariff.run("book", *data, from_day=first, to_day=last).outputs["x"]

    return settle


def test_every_holiday_of_28_years_outside_the_period(settle):
    rule = "rule x[d in 2010-01-01 to 2037-12-31 where is_nerc_holiday(d)]: number = 1"
    assert settle(rule)["d"].tolist() == HOLIDAYS


@pytest.mark.parametrize("zone", ["America/New_York", "America/Los_Angeles", "Asia/Tokyo"])
def test_on_peak_hours_follow_the_importers_clocks(settle, zone):
    rule = "rule x[t in intervals(30 min) where is_on_peak(t, 7.5 h, 23 h)]: number = 1"
    times = settle(rule, zone=f"time_zone: {zone}")["t"]
    assert len(times) == 20 * 31  # November 2024 has 21 weekdays, and Thanksgiving is one
    assert (str(times.dt.time.min()), str(times.dt.time.max())) == ("07:30:00", "22:30:00")


def test_saturdays(settle):
    rule = "rule x: number = count(h for h in hours where is_on_peak_with_saturdays(h, 6 h, 22 h))"
    assert settle(rule)["value"].tolist() == [(20 + 5) * 16]


@pytest.mark.parametrize("n", [-7, -1, 1, 10])
def test_adding_business_days(settle, n):
    Path("other_holidays.csv").write_text("holiday\n2022-12-23\n2023-01-16\n")
    rule = f"rule x[d in days]: day = add_business_days(d, {n})"
    found = settle(rule, "other_holidays.csv", first="2022-12-15", last="2023-01-10")
    closed, roll = [*HOLIDAYS, "2022-12-23", "2023-01-16"], "backward" if n > 0 else "forward"
    assert found["value"].tolist() == np.busday_offset(found["d"].tolist(), n, roll, holidays=closed).tolist()


def test_the_nth_business_day_and_the_count(settle):
    starts = pd.date_range("2023-01-01", "2024-01-01", freq="MS").date.tolist()
    year = {"first": "2023-01-01", "last": "2023-12-31"}
    fifth = settle("rule x[m in months]: day = nth_business_day(m, 5)", **year)["value"].tolist()
    assert fifth == np.busday_offset(starts[:-1], 4, "forward", holidays=HOLIDAYS).tolist()
    counts = settle("rule x[m in months]: number = business_days(first_day(m), last_day(m))", **year)
    assert counts["value"].tolist() == np.busday_count(starts[:-1], starts[1:], holidays=HOLIDAYS).tolist()


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("rule x[m in months]: day = nth_business_day(m, 21)", "nothing to take"),
        ("rule x[h in hours]: boolean = is_on_peak(h, 22 h, 6 h)", "none of these cases"),
    ],
)
def test_what_does_not_exist_is_an_error(settle, rule, message):
    with pytest.raises(tariff.TariffError, match=message):
        settle(rule)


def test_an_importer_must_state_its_own_time_zone(settle):
    with pytest.raises(tariff.TariffError, match="no time zone"):
        settle("rule x: number = 1", zone="")
