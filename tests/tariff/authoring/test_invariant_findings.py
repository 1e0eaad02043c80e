"""Every run checks the invariants on its own data, and says by how much one is broken."""

from pathlib import Path

import pytest

MANIFEST = """
title: Made-up bills
time_zone: America/New_York
inputs:
  loads:
    key: [party]
    columns: {party: text, mw: MW}
outputs: [total]
versions:
  - {id: first, status: proposed, files: [rules.tariff]}
"""


@pytest.fixture
def settle(cli):
    """Runs an invariant on loads that total 3 MW."""

    def run(formula, *flags):
        Path("book").mkdir(exist_ok=True)
        Path("book/rulebook.yaml").write_text(MANIFEST)
        Path("book/rules.tariff").write_text(
            f"rule total: MW = sum(p.mw for p in loads)\ninvariant holds:\n  {formula}\n"
        )
        Path("loads.csv").write_text("party,mw\nA,1\nB,2\n")
        return cli("run", "book", "loads.csv", "--out", "run", "--overwrite", *flags)

    return run


def test_a_true_invariant_is_no_finding(settle):
    said = settle("total > 0 and total == 3 MW", "--json")
    assert (said.status, said.json["findings"]) == (0, [])


@pytest.mark.parametrize(
    ("formula", "expected", "gap"),
    [
        ("total == 5 MW", "5 MW", "-2 MW"),
        ("total <= 1 MW and total > 0", "at most 1 MW", "2 MW"),
        ("total > 0 and total <= 1 MW", "at most 1 MW", "2 MW"),
        ("total > 0 and total >= 4 MW and total == 9 MW", "at least 4 MW", "-1 MW"),
        ("(total < 0 or total > 1 MW) and (total > 0 and total < 2 MW)", "under 2 MW", "1 MW"),
        ("let small = total <= 1 MW\n  = total > 0 and small", "at most 1 MW", "2 MW"),
        ("if total > 9 MW then total == 10 MW else total > 0 and total == 1 MW", "1 MW", "2 MW"),
    ],
)
def test_a_breach_exits_1_with_expected_actual_and_gap(settle, formula, expected, gap):
    said = settle(formula)
    assert said.status == 1
    assert "invariant `holds` is broken" in said.out
    assert f"expected {expected}, actual 3 MW, gap {gap}" in said.out
    assert Path("run/total.csv").exists()
    (finding,) = settle(formula, "--json").json["findings"]
    assert (finding["expected"], finding["actual"], finding["gap"]) == (expected, "3 MW", gap)


@pytest.mark.parametrize(
    "formula", ["total < 0 or total > 9 MW", 'total > 0 and "C" in loads', "total > 0 and not total > 1 MW"]
)
def test_no_gap_is_made_up_where_no_one_comparison_fails(settle, formula):
    said = settle(formula, "--json")
    assert (said.status, said.json["findings"][0]["gap"]) == (1, None)


def test_a_shipped_invariant_catches_a_wrong_sign_on_real_prices(cli, shared):
    prices = min((shared / "nyiso/damlbmp_zone").glob("202411*"))
    flags = ["--from", "2024-11-01", "--to", "2024-11-01", "--output", "congestion", "--overwrite", "--json"]
    assert cli("init", "nyiso/prices", "mine").status == 0
    assert cli("run", "mine", prices, "--out", "run", *flags).status == 0
    rules = Path("mine/prices.tariff")
    rules.write_text(rules.read_text().replace("= -price.", "= price."))
    said = cli("run", "mine", prices, "--out", "run", *flags)
    assert said.status == 1
    assert {finding["rule"] for finding in said.json["findings"]} == {"price_components_add_up"}
    assert all(finding["gap"] for finding in said.json["findings"])
