"""Faults that break no formula: a flipped column, a lost constraint, owner or day. All data is made up."""

import pandas as pd
import pytest

import tariff
from tariff.storage.library import open_book, sample_data

SPELL = {"start": "2024-06-03 00:00", "end": "2024-06-04 23:59"}
AUCTIONS = [name for y in range(2000, 2004) for name in (f"Summer {y}", f"Winter {y}-{y + 1}")]


def outcome(book, tables, **options):
    """The conditions that broke, and the run."""
    run = tariff.run(f"nyiso/{book}", {name: pd.DataFrame(rows) for name, rows in tables.items()}, **options)
    return {name for name, count in run.record["broken"].items() if count}, run


def day_ahead(days=(3, 4), binding=("North", "City", "East"), tcc=150, second="North", outages="ABC"):
    flows = {"shadow_price": -10, "tcc_flow": tcc, "grandfathered_flow": 0, "scheduled_flow": 100}
    return {
        "constraint_hours": [
            {"constraint": name, "hour": f"2024-06-{day:02} 12:00", **flows}
            for day in days
            for name in binding
        ],
        "outages": [{"outage": name, "owner": "X", **SPELL} for name in "ABC"],
        "outage_impacts": [
            {"outage": name, "constraint": constraint, "overload_mw": mw}
            for name in outages
            for constraint, mw in ((second if name == "B" else "North", 40), ("City", 10))
        ],
    }


@pytest.mark.parametrize(
    ("fault", "checks"),
    [
        ({}, set()),
        ({"tcc": -150}, {"tcc_flows_follow_schedules"}),
        ({"second": "Upstate"}, {"outage_constraint_is_shared"}),
        ({"binding": ("City", "East")}, {"main_constraint_binds"}),
        ({"days": [4]}, {"outages_fit_the_period"}),
        ({"days": [3]}, {"outages_fit_the_period"}),
        ({"days": range(1, 30)}, {"constraint_month_is_not_cut_short"}),
        ({"days": range(1, 31)}, set()),
    ],
)
def test_a_fault_in_day_ahead_data(fault, checks):
    broken, run = outcome("make-whole", day_ahead(**fault))
    assert broken == checks
    assert not any("`East`" in warning for warning in run.record["warnings"])


def test_a_period_chosen_within_the_data_is_no_fault():
    assert outcome("make-whole", day_ahead(), from_day="2024-06-04")[0] == set()


def test_an_outage_without_impacts_is_listed():
    broken, run = outcome("make-whole", day_ahead(outages="BC"))
    assert (broken, list(run.outputs["outages_without_impacts"].outage)) == (set(), ["A"])
    assert any("outages_without_impacts.csv" in warning for warning in run.record["warnings"])


def test_outages_and_returns_may_have_different_owners():
    returns = {
        "returns_to_service": [{"facility": "R", "owner": "Y", **SPELL}],
        "return_impacts": [{"facility": "R", "constraint": "City"}],
    }
    _, run = outcome("make-whole", day_ahead() | returns)
    assert not any("spelling" in warning for warning in run.record["warnings"])


@pytest.mark.parametrize(
    ("edit", "checks", "negative"),
    [({}, set(), 0), ({"owner": "Elm"}, {"revenue_owner_is_known"}, 0), ({"revenue": -5}, set(), 1)],
)
def test_a_fault_in_one_revenue(edit, checks, negative):
    pair = {"zone_pair": "West-Genesee"}
    rows = [{"owner": owner, **pair, "auction": a, "revenue": 5} for owner in "AB" for a in AUCTIONS]
    rows[0] |= edit
    tables = {"interface_revenue": rows, "rcrr_totals": [{**pair, "mw": 10}]}
    broken, run = outcome("reservations", tables, from_day="2004-05-01", to_day="2004-10-31")
    assert (broken, len(run.outputs["negative_revenues"])) == (checks, negative)
    assert set(run.outputs["owners_taken_on_trust"].owner) == {row["owner"] for row in rows}


@pytest.mark.parametrize(("first", "last", "lost"), [(1, 30, 0), (2, 30, 1), (1, 29, 1), (1, 20, 0)])
def test_a_lost_first_or_last_forecast_file(first, last, lost):
    rows = [
        {
            "posted_on": f"{day - pd.Timedelta(days=1):%Y-%m-%d}",
            "hour": f"{hour:%Y-%m-%d %H:%M}",
            "load": 20_000,
        }
        for day in pd.date_range(f"2024-06-{first}", f"2024-06-{last}")
        for hour in pd.date_range(day, periods=72, freq="h")
    ]
    broken, _ = outcome("critical-days", {"posted_forecast": rows})
    assert broken == ({"forecast_month_is_not_cut_short"} if lost else set())


def test_critical_days_that_no_run_confirms_are_said_to_be_taken_on_trust():
    name = "nyiso/performance-incentive"
    files = [path for path in sample_data(open_book(name)).iterdir() if path.stem != "two_day_notice"]
    assert any("taken on trust" in warning for warning in tariff.run(name, *files).record["warnings"])


def test_an_error_names_the_gap_behind_it():
    price = {"location": "A", "lbmp": 1, "losses": 0, "posted_congestion": 0}
    prices = [{"hour": f"2024-06-{d} {h:02}:00", **price} for d in (10, 12) for h in range(24)]
    tcc = {
        "tcc": "T",
        "holder": "H",
        "poi": "A",
        "pow": "A",
        "mw": 1,
        "start": "2024-06-01",
        "end": "2024-06-30",
    }
    with pytest.raises(tariff.TariffError, match=r"may be the cause: day_ahead_prices:.*2024-06-11"):
        outcome("tcc", {"day_ahead_prices": prices, "tccs": [tcc]})
