import csv
import os
import shlex
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import tariff
from tariff.authoring.examples.invariants import editions, invariant_outcomes
from tariff.pytest_checks import checks
from tariff.storage.library import open_book

MANIFEST = """\
title: Made-up meters
time_zone: America/New_York
inputs:
  plants:
    key: plant
    columns:
      plant: text
      zone: text
      floor: {type: MW, min: 5, max: size}
      size: {type: MW, min: 5, max: 50}
      cap: {type: MW, optional: true}
  meters: {key: [plant, hour], columns: {plant: plants, hour: hour, mw: {type: MW, min: 0}}}
  prices: {key: [zone, month], dated_by: none, columns: {zone: text, month: month, price: USD/MWh}}
outputs: [total]
versions:
  - {id: first, status: accepted, files: [rules.tariff]}
"""
TOTAL = "rule total: MW = sum(p.size for p in plants)\n"
EXAMPLE = """\
examples:
  - name: exact
    inputs:
      plants: |
        plant, zone, floor,  size
        A,     Z,    12.345, 20
    expect:
      total: |
        value
        20
"""


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(rules, example=None, proposal=None):
        Path("book/examples").mkdir(parents=True)
        more = "  - {id: idea, status: proposed, files: [idea.tariff]}\n" if proposal else ""
        Path("book/rulebook.yaml").write_text(MANIFEST + more)
        Path("book/rules.tariff").write_text(TOTAL + rules)
        if example:
            Path("book/examples/a.yaml").write_text(example)
        if proposal:
            Path("book/idea.tariff").write_text(proposal)
        return "book"

    return write


@pytest.mark.parametrize(
    "rules",
    [
        "invariant i[p in plants]: 5 MW <= p.floor and p.floor <= p.size and p.size <= 50 MW",
        "invariant i[(p, h) in meters]: p in plants and meters[p, h] >= 0",
        "precondition c[p in plants]: p.size > 2 * p.floor\ninvariant i[p in plants]: p.size > 10 MW",
        "precondition c[p in plants]: exists(p.cap)\ninvariant i[p in plants]: abs(p.cap) >= 0",
        'invariant i[p in plants]: abs(prices[p.zone, "1999-01"]) + abs(prices["HQ", "1998-01"]) >= 0',
    ],
)
def test_generated_data_is_valid(book, rules):
    (outcome,) = tariff.test(book(rules), cases=8).outcomes
    assert outcome.passed
    assert outcome.generated.reached >= 2


@pytest.mark.parametrize(
    "claim",
    [
        "[p in plants]: exists(p.cap)",
        '[p in plants]: p.zone != "Far North"',
        "[d in days]: duration(d) == 24 h",
        ": month_of(period_start) == month_of(period_end)",
        "[p in plants, q in plants]: p == q or p.zone != q.zone",
    ],
)
def test_awkward_data_is_generated(book, claim):
    (outcome,) = tariff.test(book(f"invariant i{claim}")).outcomes
    assert outcome.generated.counterexample is not None


def test_a_breach_is_shrunk_and_its_commands_show_it(book, cli):
    said = cli("test", book("invariant i[(p, h) in meters]: meters[p, h] <= p.size"), "--json")
    (test,) = said.json["tests"]
    saved, (failure,) = test["generated"]["saved"], test["failures"]
    (plant,), (meter,) = (
        csv.DictReader(Path(saved["folder"], f"{n}.csv").read_text().splitlines())
        for n in ("plants", "meters")
    )
    assert said.status == 1
    assert Fraction(failure["gap"].removesuffix(" MW")) == Fraction(meter["mw"]) - Fraction(plant["size"]) > 0
    run, explain = (cli(*shlex.split(command, posix=os.name != "nt")[1:]) for command in saved["commands"])
    assert (run.status, explain.status) == (1, 0)
    assert "not used" not in run.err
    assert "meters.csv:2" in explain.out


def test_an_edited_counterexample_is_never_replaced(book, cli):
    name = book("invariant i[p in plants]: p.size < 0")
    assert [cli("test", name).status for _ in range(2)] == [1, 1]
    mine = Path("counterexamples/made-up-i/plants.csv")
    mine.write_text("my work")
    assert (cli("test", name).status, mine.read_text()) == (2, "my work")


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("invariant i[p in plants where p.size > 50 MW]: p.size > 0", "8 gave it no rows"),
        (
            "set none[p in plants where p.size < 0]\ninvariant i: all(p.size > 0 for p in none)",
            "8 gave it no rows",
        ),
        ("invariant i[p in plants]: p.size / (p.size - p.size) > 0", "8 rejected: this divisor is zero"),
        ("precondition c: total < 0\ninvariant i: total >= 0", "8 rejected: the precondition `c`"),
    ],
)
def test_an_invariant_that_no_case_reaches_fails(book, rules, said):
    (outcome,) = tariff.test(book(rules), cases=2).outcomes
    assert said in outcome.failures[0].actual


