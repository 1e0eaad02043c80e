"""Runs the commands of the solvers' page on the sample, and keeps the books again without the rules."""

import csv
import re
import shlex
import shutil
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest

from tariff.cli import exit_status

ROOT = Path(__file__).resolve().parents[3]
PAGE = (ROOT / "docs/solvers.md").read_text()


def commands(page):
    return [shlex.split(line)[1:] for line in re.findall(r"^tariff .*", page, re.MULTILINE)]


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    folder = shutil.copytree(ROOT / "fixtures/network", tmp_path_factory.mktemp("sample") / "network")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert [exit_status(command) for command in commands(PAGE)[:4]] == [0] * 4
    return lambda name: list(csv.DictReader((folder / f"{name}.csv").read_text("utf-8-sig").splitlines()))


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def printed(label):
    cells = re.search(rf"^\| {re.escape(label)} \|(.*)\|$", PAGE, re.MULTILINE)[1]
    return [Decimal(cell.replace(",", "")) for cell in cells.split("|")]


@pytest.fixture(scope="module")
def books(sample):
    """Rents by hour, and TCC payments by hour and by holder."""
    price = {(r["location"], r["hour"]): Decimal(r["lbmp"]) for r in sample("market/day_ahead_prices")}
    rents, paid, holders = Counter(), Counter(), Counter()
    for row in sample("market/energy_schedules"):
        bought, hour = Decimal(row["withdrawal_mwh"]) - Decimal(row["injection_mwh"]), row["hour"]
        rents[hour] += cents(bought * (price[row["location"], hour] - price["West", hour]))
    for tcc in sample("sold/tccs"):
        for hour in rents:
            earned = cents(Decimal(tcc["mw"]) * (price[tcc["pow"], hour] - price[tcc["poi"], hour]))
            paid[hour] += earned
            holders[tcc["holder"]] += earned
    assert len(rents) == 30 * 24
    return rents, paid, holders


@pytest.mark.slow
def test_holders_are_paid_in_full(sample, books):
    assert {row["holder"]: Decimal(row["value"]) for row in sample("bill/holder_payment")} == books[2]


@pytest.mark.slow
def test_the_books_close_to_the_cent(sample, books):
    price = {(r["round"], r["node"]): Decimal(r["price"]) for r in sample("sold/auction_prices")}
    proceeds = Counter()
    for award in sample("sold/auction_awards"):
        held = award["round"]
        proceeds[held] += cents(
            Decimal(award["mw"]) * (price[held, award["pow"]] - price[held, award["poi"]])
        )
    june = proceeds["June"] + (proceeds["Summer 1"] + proceeds["Summer 2"]) / 6
    rents, paid = sum(books[0].values()), sum(books[1].values())
    owners = sum(Decimal(row["value"]) for row in sample("bill/owner_bill"))
    assert rents + cents(june) == paid + owners
    assert printed("In: congestion rents") == [rents]
    assert printed("In: June's part of the auctions' proceeds") == [cents(june)]
    assert printed("Out: to TCC holders") == [paid]
    assert printed("Out: to owners") == [owners]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "first", "last"),
    [
        ("Upland Grid", "10T06", "13T17"),
        ("Harbor Cable", "17T00", "18T23"),
        ("River Lines", "24T00", "30T23"),
    ],
)
def test_an_owner_answers_for_the_gap_that_prices_show_in_its_hours(sample, books, owner, first, last):
    rents, paid, _ = books
    gap = sum(rents[hour] - paid[hour] for hour in rents if first <= hour[8:13] <= last)
    billed = {row["owner"]: Decimal(row["value"]) for row in sample("bill/bill_day_ahead_make_whole")}
    assert abs(gap) > 100_000
    assert abs(billed[owner] - gap) < 1  # the cents of each rounded hour


@pytest.mark.slow
def test_the_page_prints_the_bill(sample):
    outputs = re.findall(r"^\| `(\w*bill\w*)` \|", PAGE, re.MULTILINE)
    assert len(outputs) == 6
    for output in outputs:
        assert printed(f"`{output}`") == [Decimal(row["value"]) for row in sample(f"bill/{output}")]


def test_the_commands_of_the_reference_run(cli):
    shutil.copytree(ROOT / "fixtures/network", ".", dirs_exist_ok=True)
    loads = Path("day-ahead/loads.csv")
    loads.write_text("".join(loads.read_text().splitlines(keepends=True)[:9]))
    shown = [command for command in commands(PAGE) if command[0] == "solve"]
    assert [cli(*command, "--json").json["solver"] for command in shown] == [command[1] for command in shown]
    assert len(shown) == 5
