"""Ranks, caps, neighbours and curves in every command, on a made-up rulebook."""

from pathlib import Path

import pytest

import tariff
from tests.tariff.documents.workbooks.calc import front, recalculate, stale_cells

MANIFEST = """
title: Made-up penalties
time_zone: UTC
inputs:
  events: {key: day, columns: {day: day, loss: {type: USD, min: 0}}}
outputs: [paid, total]
versions:
  - {id: first, status: accepted, files: [rules.tariff]}
"""
RULES = """
table points[id]
  | id | x: USD | y: number |
  | a  | 0      | 1         |
  | b  | 100    | 3         |

rule paid[day in events]: USD = within_cap(day.loss, 100 USD, day, per(year_number(day)), all_rows(events))
rule so_far[day in in_period(events)]: USD = running_total(day.loss, day)
rule change[day in in_period(events)]: USD = day.loss - previous_row(day.loss, day, 0)
rule place[day in in_period(events)]: number = rank(day.loss, earliest(day))
rule is_large[day in in_period(events)]: boolean = in_top(1, day.loss, "share ties")
rule steepest: text = at_max(p, among(p.y for p in points))
rule factor[day in events]: number = interpolate(day.loss, line((p.x, p.y) for p in points), "flat")
rule weighted[day in events]: USD = area(0, day.loss, line((p.x, p.y) for p in points), "flat")

rule total: USD
  = sum(paid[d] + so_far[d] + change[d] + weighted[d] + (place[d] + factor[d]) * 1 USD
        + (if is_large[d] and steepest == "b" then 1000 USD else 0) for d in in_period(events))

invariant never_more[day in events]: paid[day] <= day.loss and steepest != "a"
invariant first_is_large[day in in_period(events)]: place[day] > 1 or is_large[day]
"""
# 30 USD and then 50 USD, after 60 USD in January.
TOTAL = (30 + 30 + 30 + 39 + 2 + 1.6) + (10 + 80 + 20 + 75 + 1 + 2 + 1000)
RUN = ("events.csv", "--from", "2024-02-01", "--to", "2024-02-29", "--out", "run")


@pytest.fixture
def book(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("events.csv").write_text("day,loss\n2024-01-05,60\n2024-02-01,30\n2024-02-09,50\n")
    return write("book", RULES)


def write(name, rules):
    Path(name).mkdir()
    Path(name, "rulebook.yaml").write_text(MANIFEST)
    Path(name, "rules.tariff").write_text(rules)
    return Path(name)


def test_explanations_and_pages(book, cli):
    assert cli("run", book, *RUN).status == 0
    assert "1320.60 USD" in cli("explain", "run", "total").out.replace(",", "")
    said = cli("explain", "run", "paid", "day=2024-02-09").out
    assert "within_cap(day.loss, 100 USD" in said
    assert "the rows before this one = 90.00 USD" in said
    assert "events.csv:2" in said
    tariff.report("run", out="report.html")
    tariff.show(book, html="book.html")
    assert "within_cap" in Path("book.html").read_text(encoding="utf-8")
    assert cli("verify", "run").status == 0


def test_a_cap_that_forgets_earlier_rows_is_a_finding(book, cli):
    said = cli("run", write("other", RULES.replace(", all_rows(events)", "")), *RUN)
    assert said.status == 1
    assert "reading" in said.out


@pytest.mark.slow
def test_they_are_tested_proved_and_compared(book, cli):
    assert cli("test", book, "--cases", 4).status == 0
    untrue = "invariant never_capped[day in events]: paid[day] == day.loss"
    other = write("other", RULES.replace("earliest", "latest") + untrue)
    verdicts = cli("prove", other, "--json").json["invariants"]
    assert sorted(each["status"] for each in verdicts) == ["bounded", "proved", "refuted"]
    changes = {each["name"]: each for each in cli("diff", book, other, "--json").json["changes"]}
    assert changes["place"]["verdict"] == "meaning changed"


@pytest.mark.slow
def test_a_workbook_recomputes_them(book, cli, tmp_path, soffice):
    cli("run", book, *RUN)
    path = tariff.workbook("run", "total", {}, out=tmp_path / "total.xlsx")
    sheets = recalculate(soffice, [path], tmp_path)["total"]
    assert front(sheets)["Recomputed here"] == pytest.approx(TOTAL)
    assert stale_cells(path, sheets) == []
