"""`prove` never claims more than is true. Each search here ends by itself, with effort to spare."""

import csv
import shlex
from contextlib import closing
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import tariff
from tariff_engine.analysis.proofs import general, search, terms, values
from tariff_engine.analysis.proofs.effort import Effort, steps_in
from tariff_engine.analysis.proofs.outlines import outline
from tariff_engine.analysis.proofs.solver import Solver
from tariff_engine.core.functions import FUNCTIONS, ROUNDINGS
from tariff_engine.evaluation.symbolic.shares import apportion

AMPLE = 600
MANIFEST = """
format: 1
title: Made-up plants
time_zone: America/New_York
inputs:
  plants:
    key: [plant]
    columns:
      plant: text
      owner: text
      size: {type: MW, min: 0, max: 100}
      floor: {type: MW, max: size, optional: true}
      opened: day
  output:
    key: [plant, day]
    columns: {plant: plants, day: day, energy: MWh}
  loads:
    key: [hour]
    columns: {hour: hour, load: MW}
  extras:
    optional: true
    key: [plant]
    columns: {plant: plants, extra: MW}
versions:
  - {id: first, status: proposed, files: [rules.tariff]}
"""
RULES = """
rule total: MW = sum(p.size for p in plants)
rule share[p in plants]: USD = allocate(1 USD among p by 1 rounded to 0.01 USD)
rule stock[d in days]: MWh = previous(stock[d], 0) + sum(output[p, d] for (p, same d) in output)
precondition sound[(p, d) in output]: output[p, d] >= 0
"""
FALSE = [
    "[p in plants]: p.size > 0",
    "[p in plants]: p.size < 100 MW",
    "[p in plants]: exists(p.floor)",
    "[p in plants]: if_missing(p.floor, 0) >= 0",
    '[p in plants]: p.owner != "North"',
    "[p in plants]: p.opened != 1999-12-31",
    "[p in plants]: p.size == total",
    "[p in plants]: share[p] == 1 USD",
    "[p in plants]: round(p.size, 1 MW) <= p.size",
    "[p in plants]: p.size * p.size != 49 MW^2",
    "[p in plants]: p.size > 0 and 1 MW / p.size > 0",
    "[p in plants]: p not in extras",
    "[p in plants, q in plants]: p.owner == q.owner",
    "[p in plants, d in days]: exists(output[p, d])",
    "[(p, d) in output]: if_missing(output[p, d - 40 days], 0) >= -5 MWh or output[p, d] > 0",
    "[d in days]: stock[d] == sum(output[p, d] for (p, same d) in output)",
    "[h in hours]: loads[h] == loads[first_hour(day_of(h))]",
    ": count(p for p in plants) > 0",
    ": given(extras)",
    '[p in plants]: round(p.size, 1 MW, "half_even") == round(p.size, 1 MW)',
    "[p in plants]: square_root(p.size / 1 MW, 1 number) != 3",
    ": max(p.size for p in plants) == min(p.size for p in plants)",
]
TRUE = [
    "[p in plants]: p.size <= total",
    "[p in plants]: if_missing(p.floor, 0) <= p.size",
    "[p in plants]: abs(round(p.size, 1 MW) - p.size) <= 0.5 MW",
    "[p in plants]: p.size / total <= 1",
    "[(p, d) in output]: p.size >= 0 and exists(plants[p].size)",
    "[d in days]: stock[d] >= 0",
    ": count(p for p in plants) == 0 or sum(share[p] for p in plants) == 1 USD",
    ": mean(p.size for p in plants) <= max(p.size for p in plants)",
]


@pytest.fixture
def book(tmp_path):
    def write(*invariants, rules=RULES, manifest=MANIFEST):
        folder = tmp_path / "book"
        folder.mkdir(exist_ok=True)
        (folder / "rulebook.yaml").write_text(manifest)
        claims = "".join(f"invariant claim{at}{text}\n" for at, text in enumerate(invariants))
        (folder / "rules.tariff").write_text(rules + claims)
        return folder

    return write


@pytest.fixture(autouse=True)
def bounded_only(monkeypatch):
    """A general attempt that cannot succeed may use all its time, and has tests of its own."""
    for name in general.__all__:
        monkeypatch.setattr(general, name, lambda *_: None)


