"""Copies of a day, and files of other kinds."""

from pathlib import Path
from zipfile import ZipFile

import pytest

from tariff.inputs.layouts.catalog import LAYOUTS
from tariff.inputs.loader import load_inputs
from tests.input_programs import problems, program_with, tcc_program

PRICES = (
    "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)\n"
)
CONSTRAINTS = "Time Stamp,Time Zone,Limiting Facility,Facility PTID,Contingency,Constraint Cost($)\n"
LOAD = "Time Stamp,Time Zone,Name,PTID,Integrated Load\n11/04/2024 01:00:00,EST,A,1,77\n"
KINDS = {
    "day-ahead-prices": ("damlbmp", "location, hour", PRICES + "11/04/2024 01:00,A,1,77,0,0\n"),
    "real-time-prices": ("rtlbmp", "location, hour", PRICES + "11/04/2024 01:00,A,1,77,0,0\n"),
    "real-time-intervals": (
        "realtime_zone",
        "location, interval_end",
        PRICES + "11/04/2024 01:05,A,1,77,0,0\n",
    ),
    "integrated-load": ("palIntegrated", "zone, hour", LOAD),
    "load-forecast": ("isolf", "posted_on, hour", "Time Stamp,NYISO\n11/04/2024 01:00,77\n"),
    "day-ahead-constraints": (
        "DAMLimitingConstraints",
        "facility, contingency, hour",
        CONSTRAINTS + "11/04/2024 01:00,EST,LINE,1,Base Case,77\n",
    ),
    "real-time-constraints": (
        "LimitingConstraints",
        "facility, contingency, time",
        CONSTRAINTS + "11/04/2024 01:05,EST,LINE,1,Base Case,77\n",
    ),
}


def program(kind):
    columns = ", ".join(f"{name}: {of}" for name, of in LAYOUTS[f"nyiso/{kind}"].gives.items())
    return program_with(f"given: {{reader: nyiso/{kind}, key: [{KINDS[kind][1]}], columns: {{{columns}}}}}")


def with_copy(folder, kind, old="", new=""):
    name, _, text = KINDS[kind]
    with ZipFile(folder / "month.zip", "w") as archive:
        archive.writestr(f"20241104{name}.csv", text)
    (folder / "copy.csv").write_text(text.replace(old, new))
    return load_inputs(program(kind), [folder])


@pytest.mark.parametrize("kind", KINDS)
def test_a_day_counts_once_and_a_differing_copy_names_both(tmp_path, kind):
    assert len(with_copy(tmp_path, kind).dataset.tables["given"]) == 1
    (problem,) = problems(with_copy, tmp_path, kind, "77", "78")
    assert all(name in f"{problem.file} {problem.cause}" for name in ("copy.csv", "month.zip/20241104"))


@pytest.mark.parametrize("kind", ["day-ahead-constraints", "real-time-constraints"])
def test_a_days_constraints_are_not_merged(tmp_path, kind):
    (problem,) = problems(with_copy, tmp_path, kind, "LINE", "OTHER")
    assert (problem.file, problem.line) == ("copy.csv", 2)
    assert "not in month.zip/20241104" in problem.cause


def test_load_is_not_a_poor_forecast(tmp_path):
    (tmp_path / "20241104palIntegrated.csv").write_text(LOAD)
    assert len(load_inputs(program("load-forecast"), [tmp_path]).unused) == 1


def test_a_renamed_real_time_file_is_not_day_ahead(shared, tmp_path):
    with ZipFile(shared / "nyiso/rtlbmp_zone/20241101rtlbmp_zone_csv.zip") as archive:
        (tmp_path / "prices.csv").write_bytes(archive.read("20241104rtlbmp_zone.csv"))
    (problem,) = problems(load_inputs, tcc_program(), [tmp_path])
    assert "may be real-time prices" in problem.cause


@pytest.mark.parametrize("status", [0, 2])
def test_many_unused_files_take_few_lines_even_if_the_run_fails(cli, status):
    Path("data/notes").mkdir(parents=True)
    Path("data/notes/letter.pdf").touch()
    with ZipFile("data/all.zip", "w") as archive:
        archive.writestr("damlbmp.csv", KINDS["day-ahead-prices"][2])
        for day in range(30):
            archive.writestr(f"{day:02}rtlbmp.csv", KINDS["real-time-prices"][2])
    if not status:
        Path("data/tccs.csv").write_text("tcc,holder,poi,pow,mw,start,end\n")
    said = cli("run", "nyiso/tcc", "data", "--out", "run")
    assert said.status == status
    assert said.err.count("not used") == 6
    assert all(text in said.err for text in ("all.zip/00rtlbmp.csv", "26 more", "notes/letter.pdf"))
