"""Headings and percentages as an Excel user types them. All data is made up."""

import pytest

import tariff
from tariff.inputs.loader import load_inputs
from tests.input_programs import program_with

INPUTS = """
terms:
  key: [tcc]
  columns: {tcc: text, holder: text, start: day, end: day}
discounts:
  key: [party]
  columns: {party: text, discount: "%"}
"""


def load(tmp_path, text):
    (tmp_path / "mine.csv").write_text(text)
    return load_inputs(program_with(INPUTS), [tmp_path / "mine.csv"])


def test_headings_with_a_word_added_are_named_and_the_file_is_not_passed_over(tmp_path):
    with pytest.raises(tariff.TariffError) as raised:
        load(tmp_path, "TCC ID,Holder,Start Date,End Date\nT1,A,2024-11-01,2024-11-30\n")
    remedies = [problem.remedy for problem in raised.value.problems]
    assert remedies == ["Did you mean `tcc`?", "Did you mean `start`?", "Did you mean `end`?"]


@pytest.mark.parametrize(
    ("other", "doubted"), [("10%", True), ("0.1", True), ("1", True), ("10", False), ("1.5", False)]
)
def test_a_fraction_among_percentages_is_warned_of(tmp_path, other, doubted):
    warnings = load(tmp_path, f"party,discount\nA,{other}\nB,0.05\n").notes
    assert any("as `discount` is in percent" in warning for warning in warnings) == doubted
