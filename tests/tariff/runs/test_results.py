import csv
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import tariff

pytestmark = pytest.mark.usefixtures("shares")


def test_values_are_written_in_the_rules_unit_with_endless_decimals_as_fractions():
    run = tariff.run("shares", "loads.csv", out="out", extra_outputs=["size", "is_large", "cost"])
    assert Path("out/charge.csv").read_bytes() == (
        b"p,value,exact\nA,-33.333333333333,-100/3\nB,-66.666666666667,-200/3\n"
    )
    assert Path("out/size.csv").read_text() == "p,value\nA,1000\nB,2000\n"
    assert Path("out/is_large.csv").read_text() == "p,value\nA,false\nB,true\n"
    assert Path("out/cost.csv").read_text() == "value\n100.00\n"
    assert run.outputs["charge"]["value"].tolist() == [Fraction(-100, 3), Fraction(-200, 3)]
    assert [type(value) for value in run.outputs["size"]["value"]] == [Decimal, Decimal]
    assert run.outputs["is_large"]["value"].tolist() == [False, True]
    assert run.record["outputs"]["size"]["total"] is None


def test_a_result_with_fractions_is_the_exact_input_of_another_run():
    tariff.run("shares", "loads.csv", out="out")
    Path("fees.csv").write_text(Path("out/charge.csv").read_text().replace("p,", "party,", 1))
    manifest, rules = Path("shares/rulebook.yaml"), Path("shares/shares.tariff")
    manifest.write_text(manifest.read_text().replace("amount", "value"))
    rules.write_text(rules.read_text().replace("amount", "value"))
    assert tariff.run("shares", "fees.csv").outputs["fee"]["value"][0] == Fraction(-100, 3)


@pytest.mark.parametrize(("digits", "places"), [(3, 0), (6, 5), (17, 1), (12, 18), (30, 25)])
def test_every_digit_is_written_and_no_more(digits, places):
    pick = random.Random(digits)
    amounts = [f"{pick.randint(-(10**digits), 10**digits)}e-{pick.randint(0, places)}" for _ in range(200)]
    amounts += ["0", f"-1e-{places}"]
    fees = pd.DataFrame({"party": [f"P{at:03}" for at in range(len(amounts))], "amount": amounts})
    tariff.run("shares", {"fees": fees}, out="out")
    rows = list(csv.DictReader(Path("out/fee.csv").read_text().splitlines()))
    for amount, row in zip(amounts, rows, strict=True):
        whole, _, part = f"{Decimal(amount):f}".partition(".")
        assert row["value"] == f"{whole}.{part.rstrip('0').ljust(2, '0')}"


def test_text_is_no_formula_in_the_file_and_comes_back_unchanged():
    names = ["=1+1", "+x", "-x", "@x", "'quoted", 'a "b", c', "NA", "007", "Énergie"]
    fees = pd.DataFrame({"party": names, "amount": "1"})
    run = tariff.run("shares", {"fees": fees}, out="out")
    written = {row["p"] for row in csv.DictReader(Path("out/fee.csv").read_text("utf-8").splitlines())}
    assert written == {"'=1+1", "'+x", "'-x", "'@x", "''quoted", *names[5:]}
    assert set(run.outputs["fee"]["p"]) == set(names)


def test_an_empty_result_keeps_its_columns():
    Path("fees.csv").write_text("party,amount\n")
    run = tariff.run("shares", "fees.csv", out="out")
    assert Path("out/fee.csv").read_text() == "p,value\n"
    assert run.outputs["fee"].shape == (0, 2)


def test_the_repeated_hour_is_two_instants():
    tariff.init("nyiso/prices", "prices")
    run = tariff.run("prices", "prices/data", out="out", extra_outputs=["congestion"])
    lines = Path("out/congestion.csv").read_text().splitlines()
    assert [line.split(",")[1] for line in lines[2:4]] == [
        "2024-11-03T01:00:00-04:00",
        "2024-11-03T01:00:00-05:00",
    ]
    row = run.outputs["congestion"].iloc[2]
    assert row["hour"] == pd.Timestamp("2024-11-03 06:00", tz="UTC")
    explained = tariff.explain(run, "congestion", {"location": row["location"], "hour": row["hour"]})
    assert "01:00 EST" in explained.text


def test_a_float_setting_is_refused():
    with pytest.raises(tariff.TariffError, match="not exact"):
        tariff.run("shares", "loads.csv", settings={"cost": 0.1})


def test_a_denominator_that_is_no_power_of_ten_keeps_its_digits(shares):
    Path("shares/shares.tariff").write_text(
        "parameter cost: USD = 1 USD\n"
        "rule charge[p in loads]: USD = p.mw * 1 USD/MW / 20\n"
        "rule fee[p in loads]: USD = p.mw * 1 USD/MW / 8\n"
    )
    run = tariff.run("shares", "loads.csv")
    assert run.read("charge.csv") == b"p,value\nA,0.05\nB,0.10\n"
    assert run.read("fee.csv") == b"p,value\nA,0.125\nB,0.25\n"