def statuses(folder, **options):
    return [verdict.status for verdict in tariff.prove(folder, seconds=AMPLE, **options).invariants]


def test_false_invariants_are_refuted(book):
    assert dict(zip(FALSE, statuses(book(*FALSE)), strict=True)) == dict.fromkeys(FALSE, "refuted")


def test_true_invariants_are_proved_up_to_the_size(book):
    verdicts = tariff.prove(book(*TRUE), seconds=AMPLE).invariants
    found = {text: (each.status, each.size) for text, each in zip(TRUE, verdicts, strict=True)}
    assert found == dict.fromkeys(TRUE, ("bounded", 2))


def test_a_bounded_proof_states_its_bounds_and_a_larger_size_may_refute_it(book, cli):
    folder = book(": count(p for p in plants) < 3")
    said = cli("prove", folder, "--seconds", AMPLE)
    assert said.status == 0
    assert "proved for sets up to size 2, settling 2024-10-31 to 2024-11-01" in said.out
    assert cli("prove", folder, "--seconds", AMPLE, "--size", 3).status == 1


@pytest.mark.parametrize("method", [None, "by algebra"])
def test_no_proof_is_vacuous(book, monkeypatch, method):
    monkeypatch.setattr(general, "prove_for_all", lambda *_: method)
    claims = (
        "[p in plants where p.size < 0]: false",
        "[p in plants]: 1 MW / (p.size - p.size) > 0",
        ": total >= 0",
    )
    assert statuses(book(*claims)) == ["unknown", "unknown", "proved" if method else "bounded"]
    assert statuses(book(": total >= 0", rules=RULES + "precondition never: total < 0\n")) == ["unknown"]


@pytest.mark.parametrize(
    ("method", "size", "status"),
    [("by algebra", 1, "proved"), ("by algebra", 101, "unknown"), (None, 1, "unknown")],
)
def test_a_valid_example_shows_a_row_but_not_within_the_bounds(book, monkeypatch, method, size, status):
    monkeypatch.setattr(general, "prove_for_all", lambda *_: method)
    folder = book("[p in plants where count(q for q in plants) > 1]: p.size >= 0")
    (folder / "examples").mkdir()
    (folder / "examples/two.yaml").write_text(f"""
examples:
  - name: Two plants
    from: 2024-01-01
    to: 2024-01-01
    findings: {{}}
    inputs:
      plants: |
        plant, owner, size, opened
        A, North, 1, 2000-01-01
        B, North, {size}, 2000-01-01
""")
    assert tariff.prove(folder, seconds=AMPLE, size=1).invariants[0].status == status


@pytest.mark.parametrize("operation", [terms.times, terms.over])
def test_a_forgotten_product_keeps_exactly_its_sign(operation):
    a, b = terms.unknown("number", "a"), terms.unknown("number", "b")
    with closing(Solver()) as solver:
        for x, y, result in product(map(Fraction, (-2, 0, 3)), repeat=3):
            sides = (a, x), (b, y), (operation(a, b), result)
            truth = terms.both(*(terms.equal(*pair) for pair in sides))
            possible = result * x * y > 0 or result == x * y == 0
            assert solver.solve(truth, Effort(steps_in(AMPLE)), steps_in(AMPLE), eased="products") is possible


def test_a_precondition_that_a_run_may_skip_is_not_assumed(book):
    rules = RULES + "precondition big[p in plants]: p.size > 0 and count(h for h in loads) >= 0\n"
    assert statuses(book("[p in plants]: p.size > 0", rules=rules)) == ["refuted"]


def test_every_version_must_keep_an_invariant(book):
    manifest = MANIFEST + "  - {id: second, status: proposed, files: [second.tariff]}\n"
    folder = book(": total >= 0", manifest=manifest)
    (folder / "second.tariff").write_text("replace rule total: MW = sum(p.size for p in plants) - 1 MW\n")
    verdict = tariff.prove(folder, seconds=AMPLE, out=folder.parent / "out").invariants[0]
    assert "--version second" in verdict.saved.commands[0]


def test_data_that_the_evaluator_does_not_confirm_refutes_nothing(book, monkeypatch):
    monkeypatch.setattr(search, "confirm", lambda *_: None)
    assert statuses(book(FALSE[0])) == ["unknown"]


