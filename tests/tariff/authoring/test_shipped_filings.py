"""A made-up filing on each shipped rulebook, from `init` to its impact on the sample data."""

from decimal import Decimal
from pathlib import Path

import pytest

import tariff
from tariff.storage.library import open_book, shipped

FILED = "2025-01-15"
HALF = ("else acr_b15a", "else 0.5 * acr_b15a")
# The rule, its effective day, the edit, the output, and the change in that output's total.
FILINGS = {
    # The month overfills the fund, so $1,000 more room there is $1,000 less for load.
    "ercot/crr": ("fund_cap", "2026-02-01", ("10_000_000", "10_001_000"), "surplus_payment", "-1000"),
    # $1 more for each of two parties, on October's bills.
    "ferc/interest": ("amount_due", "2024-10-01", "+ 1 USD", "amount_due", "2"),
    # $1 for each of three obligations.
    "isone/day-ahead-ancillary": ("product_credit", "2024-11-15", "+ 1 USD", "daily_total", "3"),
    # $5 for the one day.
    "isone/day-ahead-energy": ("daily_total", "2024-11-03", "- 5 USD", "daily_total", "-5"),
    # Only the June round is held after April: 95.25 x (640 - 600) = 3,810, halved.
    "nyiso/auction": ("acr", "2024-04-01", HALF, "acr", "-1905"),
    # $5 in each of two scheduled hours.
    "nyiso/congestion": ("net_congestion_rents", "2024-11-05", "- 5 USD", "net_congestion_rents", "-10"),
    # $100 for the one month.
    "nyiso/loop-flow": (
        "interface_monthly_total",
        "2008-06-01",
        "+ 100 USD",
        "interface_monthly_total",
        "100",
    ),
    # $25 from each of two owners.
    "nyiso/make-whole": ("owner_bill", "2024-11-01", "- 25 USD", "owner_bill", "-50"),
    # $10 from each of the three units that sold capacity in July; June is as it was.
    "nyiso/performance-incentive": ("incentive", "2015-07-01", "- 10 USD", "incentive", "-30"),
    # Four locations in a day of 25 hours.
    "nyiso/prices": ("congestion", "2024-11-03", "+ 1 USD/MWh", "congestion", "100"),
    # The term joins the `else`, for the two locations in the one hour that has only intervals.
    "nyiso/real-time-prices": ("real_time_losses", "2024-11-04", "+ 1 USD/MWh", "real_time_losses", "2"),
    # Half of 280 + 40 MW. The auction falls after the change, though the period's sales come before it.
    "nyiso/reservations": (
        "rcrr_allocation",
        "2004-03-15",
        ("  = ", "  dated auction_timeline.election_due\n  = 0.5 * "),
        "rcrr_allocation",
        "-160",
    ),
    # (50 + 12.5) MW x 24 h x $0.10.
    "nyiso/tcc": ("hourly_payment", "2024-11-04", "- tcc.mw * 1 h * 0.10 USD/MWh", "holder_payment", "-150"),
}
TIMES = {
    "nyiso/critical-days": ("two_day_cut_off", ("17 h", "16 h"), "two_day_deadline", "2024-11-02 16:00"),
    "nyiso/notices": ("notice_cut_off", ("12 h", "10 h"), "notice_deadline", "2024-11-03 10:00"),
}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def amended(name, rule, effective, edit):
    """`edit` is a term to add, or a replacement. Gives the ids to compare."""
    mine = tariff.init(name, "mine")
    original = {path: path.read_bytes() for path in mine.glob("*.tariff")}
    old = open_book(mine).manifest.versions[-1].id
    file = tariff.amend(mine, "new", rule, filed=FILED, effective=effective)
    text = file.read_text()
    file.write_text(f"{text}  {edit}\n" if isinstance(edit, str) else text.replace(*edit))
    assert original == {path: path.read_bytes() for path in original}
    return old, "new"


def require_examples_pass(folder):
    tested = tariff.test(folder, cases=0)
    assert tested.outcomes
    assert [each.name for each in tested.outcomes if not each.passed] == []


def change(diff, output):
    old, new = (sum(map(Decimal, map(str, run.outputs[output]["value"]))) for run in diff.runs)
    return new - old


def test_every_shipped_rulebook_has_a_filing_here():
    assert {*FILINGS, *TIMES, "nerc/calendar"} == set(shipped())


def test_a_dated_filing_adds_a_holiday_from_its_day():
    amended("nerc/calendar", "is_nerc_holiday_date", "2024-01-01", "or (m == 6 and n == 19)")
    require_examples_pass("mine")
    run = tariff.run("mine", from_day="2023-06-01", to_day="2024-06-30", extra_outputs=["nerc_holiday"])
    days = run.outputs["nerc_holiday"].query("value")["day"]
    assert [str(day) for day in days if day.month == 6] == ["2024-06-19"]


@pytest.mark.slow
@pytest.mark.parametrize("name", FILINGS)
def test_a_dated_filing_reaches_its_impact(name):
    rule, effective, edit, output, expected = FILINGS[name]
    versions = amended(name, rule, effective, edit)
    require_examples_pass("mine")
    diff = tariff.diff("mine", "mine", "mine/data", versions=versions, extra_outputs=[output])
    assert change(diff, output) == Decimal(expected)
    assert diff.runs[1].record["proposal"] == (name in ("nyiso/make-whole", "nyiso/performance-incentive"))


@pytest.mark.slow
@pytest.mark.parametrize("name", TIMES)
def test_a_dated_filing_moves_a_deadline_from_its_day(name):
    rule, edit, output, expected = TIMES[name]
    versions = amended(name, rule, "2024-11-04", edit)
    require_examples_pass("mine")
    data = ["mine/data"] if any(Path("mine/data").glob("*.csv")) else []
    days = {"from_day": "2024-11-03", "to_day": "2024-11-04"}
    diff = tariff.diff("mine", "mine", *data, versions=versions, extra_outputs=[output], **days)
    old, new = ([str(each)[:16] for each in run.outputs[output]["value"]] for run in diff.runs)
    assert new == [old[0], expected] != old


def test_rounds_need_a_day_only_once_a_filing_is_dated():
    amended("nyiso/auction", "acr", "2024-04-01", HALF)
    rounds = Path("mine/data/auction_rounds.csv")
    rounds.write_text("\n".join(line.rpartition(",")[0] for line in rounds.read_text().splitlines()))
    assert len(tariff.run("nyiso/auction", "mine/data").outputs["acr"]) == 3
    with pytest.raises(tariff.TariffError, match=r"(?s)has no `held_on`.*chooses the version"):
        tariff.run("mine", "mine/data")


@pytest.mark.slow
def test_a_filing_on_an_import_goes_into_a_copy_of_it():
    amended("nyiso/congestion", "congestion", "2024-11-05", "* 2")
    assert Path("mine/prices/new.tariff").is_file()
    for folder in ("mine", "mine/tcc", "mine/prices"):
        require_examples_pass(folder)
    old, new = (
        tariff.run(book, "mine/data").record["outputs"]["tcc_payments"]["total"]
        for book in ("nyiso/congestion", tariff.init("mine", "again"))
    )
    assert Decimal(new) == 2 * Decimal(old) != 0
