"""The script that counts the changed formulas which `tariff test` catches."""

from pathlib import Path

import pytest
import yaml

from benchmarks import mutation
from benchmarks.mutation.__main__ import complaints, main, measure
from benchmarks.mutation.mutants import mutants
from benchmarks.mutation.trial import Trial, fails_whole_test
from tariff.storage.library import open_book

MANIFEST = """
title: Made-up fees
time_zone: America/New_York
inputs:
  plants: {key: [plant], columns: {plant: text, energy: MWh}}
outputs: [fee]
versions: [{id: first, status: proposed, files: [rules.tariff]}]
"""
RULES = """
parameter free: MWh = 10 MWh
rule fee[plant in plants]: USD = max(plant.energy - free, 0) * 2 USD/MWh
rule gap[plant in plants]: MWh = abs(plant.energy - free)
invariant never_negative[plant in plants]: fee[plant] >= 0
"""
EXAMPLES = """
examples:
  - name: 5 MWh over, at $2
    inputs:
      plants: |
        plant, energy
        Ash,   15
    expect:
      fee: |
        plant, value
        Ash,   10
"""


@pytest.fixture
def rulebook(tmp_path):
    (tmp_path / "examples").mkdir()
    (tmp_path / "rulebook.yaml").write_text(MANIFEST)
    (tmp_path / "rules.tariff").write_text(RULES)
    (tmp_path / "examples/fees.yaml").write_text(EXAMPLES)
    return str(tmp_path)


def test_each_mutant_meets_the_fate_worked_out_by_hand(rulebook):
    fates = [
        (name.split()[0], name[name.index("{") + 1 : name.index("}")], fate)
        for name, fate in measure(rulebook, {}).items()
    ]
    assert fates == [
        ("free", "10 MWh -> 11", "caught"),
        ("fee", "* -> /", "refused"),
        ("fee", "max -> min", "caught"),
        ("fee", "- -> +", "caught"),
        ("fee", "- swapped", "caught"),
        ("fee", "0 -> 1", "survived"),  # 5 MWh is above either floor
        ("fee", "2 USD/MWh -> 3", "caught"),
        ("gap", "abs dropped", "survived"),  # no example reads `gap`
        ("gap", "- -> +", "survived"),
    ]


def test_the_short_cuts_agree_with_testing_a_changed_copy(rulebook):
    book = open_book(rulebook)
    trial = Trial(book)
    pairs = [
        (trial.fails_an_example(mutant.declaration.name.name), fails_whole_test(book, mutant, text, 0))
        for mutant in mutants(book)
        if (text := trial.apply(mutant)) is not None
    ]
    assert set(pairs) == {(True, True), (False, False)}


def test_a_rerun_tries_only_former_survivors(rulebook):
    first, second = list(measure(rulebook, {}))[:2]
    fates = measure(rulebook, {first: "survived", second: "caught"})
    assert (fates[first], fates[second]) == ("caught", "caught")


def test_the_list_must_hold_the_survivors_and_no_others():
    fates = {"a": "survived", "b": "survived", "c": "caught"}
    assert complaints(fates, {"a": "It cannot differ.", "c": "Stale."}) == [
        "unexplained: b",
        "explained, but not a survivor: c",
    ]


def test_an_unexplained_survivor_fails_the_command(rulebook, tmp_path, capsys):
    assert main([rulebook, "--records", str(tmp_path / "records")]) == 1
    assert "| All | 1 | 8 | 5 | 3 | 62.5% |" in capsys.readouterr().out


def test_each_explained_survivor_is_a_mutant_of_a_shipped_rule():
    explained = yaml.safe_load(Path(mutation.__file__).with_name("survivors.yaml").read_text())
    for rulebook, reasons in explained.items():
        assert set(reasons) <= {mutant.name for mutant in mutants(open_book(rulebook))}
