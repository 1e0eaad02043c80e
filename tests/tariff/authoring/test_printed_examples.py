from pathlib import Path

import pytest

MANIFEST = """
title: Made up
time_zone: UTC
inputs: {lines: {key: line, columns: {line: text, price: USD/MW, flow: MW}}}
versions: [{id: one, status: accepted, files: rules.tariff}]
"""
RULES = "rule total: USD = sum(line.price * line.flow for line in lines)\nrule third: ratio = 1 / 3"
EXAMPLE = """
examples:
  - name: printed
    inputs:
      lines: |
        line, price, flow
        A,    2.5,   100
        B,    -1.25, 40
"""
ROUNDED = "rounded_inputs: {lines: price}"  # 0.05 x 100 + 0.005 x 40 = 5.20 either way, around 200


def printed(rule, value):
    return f"printed:\n      {rule}: |\n        value\n        {value}"


def misprint(wrong, correct):
    return f"misprints: [{{rule: total, printed: {wrong}, correct: {correct}, why: A row is left out.}}]"


@pytest.fixture
def tested(cli):
    def run(*entries):
        Path("book/examples").mkdir(parents=True)
        Path("book/rulebook.yaml").write_text(MANIFEST)
        Path("book/rules.tariff").write_text(RULES)
        Path("book/examples/a.yaml").write_text(EXAMPLE + "".join(f"    {entry}\n" for entry in entries))
        return cli("test", "book")

    return run


@pytest.mark.parametrize(
    ("entries", "status"),
    [
        ([printed("third", "0.333")], 0),
        ([printed("third", "0.3330")], 1),
        ([printed("third", "33%")], 0),
        ([printed("third", "34%")], 1),
        ([printed("total", "205.20")], 1),
        ([ROUNDED, printed("total", "205.20")], 0),
        ([ROUNDED, printed("total", "194.80")], 0),
        ([ROUNDED, printed("total", "194.79")], 1),
        ([misprint("250.00", "201.00")], 1),
        ([ROUNDED, misprint("203.00", "200.00")], 1),
        (["rounded_inputs: {lines: prise}", printed("total", "200")], 2),
        ([ROUNDED, "findings: {}"], 2),
    ],
)
def test_the_tolerance_follows_from_the_printed_digits(tested, entries, status):
    assert tested(*entries).status == status


def test_a_failure_says_how_much_rounding_explains(tested):
    assert "-5.21 USD; rounding explains at most 5.205 USD" in tested(ROUNDED, printed("total", "205.21")).out


def test_a_misprint_is_shown_with_its_reason(tested):
    said = tested(misprint("250.00", "200.00"))
    assert said.status == 0
    assert "total is printed as 250.00, and is 200.00. A row is left out." in said.out
