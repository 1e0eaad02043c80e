"""Numbered keys, powers, remainders, products and medians in every command, on a made-up rulebook."""

from pathlib import Path

import pytest

import tariff
from tests.tariff.documents.workbooks.calc import front, recalculate, stale_cells

MANIFEST = """
title: Made-up loans
time_zone: UTC
inputs:
  loans:
    key: loan
    columns: {loan: {type: number, min: -1}, sum: {type: USD, min: 0}, term: {type: number, min: 0, max: 3}}
outputs: [owed, total]
versions:
  - {id: first, status: accepted, files: [rules.tariff]}
"""
RULES = """
rule owed[loan in loans]: USD = loan.sum * 1.5 ^ round(loan.term, 1 number) + mod(loan, 4) * 1 USD

rule total: USD
  let middle = if_empty(median(owed[n] for n in loans), 0)
  let none = if_empty(max(n.sum for n in loans where n.term in [7, 8.5]), 1 USD)
  = middle + none + product(i for i in 1 to 4) * 1 USD + sum(owed[n] for n in loans) + 2 ^ 10 * 1 USD

invariant remainder[loan in loans]: mod(loan.sum, 4 USD) < 4 USD
invariant untrue[loan in loans]: loan < 2 or loan.sum < 1000000 USD
"""
# Owed: 8 + 3 = 11, 4 * 2.25 + 2 = 11, and 16 * 3.375 + 2 = 56.
LOANS = "loan,sum,term\n10,16,3\n-1,8,0\n2,4,2\n"
TOTAL = 11 + 1 + 24 + 78 + 1024


@pytest.fixture
def book(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("loans.csv").write_text(LOANS)
    return write("book", RULES)


def write(name, rules):
    Path(name).mkdir()
    Path(name, "rulebook.yaml").write_text(MANIFEST)
    Path(name, "rules.tariff").write_text(rules)
    return Path(name)


def test_a_run_is_stored_explained_and_shown(book, cli):
    assert cli("run", book, "loans.csv", "--out", "run").status == 0
    assert next(Path("run").rglob("owed.csv")).read_text() == "loan,value\n-1,11.00\n2,11.00\n10,56.00\n"
    assert tariff.run(book, "loans.csv").outputs["owed"]["loan"].tolist() == [-1, 2, 10]
    assert "16.00 USD * 1.5 ^ round(3, 1 number) + mod(10, 4)" in cli("explain", "run", "owed", "loan=10").out
    assert "not a whole number" in cli("explain", "run", "owed", "loan=2.5").err
    said = cli("explain", "run", "total").out
    assert "has no rows, so 1.00 USD applies" in said
    assert "= true" not in said  # the test for rows is not the author's own
    tariff.report("run", out="report.html")
    tariff.show(book, html="book.html")
    assert "median" in Path("book.html").read_text(encoding="utf-8")
    assert cli("verify", "run").status == 0


@pytest.mark.slow
def test_the_invariants_are_tested_and_proved(book, cli):
    verdicts = cli("prove", book, "--json").json["invariants"]
    assert [each["status"] for each in verdicts] == ["proved", "refuted"]
    sound = write("sound", RULES.partition("invariant untrue")[0])
    assert cli("test", sound, "--cases", 4).status == 0


@pytest.mark.slow
def test_diff_sees_another_base(book, cli):
    changes = cli("diff", book, write("other", RULES.replace("1.5 ^", "1.6 ^")), "--json").json["changes"]
    assert {each["name"]: each["verdict"] for each in changes}["owed"] == "meaning changed"


@pytest.mark.slow
def test_a_workbook_recomputes_them(book, tmp_path, soffice):
    path = tariff.workbook(tariff.run(book, "loans.csv"), "total", out=tmp_path / "total.xlsx")
    sheets = recalculate(soffice, [path], tmp_path)["total"]
    assert front(sheets)["Recomputed here"] == TOTAL
    assert stale_cells(path, sheets) == []
