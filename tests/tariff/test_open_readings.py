"""A reading that a rule leaves open is a finding like any other, and a note on a run of 0.1.0."""

import json

import pytest

import tariff

MANIFEST = """title: Made-up cap
time_zone: America/New_York
inputs: {events: {key: day, columns: {day: day, penalty: USD}}}
outputs: [charge]
versions: [{id: v1, status: accepted, files: [r.tariff]}]
"""
RULES = "rule charge[d in events]: USD = min(events[d], 100 USD - sum(events[e] for e in events where e < d))"


@pytest.fixture
def run(tmp_path):
    (book := tmp_path / "cap").mkdir()
    (book / "rulebook.yaml").write_text(MANIFEST)
    (book / "r.tariff").write_text(RULES)
    (data := tmp_path / "events.csv").write_text("day,penalty\n2022-12-23,80\n2023-01-20,80\n")
    return tariff.run(book, data, from_day="2023-01-01", out=tmp_path / "run")


def test_the_report_shows_it(run, tmp_path):
    tariff.report(run, out=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "has 1 finding" in page and "but 20.00 USD with all the supplied rows" in page


@pytest.mark.parametrize("is_first_release", [True, False])
def test_only_the_first_release_may_have_missed_it(run, is_first_release):
    record = run.record | {"findings": [], "engine_version": "0.1.0" if is_first_release else "0.1.5"}
    (run.folder / "run.json").write_text(json.dumps(record))
    verified = tariff.verify(run.folder)
    assert verified.passed is is_first_release
    assert [each["at"] for each in verified.record["notes" if is_first_release else "differences"]] == [
        "findings[0]"
    ]