def test_examples_are_varied_where_drawn_data_cannot_serve(book):
    rules = (
        "set odd[p in plants where p.floor * 2 == p.floor + 12 MW + 345 kW]\ninvariant i[p in odd]: total > 0"
    )
    generated = tariff.test(book(rules, EXAMPLE)).outcomes[-1].generated
    assert generated.reached == generated.varied > 0


def test_a_proposal_is_tested_too(book):
    name = book("invariant i: total >= 0", proposal="replace rule total: MW = -1 MW")
    assert [failure.subject for failure in tariff.test(name, cases=4).outcomes[0].failures] == [
        "i, in version idea"
    ]


def test_branches_that_nothing_took_are_listed(book):
    rules = "rule r[p in plants]: MW = when p.size > 50 MW then 1 MW\n"
    rules += "  when p.size == 20 MW then 2 MW otherwise 3 MW\n"
    name = book(rules + "invariant i[p in plants]: r[p] > 0", EXAMPLE)
    assert [each.value for each in tariff.test(name, cases=0).untaken] == ["1 MW", "3 MW"]
    assert [(each.line, each.value) for each in tariff.test(name, cases=8).untaken] == [(2, "1 MW")]


def test_the_seed_alone_decides_the_cases(book, cli):
    name = book("invariant i[p in plants]: p.size - p.floor < 7 MW or p.size == 10 MW or p.size == 50 MW")
    here = cli("test", name, "--json", "--seed", "3").out
    command = [sys.executable, "-m", "tariff", "test", name, "--json", "--seed", "3"]
    fresh = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"PYTHONHASHSEED": "7"}, check=False
    )
    assert fresh.stdout == here
    assert (
        cli("test", name, "--json", "--seed", "4").json["tests"] != cli("test", name, "--json").json["tests"]
    )
    assert not Path(".hypothesis").exists()


@pytest.mark.parametrize("flags", [("--set", "unheard_of=1"), ("--cases", "-1")])
def test_bad_flags_exit_2(book, cli, flags):
    assert cli("test", book(""), *flags).status == 2


def test_pytest_gets_a_test_for_each_example_and_invariant(book):
    test = checks(book("invariant good: total >= 0\ninvariant bad: total == 20 MW", EXAMPLE), cases=4)
    example, good, bad = test.pytestmark[0].args[1]
    assert [example.id, good.id, bad.id] == ["example: exact", "invariant: good", "invariant: bad"]
    test(*example.values)
    test(*good.values)
    with pytest.raises(pytest.fail.Exception, match="gap"):
        test(*bad.values)


@pytest.mark.slow
def test_without_its_cap_the_incentive_charges_a_unit_more_than_a_fifth_for_a_day():
    """The case in docs/testing.md, found with no help from the worked examples."""
    book = open_book("nyiso/performance-incentive")
    versions = editions(book, {"cap_charges": "false"})
    outcomes = invariant_outcomes(book.name, book, versions, [], cases=1, seed=1, out=None, taken=set())
    outcome = next(each for each in outcomes if each.name == "one_day_costs_at_most_a_fifth")
    inputs = outcome.generated.counterexample
    (unit,), (price,), (_,), hours = (
        list(csv.DictReader(inputs[name].splitlines()))
        for name in ("units", "capacity_prices", "critical_days", "unit_hours")
    )
    per_mw = Fraction(price["usd_per_kw_month"]) * 1000
    earned = Fraction(unit["icap_mw"]) * (1 - Fraction(unit["aeford"])) * per_mw
    short = sum(Fraction(hour["dam_mw"]) - Fraction(hour["uol_mw"]) for hour in hours) / len(hours)
    (failure,) = outcome.failures
    actual = Fraction(failure.actual.removesuffix(" USD").replace(",", ""))
    assert actual == short * per_mw / 5 > earned / 5
    page = (Path(__file__).parents[3] / "docs" / "testing.md").read_text()
    rated = inputs["units"].splitlines()[1]
    assert all(text in page for text in (failure.subject, failure.actual, rated))
