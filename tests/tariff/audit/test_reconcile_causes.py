from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import tariff
from benchmarks.causes import planting
from benchmarks.causes.scoring import score
from tariff.audit.reconciliation.causes import stated
from tariff.audit.reconciliation.figures import Figure
from tariff.audit.reconciliation.pairs import Side, pair
from tariff_engine.tables.exact import Exact
from tariff_engine.values.types import parse_type

HOURS = pd.date_range("2024-11-05", periods=48, freq="h", tz="America/New_York")
MW = {"A": 7, "B": 20, "C": 45, "D": 110, "E": 3}
PRICES = [Decimal(2000 + 37 * n * n % 1501) / 100 for n in range(48)]
RIGHT = {party: mw * sum(PRICES) for party, mw in MW.items()}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Made up: parties are paid their MW times an hourly price. E alone is at South."""
    folder = tmp_path_factory.mktemp("causes")
    (folder / "rulebook.yaml").write_text("""
title: Made up
time_zone: America/New_York
inputs:
  deals: {key: [party], columns: {party: text, place: text, mw: MW}}
  prices: {key: [place, hour], columns: {place: text, hour: hour, price: USD/MWh}}
outputs: [pay]
versions: [{id: first, status: accepted, files: [rules.tariff]}]
""")
    (folder / "rules.tariff").write_text("""
rule hourly[party in deals, hour in hours]: USD
  assume "Made up."
  = party.mw * 1 h * prices[party.place, hour].price

rule pay[party in deals]: USD
  assume "Made up."
  = sum(hourly[party, hour] for hour in hours)
""")
    deals = pd.DataFrame({"party": list(MW), "place": ["North"] * 4 + ["South"], "mw": list(MW.values())})
    rows = [(place, *each) for place in ("North", "South") for each in zip(HOURS, PRICES, strict=True)]
    prices = pd.DataFrame(rows, columns=["place", "hour", "price"])
    return tariff.run(folder, {"deals": deals, "prices": prices})


def reconciled(run, amounts, **options):
    bill = pd.DataFrame((RIGHT | amounts).items(), columns=["party", "value"])
    return tariff.reconcile(run, "pay", bill, **options)


def notes(found):
    return {note.removeprefix("possible cause: ") for note in found.lines["note"][: found.findings]}


@pytest.mark.parametrize(
    ("amounts", "note"),
    [
        ({"B": 25 * sum(PRICES)}, "`deals.mw` for B is taken as 25 MW, not 20 MW"),
        ({"C": 45 * sum(PRICES[:24])}, "the day 2024-11-06 is left out"),
        ({"A": RIGHT["D"], "D": RIGHT["A"]}, "party=A and party=D are swapped"),
        ({p: RIGHT[p] - 5 for p in "ACE"}, "one flat amount, 5.00 USD, is taken off"),
        (
            {p: RIGHT[p] + MW[p] * Decimal("0.77") for p in "ABCD"},
            "`prices.price` for North is taken as 0.77",
        ),
        ({p: RIGHT[p] + MW[p] * Decimal("0.77") for p in "AB"}, None),  # C and D would differ too
        ({"D": RIGHT["D"] - 110 * PRICES[7]}, None),  # some hour fits one such amount in thirty
        ({"D": RIGHT["D"] - 5}, None),
    ],
)
def test_a_cause_is_named_as_a_possibility_or_not_at_all(run, amounts, note):
    found = reconciled(run, amounts)
    causes = [cause for finding in found.record["findings"] for cause in finding["causes"]]
    assert len(causes) == (len(amounts) if note else 0)
    for cause in causes:
        assert cause["text"].startswith(f"possible cause: {note}")
        assert (cause["is_fact"], cause["lines"], cause["chance"] <= 0.02) == (False, len(amounts), True)


def test_a_wide_tolerance_does_not_make_a_near_miss_a_cause(run):
    near = {"C": 45 * sum(PRICES[:24]) + 800}
    assert notes(reconciled(run, near, tolerance="1000")) == {""}


def test_hourly_lines_that_are_shifted_mispriced_or_lack_a_day(run):
    def found(prices, hours=HOURS):
        rows = [(p, h, MW[p] * price) for p in "ABCD" for h, price in zip(hours, prices, strict=False)]
        rows += [("E", h, 3 * price) for h, price in zip(hours, PRICES, strict=False)]
        return notes(tariff.reconcile(run, "hourly", pd.DataFrame(rows, columns=["party", "hour", "value"])))

    assert found([*PRICES[1:], PRICES[-1]]) == {"it is the amount of the hour after"}
    assert found(PRICES, HOURS[:24]) == {"the day 2024-11-06 is left out"}
    assert found([Decimal("91.23"), *PRICES[1:]]) == {
        "`prices.price` for North, 2024-11-05 00:00 EST is taken as 91.23 USD/MWh, not 20 USD/MWh"
    }


def test_only_a_figure_that_differs_by_more_than_its_printing_is_a_fact():
    def exact(*texts):
        return Exact.of(list(map(Fraction, texts)))

    keys = [np.arange(3)]
    pairs = pair(Side(keys, exact(5, 5, 5)), keys[0] + 2, Side(keys, exact(4, 4, 4)), Fraction(0), True)
    billed, computed = exact("31.25", "30.13", "9"), exact("30.25", "30.126", "0")
    figure = Figure("price", "LMP", "lmp", parse_type("USD/MWh"), billed, computed, keys[0] < 2)
    assert [(row, cause.text, cause.is_fact) for row, cause in stated(pairs, [figure])] == [
        (0, "the price differs: `LMP` is 31.25 USD/MWh, and the run has 30.25 USD/MWh", True)
    ]


def test_five_dollars_short_is_blamed_on_no_hour(shared):
    bills, prices = shared / "faults/bills", shared / "nyiso/damlbmp_zone/20241101damlbmp_zone_csv.zip"
    run = tariff.run("nyiso/tcc", bills / "tccs.csv", prices)
    for tolerance in ("0", "1"):
        found = tariff.reconcile(run, "tcc_payment", bills / "flat-fee.csv", tolerance=tolerance)
        said = [(f["key"]["tcc"], f["difference"], f["causes"]) for f in found.record["findings"]]
        assert said == [("T4", "-5.00", [])]


@pytest.mark.slow
def test_planted_errors_get_their_causes_and_others_get_none(shared):
    listed = [planting.wrong_price, planting.shifted_hour, planting.transposed_digits, planting.missing_hour]
    counts = score(shared / "nyiso/damlbmp_zone", [1], [*listed, planting.own_prices])
    named = sum((count for (planter, _), count in counts.items() if planter in listed), Counter())
    assert named["right"] >= 0.9 * named["wrong"] > 100
    assert sum(count["false"] for count in counts.values()) < 0.02 * named["right"]
