"""A run records its coverage and the gaps that were accepted, and `verify` replays both."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

import tariff
from tariff.runs.digest import digest

MANIFEST = """
title: Made-up loads
time_zone: America/New_York
inputs:
  loads:
    key: [party, day]
    columns: {party: text, day: day, mw: MW}
    covers: party in loads.party, day in days
outputs: [total]
versions:
  - {id: first, status: proposed, files: [rules.tariff]}
"""
GAP = "loads:party=B:2024-07-02"


@pytest.fixture
def run(cli):
    Path("book").mkdir()
    Path("book/rulebook.yaml").write_text(MANIFEST)
    Path("book/rules.tariff").write_text("rule total: MW = sum(loads[p, d].mw for (p, d) in loads)\n")
    Path("loads.csv").write_text("party,day,mw\nA,2024-07-01,1\nA,2024-07-02,1\nB,2024-07-01,2\n")
    return lambda **options: tariff.run("book", "loads.csv", **options)


def test_coverage_is_recorded_by_day(run):
    record = run().record
    assert [(each["kind"], each["name"], each["table"]) for each in record["findings"]] == [
        ("gap", GAP, "loads")
    ]
    assert record["coverage"]["loads"]["gaps"] == 1
    assert record["coverage"]["loads"]["days"] == [
        {"from": "2024-07-01", "to": "2024-07-01", "rows": 2, "missing": 0},
        {"from": "2024-07-02", "to": "2024-07-02", "rows": 1, "missing": 1},
    ]


def test_an_accepted_gap_is_no_finding_and_changes_the_digest(run):
    accepted = run(accept_gaps=GAP)
    assert not accepted.record["findings"] and accepted.record["accepted_gaps"][0]["name"] == GAP
    assert accepted.read("accepted-gaps.txt") == f"{GAP}\n".encode()
    assert digest(accepted) != digest(run()) == digest(run(accept_gaps=["loads"]))


def test_verify_replays_what_was_accepted(run, cli):
    record = run(accept_gaps=[GAP, "nothing"], out="run").record
    assert cli("verify", "run").status == 0
    Path("run/accepted-gaps.txt").write_bytes(b"other\n")
    record["sha256"]["accepted-gaps.txt"] = sha256(b"other\n").hexdigest()
    Path("run/run.json").write_text(json.dumps(record))
    assert cli("verify", "run").status == 1
