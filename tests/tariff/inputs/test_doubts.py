"""Ignored columns and doubtful names. All data is made up."""

from pathlib import Path

import pytest

import tariff

MANIFEST = """
title: Made-up fees
time_zone: UTC
inputs:
  sites: {key: [site], columns: {site: text, owner: text, mw: MW}}
  rebates: {key: [owner], optional: true, columns: {owner: text, amount: USD}}
outputs: [fee]
versions: [{id: first, status: accepted, files: [rules.tariff]}]
"""
RULES = """
rule fee[owner in sites.owner]: USD
  = sum(s.mw * 1 USD/MW for s in sites where s.owner == owner) - if_missing(rebates[owner], 0)
"""


@pytest.fixture
def settle(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("fees").mkdir()
    Path("fees/rulebook.yaml").write_text(MANIFEST)
    Path("fees/rules.tariff").write_text(RULES)

    def run(**files):
        for name, text in files.items():
            Path(f"{name}.csv").write_text(text)
        return tariff.run("fees", *(f"{name}.csv" for name in files)).record

    return run


def test_an_ignored_column_is_recorded_once_for_all_its_files(settle):
    record = settle(sites="site,owner,mw,Note\nA,X,1,new\n", sites2="site,owner,mw,Note\nB,X,1,old\n")
    assert record["ignored_columns"] == [
        {"table": "sites", "column": "Note", "files": 2, "file": "sites.csv"}
    ]
    assert record["warnings"] == []


@pytest.mark.parametrize(
    ("heading", "cell", "says"),
    [
        ("Buy/Sell", "B", "direction"),
        ("Type", "Sale", "direction"),
        ("CR/DR", "C", "direction"),
        ("Status", "Cancelled", "whether its row counts"),
        ("Units", "kW", "unit or scale"),
        ("Class", "Off-Peak", "hours"),
    ],
)
def test_an_ignored_column_that_changes_its_row_gets_a_warning(settle, heading, cell, says):
    (warning,) = settle(sites=f"site,owner,mw,{heading}\nA,X,1,{cell}\n")["warnings"]
    assert heading in warning and says in warning and "sites.csv" in warning


def test_the_summary_names_a_buy_sell_column(cli, shared):
    said = cli("run", "nyiso/tcc", shared / "faults/data/buy-sell", "--out", "run")
    assert "Columns ignored in tccs: Buy/Sell" in said.out
    assert "`Buy/Sell` is not read" in said.err


@pytest.mark.parametrize(
    "other",
    ["Upland Grid Inc", "The Upland Grid", "Upland-Grid", "UplandGrid", "Uplnad Grid", "Uppland Grid"],
)
def test_a_name_that_nearly_matches_another_gets_a_warning(settle, other):
    (warning,) = settle(sites="site,owner,mw\nA,Upland Grid,1\n", rebates=f"owner,amount\n{other},1\n")[
        "warnings"
    ]
    assert all(part in warning for part in (other, "nearly alike", "sites.csv:2", "rebates.csv:2"))


def test_names_that_differ_on_purpose_get_none(settle):
    owners = [
        "Holder A",
        "Holder B",
        "East",
        "Last",
        "Unit 1-12",
        "Unit 11-2",
        "North",
        "South",
        "T01",
        "T10",
    ]
    rows = "".join(f"S{at},{owner},1\n" for at, owner in enumerate(owners))
    assert settle(sites=f"site,owner,mw\n{rows}", rebates="owner,amount\nEast,1\n")["warnings"] == []


def test_a_name_that_matches_nothing_gets_a_warning(settle):
    record = settle(sites="site,owner,mw\nA,North,1\nB,South,1\n", rebates="owner,amount\nNorth,1\nNYPA,1\n")
    assert any(
        "`NYPA` (rebates.csv:3) of `rebates` matches nothing in `sites`" in w for w in record["warnings"]
    )
