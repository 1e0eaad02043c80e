"""What a run says of outputs marked `warn`, and of conditions that it could not check."""

from pathlib import Path

import pytest

import tariff
from tariff.cli.run_summary import summary

MANIFEST = """
title: Made-up loads
time_zone: America/New_York
inputs:
  loads: {key: [party], columns: {party: text, mw: MW}}
%s
outputs:
  large: {role: diagnostic, title: Large loads, warn: true}
  load: supporting
versions:
  - {id: first, status: proposed, files: [rules.tariff]}
"""
RULES = """
rule load[p in loads]: MW = loads[p].mw
rule large[p in loads where loads[p].mw > 5 MW]: MW = loads[p].mw
"""


def settle(folder: Path, sizes, absent=""):
    inputs = "\n".join(f"  {name}: {{key: [party], columns: {{party: text, mw: MW}}}}" for name in absent)
    checks = "".join(f"invariant {name}_up[p in {name}]: {name}[p].mw > 0 MW\n" for name in absent)
    (folder / "rulebook.yaml").write_text(MANIFEST % inputs)
    (folder / "rules.tariff").write_text(RULES + checks)
    rows = "".join(f"{party},{size}\n" for party, size in zip("ABCDE", sizes, strict=True))
    (folder / "loads.csv").write_text(f"party,mw\n{rows}")
    return tariff.run(folder, folder / "loads.csv")


@pytest.mark.parametrize(
    ("sizes", "warnings"),
    [
        ((1, 1, 1, 1, 1), []),
        ((9, 1, 9, 1, 9), ["Large loads: A; C; E (large.csv)"]),
        ((9, 9, 9, 9, 9), ["Large loads: A; B; C; and 2 more (large.csv)"]),
    ],
)
def test_a_marked_output_warns_only_if_it_has_rows(tmp_path, sizes, warnings):
    assert settle(tmp_path, sizes).record["warnings"] == warnings


def test_many_unchecked_conditions_take_one_line(tmp_path):
    def said(absent):
        return [line for line in summary(settle(tmp_path, [1] * 5, absent)) if line.startswith("Not checked")]

    assert said("xyz") == [f"Not checked {name}_up: it needs {name}" for name in "xyz"]
    assert said("wxyz") == ["Not checked: 4 conditions, for want of w, x, y, z; run.json lists them"]


def test_a_period_that_selects_no_billed_rows_is_warned_of():
    sample = Path(__file__).parents[3] / "fixtures/nyiso/auction"
    assert tariff.run("nyiso/auction", sample).record["warnings"] == []
    run = tariff.run("nyiso/auction", sample, from_day="2024-01-01", to_day="2024-01-31")
    assert any("`acr` has no dates" in warning for warning in run.record["warnings"])
