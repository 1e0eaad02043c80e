"""The ways of working that only large data takes, on small data with the thresholds lowered."""

import os
import subprocess
import sys
import threading
from concurrent.futures import CancelledError
from datetime import UTC, datetime
from fractions import Fraction
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

import tariff
from tariff.inputs.layouts.stamps import read_stamps
from tariff.runs import stored_columns
from tariff_engine.support import threads
from tariff_engine.support.problems import TariffError
from tariff_engine.tables import dataset_builder as building
from tariff_engine.tables import narrow
from tariff_engine.tables.arrow import arrow_texts, as_arrow, as_numpy
from tariff_engine.tables.raw import RawTable
from tariff_engine.values.calendars import Calendar

FIXTURES = Path(__file__).parents[3] / "fixtures"


@pytest.fixture
def all_is_large(monkeypatch):
    for module in (threads, building):
        monkeypatch.setattr(module, "MANY_ROWS", 0)
    monkeypatch.setattr(narrow, "_BLOCK", 3)
    monkeypatch.setattr(stored_columns, "_GROUP", 4)


@pytest.mark.usefixtures("all_is_large")
def test_threads_blocks_and_groups_keep_each_row_whole(shares):
    Path("loads.csv").write_text("party,mw\n" + "".join(f"P{n},{n}.5\n" for n in (9, 3, 7, 1, 5, 3)))
    Path("loads 2.csv").write_text("party,mw\n" + "".join(f"P{n},{n}.5\n" for n in (8, 2, 6, 4)))
    tariff.run(shares, "loads.csv", "loads 2.csv", out="out")
    stored = pq.read_table("out/tables/loads.parquet").to_pydict()
    assert list(map(Fraction, stored["mw"], stored["mw:denominator"])) == [n + 0.5 for n in range(1, 10)]
    assert stored[":line"] == [5, 3, 3, 5, 6, 4, 4, 2, 2]
    assert Path("out/inputs/loads 2.csv").read_bytes() == Path("loads 2.csv").read_bytes()
    text = tariff.explain("out", "size", {"p": "P6"}).text
    assert "6,500 kW" in text
    assert "loads 2.csv:4" in text


@pytest.mark.usefixtures("all_is_large")
def test_each_column_reports_its_problems(shares):
    Path("loads.csv").write_text("party,mw\nA,x\n,2\n")
    with pytest.raises(TariffError) as raised:
        tariff.run(shares, "loads.csv")
    assert [problem.line for problem in raised.value.problems] == [2, 3]


@pytest.mark.usefixtures("all_is_large")
@pytest.mark.parametrize("values", [[], [7] * 9, [7] * 8 + [1], [7] * 4 + [1] * 4, [True] * 5 + [False]])
def test_a_stored_column_that_starts_alike_comes_back(values):
    content = stored_columns.pack({"x": np.array(values)})
    assert stored_columns.Packed(content).integers("x").tolist() == values


@pytest.mark.usefixtures("all_is_large")
def test_storing_stops_when_the_run_is_abandoned():
    abandoned = threading.Event()
    abandoned.set()
    with pytest.raises(CancelledError):
        stored_columns.pack({"x": np.arange(9)}, abandoned)


@pytest.mark.parametrize("values", [[True, False, False] * 5, list(range(-3, 12))])
def test_a_slice_of_an_arrow_array_keeps_its_place(values):
    assert as_numpy(as_arrow(np.array(values)).slice(9, 5)).tolist() == values[9:14]


def test_stamps_around_a_change_of_clocks():
    utc = {
        "11/02/2024 23:55:10": (11, 3, 3, 55, 10),
        "11/03/2024 01:30": (11, 3, 5, 30),
        "11/03/2024 02:00": (11, 3, 7),
        "11/04/2024 02:00": (11, 4, 7),
        "03/10/2024 03:00": (3, 10, 7),
    }
    raw = RawTable("prices", "prices.csv", np.arange(5), {"stamp": arrow_texts(list(utc))})
    instants, repeated = read_stamps(raw, Calendar("America/New_York"))
    assert instants.tolist() == [datetime(2024, *at, tzinfo=UTC).timestamp() for at in utc.values()]
    assert repeated.tolist() == [False, True, False, False, False]


def test_a_run_that_fails_after_its_data_is_written_leaves_nothing(tmp_path):
    with pytest.raises(TariffError, match="no output can be computed"):
        tariff.run("nyiso/tcc", FIXTURES / "nyiso/tcc/tccs.csv", out=tmp_path / "new" / "run")
    assert os.listdir(tmp_path) == []


def test_a_run_imports_neither_pandas_nor_sympy():
    script = "import sys, tariff; tariff.run(*sys.argv[1:]); print({'pandas', 'sympy'} & set(sys.modules))"
    command = [sys.executable, "-c", script, "nyiso/tcc", FIXTURES / "nyiso/tcc"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "set()\n"


def test_amounts_that_seldom_repeat_are_read_row_by_row(shares):
    loads = {f"P{n:03}": f"{n % 150 + 1}.{n % 7}5" for n in range(300)}
    Path("loads.csv").write_text("party,mw\n" + "".join(f"{party},{mw}\n" for party, mw in loads.items()))
    Path("shares/shares.tariff").write_text("rule charge[p in loads]: MW = p.mw\nrule fee: USD = 0 USD\n")
    rows = tariff.run("shares", "loads.csv").outputs["charge"].to_numpy()
    assert {party: str(mw) for party, mw in rows} == loads
