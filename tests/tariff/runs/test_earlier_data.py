"""Reading each file once, and settling again from the tables that a run stored."""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import tariff
from tariff.inputs import loader
from tariff_engine.support.problems import TariffError
from tariff_engine.tables import decimal_cells

MANIFEST = """title: Made up
time_zone: UTC
inputs:
  loads: {key: [party], columns: {party: text, mw: MW}}
outputs: [charge]
versions:
  - {id: first, status: accepted, files: [rules.tariff]}
"""
RULES = "parameter rate: USD/MW = 2 USD/MW\nrule charge[p in loads]: USD = p.mw * rate\n"


@pytest.fixture(autouse=True)
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("book").mkdir()
    Path("book/rulebook.yaml").write_text(MANIFEST)
    Path("book/rules.tariff").write_text(RULES)
    Path("loads.csv").write_text("party,mw,side\nB,1.500,buy\nA,2.250,buy\n")


@pytest.fixture
def parsed(monkeypatch):
    """The names of the files that have been parsed."""
    names, harvest_of = [], loader.harvest_of
    monkeypatch.setattr(
        loader, "harvest_of", lambda file, *more: names.append(file.name) or harvest_of(file, *more)
    )
    return names


def charges(run):
    return dict(run.outputs["charge"].to_numpy())


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_what_if_parses_nothing_and_is_the_run_that_reading_gives(parsed):
    tariff.run("book", "loads.csv", out="first")
    again = tariff.run("book", "first/inputs", settings={"rate": 4}, out="again")
    assert parsed == ["loads.csv"]
    assert charges(again) == {"A": 9, "B": 6}
    assert "side" in again.record["warnings"][0]
    tariff.run("book", "loads.csv", settings={"rate": 4}, out="plain")
    assert contents("again") == contents("plain")
    shutil.rmtree("first")
    assert tariff.verify("again").passed


def test_diff_parses_the_files_once_and_an_earlier_runs_not_at_all(parsed):
    tariff.run("book", "loads.csv", out="first")
    for data in ("loads.csv", "first/inputs"):
        old, new = tariff.diff("book", "book", data, settings={"rate": 4}).runs
        assert (charges(old)["B"], charges(new)["B"]) == (3, 6)
        assert parsed == ["loads.csv"] * 2


@pytest.mark.parametrize(
    ("path", "content", "expected"),
    [
        ("first/inputs/loads.csv", "party,mw\nB,5\n", {"B": 10}),
        ("first/inputs/loads 2.csv", "party,mw\nC,5\n", {"A": 4.5, "B": 3, "C": 10}),
        ("first/tables/loads.parquet", "damaged", {"A": 4.5, "B": 3}),
        ("book/rulebook.yaml", MANIFEST.replace("MW", "GW"), {"A": 4500, "B": 3000}),
    ],
)
def test_the_files_are_read_again_if_the_stored_tables_may_not_be_theirs(path, content, expected):
    tariff.run("book", "loads.csv", out="first")
    Path(path).write_text(content)
    assert charges(tariff.run("book", "first/inputs", out="again")) == expected
    assert tariff.verify("again").passed


def test_the_earlier_read_settings_hold_unless_others_are_given():
    Path("loads.csv").write_text("party;mw\nA;1,500\n")
    tariff.run("book", "loads.csv", read={"decimal": "comma"}, out="first")
    assert charges(tariff.run("book", "first/inputs")) == {"A": 3}
    assert charges(tariff.run("book", "first/inputs", read={"decimal": "point"})) == {"A": 3000}


def test_the_bytes_that_were_read_are_kept_though_the_file_then_changes(monkeypatch):
    before, harvest_of = Path("loads.csv").read_bytes(), loader.harvest_of

    def meddling(*arguments):
        Path("loads.csv").write_text("party,mw\nZ,9\n")
        return harvest_of(*arguments)

    monkeypatch.setattr(loader, "harvest_of", meddling)
    assert tariff.run("book", "loads.csv", out="first").read("inputs/loads.csv") == before


def test_files_typed_as_they_are_read_join_those_that_are_not(monkeypatch):
    Path("loads 2.csv").write_text('party,mw\nC,"1,000.5"\nD,7\n')
    Path("loads 3.csv").write_text("party,mw\nE,-3.5\nA,2.25\n")
    Path("loads 4.csv").write_text("party,mw\nF,40000\n")
    files = sorted(Path().glob("*.csv"))
    tariff.run("book", *files, out="plain")
    monkeypatch.setattr(decimal_cells, "_FEWEST_ROWS", 1)
    run = tariff.run("book", *files, out="typed")
    assert charges(run) == {"A": Decimal("4.5"), "B": 3, "C": 2001, "D": 14, "E": -7, "F": 80000}
    assert contents("typed") == contents("plain")


def test_narrow_rows_that_differ_are_refused(monkeypatch):
    monkeypatch.setattr(decimal_cells, "_FEWEST_ROWS", 1)
    Path("loads.csv").write_text("party,mw\nA,30000\nA,-30000\n")
    with pytest.raises(TariffError, match="two rows for party A"):
        tariff.run("book", "loads.csv")
