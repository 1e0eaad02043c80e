"""Verdicts on a shipped rulebook, and against the user's data."""

import pytest

import tariff
from tariff_engine.analysis.comparison import equality

MANIFEST = """title: Made up
time_zone: UTC
inputs:
  use: {key: party, columns: {party: text, cost: USD}}
outputs: [fee]
versions: [{id: v1, status: accepted, files: [v1.tariff]}]
"""


def compared(tmp_path, *sides):
    for name, (rate, formula) in zip(("old", "new"), sides, strict=True):
        (tmp_path / name).mkdir()
        (tmp_path / name / "rulebook.yaml").write_text(MANIFEST)
        rules = f"parameter rate: number = {rate}\nrule fee[p in use]: USD = {formula}\n"
        (tmp_path / name / "v1.tariff").write_text(rules)
    (tmp_path / "use.csv").write_text("party,cost\nA,10\n")
    outcome = tariff.diff(tmp_path / "old", tmp_path / "new", tmp_path / "use.csv")
    return next(change for change in outcome.record["changes"] if change["name"] == "fee")


def test_rows_that_differ_overrule_a_wrong_proof(tmp_path, monkeypatch):
    monkeypatch.setattr(equality, "proved_equal", lambda pair: True)
    change = compared(tmp_path, (2, "rate * p.cost"), (2, "-rate * p.cost"))
    assert change["verdict"] == "meaning changed"
    assert "differ on the data given" in change["reason"]


def test_rows_that_another_change_accounts_for_leave_a_rewording_alone(tmp_path):
    assert compared(tmp_path, (2, "rate * p.cost"), (3, "p.cost * rate"))["verdict"] == "same meaning"


@pytest.mark.slow
def test_another_divisor_deep_in_the_incentive(tmp_path):
    tariff.init("nyiso/performance-incentive", tmp_path / "mine")
    file = tmp_path / "mine" / "settlement.tariff"
    file.write_text(file.read_text("utf-8").replace("month] / 5", "month] / 4"), "utf-8")
    (change,) = tariff.diff("nyiso/performance-incentive", tmp_path / "mine").record["changes"]
    assert change["verdict"] == "meaning changed"
    assert any(line.startswith("days_at_risk[") for line in change["witness"])
