"""`prove` examines the dated programs that `run` uses, and says which times it left out."""

import shlex

import pytest

import tariff
from tariff_engine.analysis.proofs import general, solver

MANIFEST = """
title: Made-up example
time_zone: America/New_York
inputs:
  use: {key: [day], columns: {day: day, e: {type: MWh, min: 0}}}
  stops: {optional: true, key: [stop], columns: {stop: text, at: time}}
versions:
  - {id: v1, status: accepted, filed: 2023-01-01, effective_from: 2023-02-01, files: [v1.tariff]}
"""
SHARES = """
parameter a: ratio = 40%
parameter b: ratio = 40%
rule paid[d in use]: MWh = (a + b) * use[d]
invariant i[d in use]: paid[d] <= use[d]
"""
RAISE_A = (
    "status: accepted, filed: 2024-03-01, effective_from: 2024-09-01",
    "replace parameter a: ratio = 60%",
)
RAISE_B = (
    "status: accepted, filed: 2024-04-01, effective_from: 2024-06-01",
    "replace parameter b: ratio = 60%",
)
RATES = "parameter a: ratio = 40%\nrule rate[d in days]: ratio = a\n"


@pytest.fixture
def book(tmp_path):
    def write(rules, *filings):
        folder, manifest = tmp_path / "book", MANIFEST
        folder.mkdir(exist_ok=True)
        (folder / "v1.tariff").write_text(rules + "\n")
        for number, (entry, text) in enumerate(filings, 2):
            manifest += f"  - {{id: v{number}, {entry}, files: [v{number}.tariff]}}\n"
            (folder / f"v{number}.tariff").write_text(text + "\n")
        (folder / "rulebook.yaml").write_text(manifest)
        return folder

    return write


@pytest.fixture
def refuting(cli, tmp_path):
    def command(folder):
        """The command that `prove` prints, once it is seen to break the invariant."""
        verdict = tariff.prove(folder, out=tmp_path / "out").invariants[0]
        assert verdict.status == "refuted"
        said = cli(*shlex.split(verdict.saved.commands[0])[1:])
        assert said.status == 1
        assert "invariant `i` is broken" in said.out + said.err
        return verdict.saved.commands[0]

    return command


@pytest.fixture
def bounded_only(monkeypatch):
    monkeypatch.setattr(general, "prove_for_all", lambda *_: None)


def test_two_filings_that_are_each_safe_break_an_invariant_together(book, refuting):
    command = refuting(book(SHARES, RAISE_A, RAISE_B))
    assert "--version" not in command and "--known-on" not in command


def test_a_filing_that_keeps_an_invariant_leaves_it_proved(book):
    assert tariff.prove(book(SHARES, RAISE_A)).invariants[0].status == "proved"


def test_a_combination_that_a_later_filing_undid_is_refuted_as_known_then(book, refuting):
    undo = (
        "status: accepted, filed: 2024-05-01, effective_from: 2024-06-01",
        "replace parameter b: ratio = 40%",
    )
    assert "--known-on 2024-04-01" in refuting(book(SHARES, RAISE_A, RAISE_B, undo))


def test_a_proposal_is_tried_over_the_filings(book, refuting):
    assert "--version v3" in refuting(book(SHARES, RAISE_A, ("status: proposed", RAISE_B[1])))


def test_a_look_back_is_followed_across_a_change(book, refuting):
    rules = RATES + "invariant i[d in days]: previous(rate[d], rate[d]) == rate[d]"
    assert "--from 2024-08-31 --to 2024-09-01" in refuting(book(rules, RAISE_A))


@pytest.mark.parametrize(("sign", "day"), [("<=", "2024-11-03"), (">=", "2025-03-09")])
def test_a_day_need_not_have_24_hours(book, refuting, bounded_only, sign, day):
    rules = f"invariant i[d in days]: count(h for h in hours where day_of(h) == d) {sign} 24"
    assert f"--from {day} --to {day}" in refuting(book(rules))


def test_a_bounded_verdict_names_all_its_bounds(book, cli, bounded_only):
    rules = "invariant i[s in stops]: s.at == s.at"
    said = cli("prove", book(rules), "--size", 1).out
    assert "up to size 1, settling 2024-10-31 to 2024-11-01 and 2024-11-03" in said and "2025-03-09" in said
    assert "with instants only at 00:00, 00:30, 01:00 and 12:00: stops.at" in said
    assert "with times only in or next to the period, or that the rulebook names: stops.at" in said


def test_a_verdict_does_not_depend_on_the_clock_or_on_earlier_work(book, monkeypatch, bounded_only):
    folder, ask, work = book("invariant i[d in use]: use[d] * use[d] != 49 MWh^2"), solver.Solver._ask, []

    def noted(self, request):
        work.append((request, ask(self, request)))
        return work[-1][1]

    monkeypatch.setattr(solver.Solver, "_ask", noted)
    first, calm = tariff.prove(folder).record, work[:]
    work.clear()
    hours = iter(range(0, 10**12, 3600))
    monkeypatch.setattr("time.monotonic", lambda: next(hours))
    assert (tariff.prove(folder).record, work) == (first, calm)
    assert first["invariants"][0]["status"] == "refuted"


def test_a_parameter_read_on_another_day_is_followed_across_a_change(book, refuting):
    rules = RATES + "invariant i[d in days]: (a on (d - 1 day)) == rate[d]"
    assert "--from 2024-08-31 --to 2024-09-01" in refuting(book(rules, RAISE_A))


def test_rows_outside_the_period_are_searched_where_a_rule_ranges_over_them(book, refuting):
    refuting(book("invariant i: sum(use[d] for d in all_rows(use)) == sum(use[d] for d in in_period(use))"))


def test_a_balance_that_opens_where_its_rows_start_is_modelled(book, refuting):
    rules = "rule stock[d in use]: MWh = previous(stock[d], 0) + use[d]\ninvariant i[d in use]: "
    refuting(book(rules + "stock[d] == use[d]"))
    assert tariff.prove(book(rules + "stock[d] >= use[d]")).invariants[0].status in ("proved", "bounded")
