"""ferc/interest against the rates that FERC published."""

import csv
from decimal import Decimal

import pytest

import tariff


@pytest.fixture
def ferc(shared):
    return shared / "other-markets" / "ferc"


def by_month(run, name):
    return dict(run.outputs[name].itertuples(index=False))


@pytest.mark.parametrize(
    ("basis", "column"), [("days", "monthly_by_days"), ("twelfths", "monthly_by_twelfth")]
)
def test_the_rates_are_the_published_ones(ferc, basis, column):
    published = list(csv.DictReader((ferc / "ferc_published_rates.csv").read_text().splitlines()))
    days = {"from_day": "2025-02-01", "to_day": "2026-09-30"}
    run = tariff.run("ferc/interest", ferc / "MPRIME.csv", settings={"monthly_basis": basis}, **days)
    assert len(published) == 20
    assert by_month(run, "refund_rate") == {row["month"]: Decimal(row["annual_pct"]) for row in published}
    assert by_month(run, "monthly_rate") == {row["month"]: Decimal(row[column]) for row in published}
    assert not run.record["findings"]


def test_with_no_dates_every_rate_that_the_file_decides_is_given(ferc):
    run = tariff.run("ferc/interest", ferc / "MPRIME.csv")
    months = list(by_month(run, "refund_rate"))
    assert (months[0], months[-1], run.record["findings"]) == ("1959-07", "2026-09", [])


def test_a_month_beyond_the_file_is_a_finding(ferc):
    run = tariff.run("ferc/interest", ferc / "MPRIME.csv", from_day="2026-09-01", to_day="2026-10-31")
    assert list(by_month(run, "refund_rate")) == ["2026-09"]
    assert [each["rule"] for each in run.record["findings"]] == ["rate_is_known"]
