"""Files that go to a spreadsheet, and that come from one."""

import hashlib
import json
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
import xlsxwriter
from hypothesis import given, seed
from hypothesis import strategies as st

import tariff
from tariff.storage.formula_guards import guard_text, unguard_text

NAME = "x;=1+1;y"


@seed(1)
@given(st.text(";\t\r\n=+-@'\" x", max_size=8))
def test_no_piece_of_guarded_text_is_a_formula_and_the_text_comes_back(text):
    guarded = guard_text(text)
    first, *others = re.split("[;\t\r\n]", guarded)
    assert not any(piece.startswith(tuple("=+-@")) for piece in [first, *(p.lstrip('"') for p in others)])
    assert unguard_text(guarded) == text


@pytest.fixture
def out(shares):
    Path("loads.csv").write_text(f'party,mw\n"{NAME}",1\n')
    return tariff.run(shares, "loads.csv", out="out")


def test_a_formula_after_a_semicolon_is_guarded_and_read_back(out, shares, cli):
    assert Path("out/charge.csv").read_text().splitlines()[1] == "x;'=1+1;y,-100.00"
    assert out.outputs["charge"].iloc[0, 0] == NAME
    assert cli("reconcile", "out", "charge", "out/charge.csv").status == 0
    Path("loads.csv").write_text("party,mw\nx;'=1+1;y,1\n")
    assert tariff.run(shares, "loads.csv").outputs["charge"].iloc[0, 0] == NAME


@pytest.mark.parametrize(("release", "passes"), [("0.1.0", True), (tariff.__version__, False)])
def test_only_the_first_release_wrote_it_unguarded(out, release, passes):
    content = Path("out/charge.csv").read_bytes().replace(b";'=", b";=")
    Path("out/charge.csv").write_bytes(content)
    out.record["sha256"]["charge.csv"] = hashlib.sha256(content).hexdigest()
    Path("out/run.json").write_text(json.dumps(out.record | {"engine_version": release}))
    assert tariff.verify("out").passed == passes
    assert tariff.open_run("out").outputs["charge"].iloc[0, 0] == NAME


@pytest.mark.parametrize(
    ("state", "formula", "is_doubted"),
    [
        ('calcCompleted="0"', True, True),
        ('calcMode="manual" calcOnSave="0"', True, True),
        ('calcMode="manual"', True, False),
        ('calcCompleted="0"', False, False),
    ],
)
def test_formulas_of_a_half_calculated_workbook_are_doubted(shares, state, formula, is_doubted):
    with xlsxwriter.Workbook("made.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["party", "mw"])
        sheet.write_row(1, 0, ["A", 2])
        if formula:
            sheet.write_formula(1, 1, "=1+2", None, 2)
    with ZipFile("made.xlsx") as made, ZipFile("loads.xlsx", "w") as saved:
        for name in made.namelist():
            saved.writestr(name, made.read(name).replace(b'fullCalcOnLoad="1"', state.encode()))
    run = tariff.run(shares, "loads.xlsx")
    billed = tariff.reconcile(run, "size", "loads.xlsx", columns={"p": "party", "value": "mw"})
    for warnings in (run.record["warnings"], billed.warnings):
        assert ("1 formula, from cell B2 on" in " ".join(warnings)) == is_doubted