def test_an_invariant_that_only_an_irrational_number_breaks_is_unknown(book):
    assert statuses(book("[p in plants]: p.size * p.size != 2 MW^2")) == ["unknown"]


def test_an_outline_keeps_the_limits_of_its_numbers_and_forgets_what_is_deep():
    x, y, zero = terms.unknown("number", "x"), terms.unknown("number", "y"), Fraction(0)
    goal, limit = terms.below(terms.plus(x, terms.times(y, y)), zero), terms.negated(terms.below(x, zero))
    ample = Effort(steps_in(AMPLE))
    with closing(Solver()) as solver:
        assert solver.solve(outline(goal, limit, 3, ample), ample, ample.left) is False
        assert isinstance(solver.solve(outline(goal, limit, 2, ample), ample, ample.left), dict)
        assert isinstance(solver.solve(outline(goal, True, 3, ample), ample, ample.left), dict)


def test_what_is_not_reached_in_time_is_unknown(book):
    verdict = tariff.prove(book(TRUE[0]), seconds=1e-12).invariants[0]
    assert (verdict.status, verdict.detail) == ("unknown", "the effort allowed ran out at size 1")


def test_zero_divisors_and_gaps_are_notes(book, cli):
    rules = """
    rule open[p in plants]: number = 1 MW / p.size
    rule guarded[p in plants]: number = if p.size == 0 then 0 else 1 MW / p.size
    rule gap[p in plants]: number = when p.size < 5 MW then 1 when p.size > 5 MW then 2
    rule covered[p in plants]: number = when p.size < 5 MW then 1 when p.size >= 5 MW then 2
    """
    said = cli("prove", book(rules=rules), "--seconds", AMPLE, "--json")
    notes = {note["rule"]: note for note in said.json["notes"]}
    assert said.status == 0
    assert [note["status"] for note in notes.values()] == ["refuted", "bounded", "refuted", "bounded"]
    assert [row["size"] for row in csv.DictReader(notes["gap"]["inputs"]["plants"].splitlines())] == ["5"]
    assert notes["gap"]["inputs"]["plants"].splitlines()[1] in cli("prove", book(rules=rules)).out


@pytest.mark.parametrize("option", ["--seconds=0", "--seconds=nan", "--size=0", "--set=nothing=1"])
def test_bad_options_are_refused(book, cli, option):
    assert cli("prove", book(), option).status == 2


def test_the_models_arithmetic_is_the_languages():
    for entry, quarters in product(ROUNDINGS.values(), range(-11, 12)):
        number = Fraction(quarters, 4)
        assert values.to_whole(number, entry.mode) == entry.exact(number, 1)
    for number in (Fraction(quarters, 4) for quarters in range(52)):
        assert terms.nearest_root(number) == FUNCTIONS["square_root"].exact(number, 1)
    for total, *weights in product((-7, 0, 1, 5), *[map(Fraction, (-1, 0, 2, 3)) for _ in range(3)]):
        if sum(weights):
            peers = [(False, Fraction(9)), *((True, weight) for weight in weights)]
            assert values.apportioned(Fraction(total), peers, lambda: None)[1:] == apportion(total, weights)


@pytest.mark.slow
def test_without_its_cap_the_incentive_charges_a_unit_more_than_it_earns(cli, monkeypatch):
    from tariff_engine.analysis.proofs.verdicts import Prover

    name, every = "loses_no_more_than_revenue", Prover.invariants
    monkeypatch.setattr(Prover, "invariants", lambda prover: {name: every(prover)[name]})
    monkeypatch.setattr(Prover, "sites", lambda _: {})
    said = cli(
        "prove", "nyiso/performance-incentive", "--set=cap_charges=false", "--seconds", AMPLE, "--json"
    )
    verdict = said.json["invariants"][0]
    assert (said.status, verdict["status"]) == (1, "refuted")
    assert Path(verdict["folder"], "units.csv").exists()
    run, explain = (shlex.split(command)[1:] for command in verdict["commands"])
    assert cli(*run).status == 1
    assert "net_capacity_revenue" in cli(*explain).out
    capped = cli(*(word.replace("cap_charges=false", "cap_charges=true") for word in run))
    assert capped.status == 0
