"""ercot/crr on ERCOT's own workbook, against a calculation that shares no code with the engine."""

import csv
import shutil
from collections import Counter, defaultdict
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import openpyxl
import pytest

import tariff
from tariff.storage.library import open_book, sample_data

BOOK = "ercot/crr"
HOLIDAYS = {date(2024, *day) for day in ((1, 1), (5, 27), (7, 4), (9, 2), (11, 28), (12, 25))}
# A made-up portfolio. The last is held only in the days about the autumn clock change.
PORTFOLIO = [
    ("A", "Alder", "obligation", "HB_WEST", "HB_NORTH", "5x16", "25", "2024-01-01", "2024-12-31"),
    ("B", "Alder", "option", "HB_PAN", "LZ_HOUSTON", "2x16", "10.3", "2024-01-01", "2024-12-31"),
    ("C", "Birch", "obligation", "LZ_WEST", "HB_SOUTH", "7x8", "7.7", "2024-01-01", "2024-12-31"),
    ("D", "Birch", "option", "HB_HOUSTON", "LZ_CPS", "7x24", "0.1", "2024-01-01", "2024-12-31"),
    ("E", "Cedar", "obligation", "HB_HUBAVG", "LZ_AEN", "7x8", "3", "2024-11-02", "2024-11-04"),
]


@pytest.fixture(scope="module")
def workbook(shared):
    return next((shared / "other-markets" / "ercot").glob("*DAMLZHBSPP_2024.xlsx"))


@pytest.fixture(scope="module")
def posted(workbook):
    """Each hour's prices, under the workbook's own labels: no time zone is involved."""
    hours = defaultdict(dict)
    book = openpyxl.load_workbook(workbook, read_only=True)
    for sheet in book:
        for day, ending, repeated, point, price in sheet.iter_rows(min_row=2, values_only=True):
            month, number, year = map(int, day.split("/"))
            hours[date(year, month, number), int(ending[:2]), repeated][point] = Decimal(str(price))
    book.close()
    return hours


@pytest.fixture(scope="module")
def year(workbook, tmp_path_factory):
    crrs = tmp_path_factory.mktemp("portfolio") / "crrs.csv"
    crrs.write_text("crr,owner,kind,source,sink,block,mw,start,end\n" + "\n".join(map(",".join, PORTFOLIO)))
    return tariff.run(BOOK, workbook, crrs)


def block_of(day, ending):
    if not 7 <= ending <= 22:
        return "7x8"
    return "2x16" if day.weekday() >= 5 or day in HOLIDAYS else "5x16"


def amounts(frame, party):
    return {(row[party], str(row["month"])): row["value"] for row in frame.to_dict("records") if row["value"]}


@pytest.mark.slow
def test_a_portfolio_on_the_posted_year_equals_an_independent_calculation(year, posted):
    lengths = Counter(day for day, _, _ in posted)
    assert (len(posted), lengths[date(2024, 3, 10)], lengths[date(2024, 11, 3)]) == (8784, 23, 25)
    by_crr, by_owner = defaultdict(Decimal), defaultdict(Decimal)
    for (day, ending, _), prices in posted.items():
        for crr, owner, kind, source, sink, block, mw, start, end in PORTFOLIO:
            if start <= str(day) <= end and block in ("7x24", block_of(day, ending)):
                spread = prices[sink] - prices[source]
                earned = Decimal(mw) * (max(spread, 0) if kind == "option" else spread)
                by_crr[crr, f"{day:%Y-%m}"] += earned
                by_owner[owner, f"{day:%Y-%m}"] += earned
    assert len(by_crr) == 49
    assert amounts(year.outputs["crr_payment"], "crr") == by_crr
    cents = {key: total.quantize(Decimal("0.01"), ROUND_HALF_UP) for key, total in by_owner.items()}
    assert amounts(year.outputs["owner_payment"], "owner") == cents


@pytest.mark.slow
def test_the_posted_odd_hours_are_listed_and_fail_no_unrelated_crr(year, posted):
    hubs = ("HB_NORTH", "HB_SOUTH", "HB_HOUSTON", "HB_WEST")
    gaps = {
        f"{day} {ending - 1:02}": prices["HB_HUBAVG"] - sum(prices[hub] for hub in hubs) / 4
        for (day, ending, _), prices in posted.items()
    }
    odd = {hour: gap for hour, gap in gaps.items() if abs(gap) > Decimal("0.01")}
    assert len(odd) == 7
    listed = year.outputs["odd_hub_average"]
    assert {str(hour)[:13]: gap for hour, gap in zip(listed["hour"], listed["value"], strict=True)} == odd
    assert not year.record["findings"]


@pytest.fixture
def sample(tmp_path):
    return shutil.copytree(sample_data(open_book(BOOK)), tmp_path / "data")


def test_a_resource_node_is_not_settled_silently_without_constraints(sample):
    run = tariff.run(
        BOOK, *(sample / f"{name}.csv" for name in ("prices", "crrs", "resources", "fuel_prices"))
    )
    assert "deration_is_known" in str(run.record["findings"])


def test_the_account_is_not_settled_silently_for_part_of_a_month(sample):
    run = tariff.run(BOOK, sample, from_day="2026-02-01", to_day="2026-02-02")
    assert "account_month_is_whole" in str(run.record["findings"])


@pytest.mark.slow
def test_prove_finds_a_month_that_the_printed_fund_formula_leaves_out():
    proofs = tariff.prove(BOOK)
    assert [verdict.status for verdict in proofs.invariants] == ["proved"] * 8
    (gap,) = [note for note in proofs.notes if note.status == "refuted"]
    assert gap.rule == "closing_fund_as_printed"
    (row,) = csv.DictReader(gap.inputs["market_months"].splitlines())
    income = Fraction(row["stated_credits"]) + Fraction(row["option_award_charges"])
    excess = income - Fraction(row["stated_shortfalls"])
    assert excess == 0 or (excess > 0 and Fraction(row["fund"]) >= 10_000_000)
