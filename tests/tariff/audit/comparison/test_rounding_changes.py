"""A change to the rounding of an hourly rule is shown to change its meaning."""

import shutil
from pathlib import Path

import pytest

import tariff

TCC = Path(__file__).parents[4] / "rules" / "nyiso" / "tcc"
AMOUNT = "tcc.mw * 1 h * (congestion[tcc.pow, hour] - congestion[tcc.poi, hour])"
MODES = ("half_up", "half_even", "floor")


def verdict(folder, old, new):
    for name, formula in (("old", old), ("new", new)):
        file = shutil.copytree(TCC, folder / name) / "payments.tariff"
        text = file.read_text(encoding="utf-8")
        assert f"round({AMOUNT}, 0.01 USD)" in text
        file.write_text(text.replace(f"round({AMOUNT}, 0.01 USD)", formula), encoding="utf-8")
    (change,) = tariff.diff(folder / "old", folder / "new").record["changes"]
    return change["verdict"]


@pytest.mark.parametrize("rounding", ["1 USD", "0.001 USD", *(f'0.01 USD, "{mode}"' for mode in MODES)])
def test_another_step_or_mode(tmp_path, rounding):
    old, new = f"round({AMOUNT}, 0.01 USD)", f"round({AMOUNT}, {rounding})"
    assert verdict(tmp_path, old, new) == "meaning changed"


@pytest.mark.parametrize("step", ["0.01 USD", "0.00000001 USD"])
def test_no_rounding(tmp_path, step):
    assert verdict(tmp_path, f"round({AMOUNT}, {step})", AMOUNT) == "meaning changed"


def test_naming_the_default_mode_changes_nothing(tmp_path):
    old, new = f"round({AMOUNT}, 0.01 USD)", f'round({AMOUNT}, 1 cent, "half_away")'
    assert verdict(tmp_path, old, new) == "same meaning"
