"""A bad number stops a run only if a result needs it. All data is made up."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import tariff
from tariff_engine.tables.dataset_builder import build_dataset
from tariff_engine.tables.raw import raw_from_csv
from tests.input_programs import problems, program_with

MANIFEST = """
title: Made-up meters
time_zone: UTC
inputs:
  meters:
    key: [site, day]
    sparse: Made up.
    columns: {site: text, day: day, mw: {type: MW, min: 0}, extra: {type: MW, optional: true}}
outputs: [total]
versions: [{id: first, status: accepted, files: [rules.tariff]}]
"""
OF_A = 'sum(m.mw for m in meters where m.site == "A")'


@pytest.fixture
def settle(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("book").mkdir()
    Path("book/rulebook.yaml").write_text(MANIFEST)

    def run(row, formula=OF_A, more=""):
        Path("book/rules.tariff").write_text(f"rule total: MW = {formula}\n{more}")
        Path("meters.csv").write_text(f"site,day,mw,extra\nA,2025-01-01,1,\n{row}\nA,2025-01-02,2,\n")
        return tariff.run("book", "meters.csv", out="run")

    return run


@pytest.mark.parametrize("cell", ["null", "", "-5"])
def test_it_is_a_warning_until_a_sum_runs_over_it(settle, cell):
    (problem,) = problems(settle, f"B,2025-01-01,{cell},", "sum(m.mw for m in meters)")
    assert problem.location == ("meters.csv", 3)
    run = settle(f"B,2025-01-01,{cell},")
    assert run.read("total.csv").decode().splitlines()[1].startswith("3")
    assert run.record["warnings"] == [f"meters.csv:3: {problem.cause}; no result may use it"]


@pytest.mark.parametrize(
    ("row", "formula"),
    [
        ("B,2025-01-01,1,x", "sum(if_missing(m.extra, 0 MW) for m in meters)"),
        ("B,2025-01-01,1,x", "sum(1 MW for m in meters where exists(m.extra))"),
        ("B,2025-01-01,x,", "sum(1 MW for m in meters where m.mw > 0 MW)"),
        ("A,2025-01-01,x,", OF_A),  # after a sound copy
        ("B,someday,1,", OF_A),
    ],
)
def test_nothing_stands_in_for_it(settle, row, formula):
    assert [problem.location for problem in problems(settle, row, formula)] == [("meters.csv", 3)]


def test_a_check_that_needs_it_does_not_pass(settle):
    run = settle("B,2025-01-01,x,", more="check small[(site, day) in meters as m]: m.mw < 9 MW")
    assert "meters.csv:3" in str(run.record["findings"])


def test_a_stored_run_keeps_it_unusable(settle, cli):
    settle("B,2025-01-01,-5,", more="rule everything: MW = sum(m.mw for m in meters)")
    assert cli("verify", "run").status == 0
    assert cli("explain", "run", "total").status == 0
    assert cli("report", "run", "--out", "run.html").status == 0
    said = cli("explain", "run", "everything")
    assert said.status == 2 and "meters.csv:3" in said.err
    record = json.loads(Path("run/run.json").read_text())
    del record["tables"]["meters"]["unusable"]
    Path("run/run.json").write_text(json.dumps(record))
    assert cli("explain", "run", "everything").status == 2


def test_a_reader_may_put_a_line_in_doubt():
    program = program_with("loads: {key: [day], columns: {day: day, mw: MW}}")
    raw = raw_from_csv("loads", "day,mw\n2025-01-02,1\n2025-01-01,2\n", "x.csv")
    raw = replace(raw, doubts={2: ("it is in doubt", "Ask.")})
    table = build_dataset(program, [raw], lenient=True).tables["loads"]
    assert [table.is_unusable("mw", row) for row in (0, 1)] == [False, True]
    assert [problem.line for problem in problems(build_dataset, program, [raw])] == [2]


def test_a_list_without_times_is_refused_at_once():
    program = program_with("sites: {key: [site], columns: {site: text, mw: MW}}")
    raw = raw_from_csv("sites", "site,mw\nA,x\n", "x.csv")
    assert [problem.line for problem in problems(build_dataset, program, [raw], True)] == [2]
