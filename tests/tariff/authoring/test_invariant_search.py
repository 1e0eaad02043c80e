"""What generated cases find with no worked example to start from."""

import shutil
from datetime import datetime, timedelta
from pathlib import Path

import pytest

import tariff
from tariff.authoring.examples.invariants import editions
from tariff.storage.library import open_book
from tariff_engine.analysis.generation.search import Search

MANIFEST = """\
title: Made-up meters
time_zone: America/New_York
inputs:
  meter: {key: [hour], columns: {hour: hour, mw: {type: MW, min: 1, max: 10}}}
  owners: {key: [owner], columns: {owner: text, stake: {type: USD, min: 1}}}
  readings: {key: [start], columns: {start: time, kwh: {type: kWh, min: 0}}}
  bills: {key: [day], columns: {day: day}}
outputs: [one]
versions:
  - {id: first, status: accepted, effective_from: 2020-01-01, files: [rules.tariff]}
"""


def outcome(folder, rules, filing=None, **options):
    more = "  - {id: second, status: accepted, filed: 2023-01-02,"
    more += " effective_from: 2023-05-17, files: [b.tariff]}\n"
    (folder / "rulebook.yaml").write_text(MANIFEST + (more if filing else ""))
    (folder / "rules.tariff").write_text("rule one: number = 1\n" + rules)
    if filing:
        (folder / "b.tariff").write_text(filing)
    return tariff.test(folder, **options).outcomes[-1]


def test_hourly_data_runs_for_more_than_a_week(tmp_path):
    found = outcome(tmp_path, "invariant i: count(h for h in meter) <= 7 * 24", cases=4)
    assert found.generated.counterexample["meter"].count("\n") - 1 > 7 * 24


def test_rounded_shares_are_found_not_to_add_up(tmp_path):
    share = "round(100 USD * o.stake / sum(p.stake for p in owners), 0.01 USD)"
    found = outcome(tmp_path, f"invariant i[each in owners]: sum({share} for o in owners) == 100 USD")
    assert found.failures[0].gap.lstrip("+-") == "0.01 USD"


def test_the_first_case_crosses_the_effective_day(tmp_path):
    rules = "rule fee[d in days]: USD = 1 USD\ninvariant i[d in days]: fee[d] == previous(fee[d], fee[d])"
    found = outcome(tmp_path, rules, "replace rule fee[d in days]: USD = 2 USD", cases=1)
    assert found.failures[0].subject == "i[2023-05-17]"


def test_steering_passes_a_bound_that_drawn_numbers_do_not_reach(tmp_path):
    """A stake is drawn up to 1,001 USD, and the rule's own numbers are no amounts of money."""
    found = outcome(tmp_path, "invariant i[o in owners]: o.stake / 1 USD <= 5000")
    assert not found.passed and found.generated.counterexample


def test_the_nearest_case_to_each_bound_is_reported(tmp_path):
    found = outcome(tmp_path, "invariant i[h in meter]: meter[h] <= 40 MW and meter[h] >= 1 MW", cases=8)
    assert found.details()[0].splitlines()[1:] == [
        "the nearest case to `meter[h] <= 40 MW` left 30 MW (75% of the largest amount in it)",
        "a case met the bound `meter[h] >= 1 MW` exactly",
    ]


@pytest.mark.parametrize("days", [1, 14])
def test_an_invariant_that_only_an_example_reaches_passes(tmp_path, days):
    times = (datetime(2024, 7, 15) + timedelta(minutes=15 * step) for step in range(96 * days))
    (tmp_path / "examples").mkdir()
    (tmp_path / "examples/readings.csv").write_text("start,kwh\n" + "".join(f"{t},1\n" for t in times))
    (tmp_path / "examples/a.yaml").write_text(
        "examples:\n  - name: whole\n    inputs:\n      readings: readings.csv\n"
        "      bills: |\n        day\n        2024-07-15\n"
        "    expect:\n      one: |\n        value\n        1\n"
    )
    rules = "precondition complete: count(t for t in readings where day_of(t) in bills) == 96\n"
    rules += "invariant i[d in bills]: sum(readings[t] for t in readings) >= 0"
    found = outcome(tmp_path, rules, cases=1)
    assert found.passed and found.generated.reached
    assert "of them because the precondition `complete` is broken" in found.details()[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "file", "old", "new", "invariant"),
    [
        (
            "performance-incentive",
            "settlement.tariff",
            "min(days_at_risk[unit, month] / 5, 1)",
            "days_at_risk[unit, month] / 5",
            "loses_no_more_than_revenue",
        ),
        (
            "make-whole",
            "bill.tariff",
            "allocate(monthly_residual[month] among owner by imputed_revenue[owner, month]"
            " rounded to 0.01 USD)",
            "round(monthly_residual[month] * imputed_revenue[owner, month]"
            " / sum(imputed_revenue[o, month] for o in billed_owners), 0.01 USD)",
            "full_tcc_funding",
        ),
    ],
)
def test_a_fault_in_a_shipped_rulebook_is_found(tmp_path, monkeypatch, name, file, old, new, invariant):
    folder = shutil.copytree(Path(__file__).parents[3] / "rules/nyiso" / name, tmp_path / "copy")
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    monkeypatch.setattr(Search, "_smallest", lambda *_: "a breach")  # shrinking is slow, and tested elsewhere
    book = open_book(folder)
    tallies = Search(editions(book, {})[0].program, [], 0, set()).run(book.name, 32)
    assert invariant in [rule.name for rule, tally in tallies.items() if tally.breach]
