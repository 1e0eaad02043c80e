"""Named rows, matching rows, symbols and sources in every command, on a made-up rulebook."""

import json
from pathlib import Path

import pytest

import tariff
from tests.tariff.documents.workbooks.calc import front, recalculate, stale_cells

MANIFEST = """
title: Made-up auction
time_zone: UTC
inputs:
  rounds: {key: round, columns: {round: text, share: {type: ratio, min: 0, max: 1}}}
  flows:
    key: [round, line]
    columns:
      round: rounds
      line: text
      price: {type: USD/MW, symbol: SP}
      actual: {type: MW, symbol: F_actual}
      limit: {type: MW, symbol: F_RL}
outputs: [residual, total]
versions:
  - {id: first, status: accepted, files: [rules.tariff, totals.tariff]}
"""
RULES = """
source sheet = "Made-up tariff, Sheet 1"

rule weight[round in rounds]: ratio
  symbol "W"
  = round.share

rule residual[(round, line) in flows]: USD
  cite sheet "Formula 2"
  symbol "ACR"
  = SP * (F_actual - F_RL) * W

invariant same_by_row[(round, line) in flows as f]:
  let again = flows[round, line]
  = ACR == f.price * (again.actual - f.limit) * f.round.share
"""
TOTALS = """
source sheet = "Made-up tariff, Sheet 9"

rule total[round in rounds]: USD
  cite sheet
  = sum(r.value for r in residual matching round)

invariant same_by_sum[round in rounds]:
  total[round] == W * sum(f.price * (f.actual - f.limit) for f in flows matching round)
"""
DATA = ("rounds.csv", "flows.csv")


@pytest.fixture
def book(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    return write("book", RULES)


def write(name, rules):
    Path(name).mkdir()
    for file, text in {"rulebook.yaml": MANIFEST, "rules.tariff": rules, "totals.tariff": TOTALS}.items():
        Path(name, file).write_text(text)
    Path("rounds.csv").write_text("round,share\nR1,0.25\nR2,1\n")
    Path("flows.csv").write_text("round,line,price,actual,limit\nR1,A,8,30,10\nR1,B,4,5,10\nR2,A,1,3,1\n")
    return Path(name)


def test_explanations_and_pages(book, cli):
    assert cli("run", book, *DATA, "--out", "run").status == 0
    said = cli("explain", "run", "total", "round=R1").out
    for text in ("35.00 USD", "SP * (F_actual - F_RL) * W", "(30 MW - 10 MW) * 0.25", "Sheet 1, Formula 2"):
        assert text in said
    tariff.report("run", out="report.html")
    tariff.show(book, html="book.html")
    assert "Made-up tariff, Sheet 1, Formula 2" in Path("book.html").read_text(encoding="utf-8")
    assert "Made-up tariff, Sheet 9" in json.dumps(cli("show", book, "--json").json)
    assert cli("verify", "run").status == 0


@pytest.mark.slow
def test_the_invariants_are_tested_and_proved(book, cli):
    assert cli("test", book, "--cases", 4).status == 0
    verdicts = cli("prove", book, "--json").json["invariants"]
    assert [verdict["status"] for verdict in verdicts] == ["proved", "proved"]


def test_amend_carries_each_source(book):
    text = tariff.amend(book, "second", "residual", "total").read_text()
    assert 'source sheet = "Made-up tariff, Sheet 1"\nsource sheet_2 = "Made-up tariff, Sheet 9"' in text
    assert "cite sheet_2\n" in text
    assert tariff.diff(book, book, versions=("first", "second")).changes.empty


def test_diff_sees_a_moved_symbol_and_a_changed_source(book, cli):
    moved = RULES.replace('  symbol "W"\n', "") + 'parameter half: ratio symbol "W" = 0.5\n'
    other = write("other", moved.replace("Sheet 1", "Sheet 3"))
    changes = {each["name"]: each for each in cli("diff", book, other, "--json").json["changes"]}
    assert changes["residual"]["verdict"] == "meaning changed"
    assert "cite" not in changes["residual"]["new"]
    assert "Sheet 3, Formula 2" in json.dumps(changes["residual"]["details"])


@pytest.mark.slow
def test_a_workbook_recomputes_them(book, tmp_path, soffice):
    path = tariff.workbook(tariff.run(book, *DATA), "total", {"round": "R1"}, out=tmp_path / "total.xlsx")
    sheets = recalculate(soffice, [path], tmp_path)["total"]
    assert front(sheets)["Recomputed here"] == 8 * 20 / 4 - 4 * 5 / 4
    assert stale_cells(path, sheets) == []
