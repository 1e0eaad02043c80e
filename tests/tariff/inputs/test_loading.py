import io
import zipfile
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariff.inputs.loader import load_inputs
from tariff_engine.support.problems import TariffError
from tests.input_programs import problems, program_with, rows
from tests.tariff.inputs.quoted_lines import quoted_lines

INPUTS = """
plants:
  key: [plant]
  columns:
    plant: text
    size: {type: MW, headers: [Rated MW]}
    built: day
    owner: {type: text, optional: true}
shares:
  key: [party]
  columns: {party: text, value: ratio}
meters:
  key: [hour]
  columns: {hour: hour, energy: MWh}
"""
CLEAN = "plant,size,built\nCafé,1234.5,2024-11-25\nMill,2,2024-01-02\n"
ROWS = [("Café", "1,234.5 MW", "2024-11-25", None), ("Mill", "2 MW", "2024-01-02", None)]


def load(*data):
    return load_inputs(program_with(INPUTS), data)


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "lines"),
    [
        *((CLEAN.encode(code), [2, 3]) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *((CLEAN.replace("\n", end), [2, 3]) for end in ("\r\n", "\r")),
        *((CLEAN.replace(",", mark), [2, 3]) for mark in "\t;|"),
        ("sep=;\n" + CLEAN.replace(",", ";").replace("1234.5", "1.234,50"), [3, 4]),
        ("Our plants\n\n" + CLEAN.replace("\nM", "\n\n,,\nM") + "\n", [4, 7]),
        (CLEAN.replace("\n", ",,\n"), [2, 3]),
        (CLEAN.replace("é", "e\N{COMBINING ACUTE ACCENT}\N{ZERO WIDTH SPACE}"), [2, 3]),
        (CLEAN.replace("Mill", "plant,size,built\nMill"), [2, 4]),
        (CLEAN.replace("1234.5", ' "1,234.50"'), [2, 3]),
        ('Note, BUILT ,rated_mw,Plant\n"a\nb",11/25/2024,1234.5,Café\n,1/2/2024,2,Mill', [2, 4]),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_rows_at_their_real_lines(tmp_path, content, lines):
    dataset = load(write(tmp_path, {"export.csv": content})).dataset
    assert rows(dataset, "plants") == ROWS
    assert dataset.tables["plants"].line.tolist() == lines


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("plants.csv", "", 1, "no headings"),
        ("Plants 2024.csv", "plant\n", 1, "`size` of `plants` is missing"),
        ("x.csv", "plant,size,biult\n", 1, "no column `biult`"),
        ("x.csv", "plant,size\n", 1, "`built` of `plants` is missing"),
        ("x.csv", "plant,size,built,onwer\n", 1, "no column `onwer`"),
        ("x.csv", "plant,size (kW),built\n", 1, "no column `size (kW)`"),
        ("x.csv", "plant,size,built,Size\n", 1, "more than one column"),
        ("x.csv", "Dam,1,2024-01-01\n" + CLEAN, 2, "above these headings"),
        ("x.csv", CLEAN + "Dam,1,000,2024-01-01\n", 4, "4 cells, for 3 headings"),
        ("x.csv", CLEAN + 'Dam,1,"2024-01-01', 4, "quotation mark"),
        ("x.csv", CLEAN.encode() + "Café,1,2024-01-01".encode("cp1252"), 4, "mixes"),
        ("x.csv", CLEAN.replace("Café", "Плотина").encode("cp1251"), 2, "not text in"),
        ("x.csv", "plant;size;built\nDam;1.234;2024-01-01", 2, "decimal mark"),
        ("x.csv", "plant;size;built\nDam;1;01/02/2024", 2, "day or the month first"),
        ("plants.xls", "PK", None, "not read"),
        ("plants.xlsx", "PK", None, "damaged"),
        ("x.zip", "PK", None, "damaged"),
        ("x.zip", zipped({"x.csv": "0" * 60_000_000}), None, "far more"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, name, content, line, cause):
    problem = problems(load, write(tmp_path, {name: content}))[0]
    assert (problem.file, problem.line) == (name, line)
    assert cause in problem.cause


def test_a_missing_path_gets_the_nearest_name(tmp_path):
    (problem,) = problems(load, write(tmp_path, {"plants.csv": CLEAN}) / "plant.csv")
    assert problem.remedy == "Did you mean `plants.csv`?"


def test_clutter_is_ignored_and_other_files_are_reported(tmp_path):
    clutter = dict.fromkeys((".x/plants.csv", "__MACOSX/plants.csv", "~$plants.csv"), "junk")
    inputs = load(write(tmp_path, {"in/plants.csv": CLEAN, "a.pdf": "", "b.csv": "x,y\n1,2", **clutter}))
    assert [file.name for file in inputs.files] == ["in/plants.csv"]
    assert [unused.name for unused in inputs.unused] == ["a.pdf", "b.csv"]


def test_kept_files_load_again_and_can_be_quoted(tmp_path):
    archive = zipped({"in/p.csv": CLEAN.encode("utf-16"), "__MACOSX/in/._p.csv": "junk"})
    dam = "plant,size,built\nDam,1,2024-01-01\n"
    write(tmp_path, {"x.zip": archive, "a/plants.csv": dam, "b/plants.csv": dam.replace("Dam", "Weir")})
    data = [tmp_path / "x.zip", tmp_path / "a", tmp_path / "b", tmp_path / "a/plants.csv"]
    first = load(*data)
    kept = write(tmp_path / "kept", {file.name: file.content for file in first.files})
    for other in (load(*reversed(data)), load(kept)):
        assert set(other.files) == set(first.files)
        assert rows(other.dataset, "plants") == rows(first.dataset, "plants")
        assert other.dataset.tables["plants"].files == ["2/plants.csv", "plants.csv", "x.zip/in/p.csv"]
    assert quoted_lines(kept, "x.zip/in/p.csv", [2, 99]) == {2: "Café,1234.5,2024-11-25"}
    assert quoted_lines(kept, "../a/plants.csv", [1]) == {}


def test_a_run_folder_gives_its_exact_results_by_name(tmp_path):
    result = "party,value,exact\n'=1+1,-0.333333333333,'-1/3\n't Zand,0.5,\n"
    files = {
        "run.json": "{}",
        "shares.csv": result,
        "other.csv": "party,value\nC,1",
        "inputs/plants.csv": CLEAN,
    }
    inputs = load(write(tmp_path, files))
    assert rows(inputs.dataset, "shares", "party") == [("'t Zand",), ("=1+1",)]
    assert inputs.dataset.tables["shares"].columns["value"].tolist() == [Fraction(1, 2), Fraction(-1, 3)]
    assert not inputs.dataset.tables["plants"].given
    assert [unused.name for unused in inputs.unused] == ["other.csv"]


def test_frames():
    hours = pd.date_range("2024-11-03 05:00Z", periods=2, freq="h", name="hour").tz_convert(
        "America/New_York"
    )
    plants = {
        "plant": ["'=a", "b"],
        "size": [0.1, 1e-7],
        "built": pd.Timestamp("2024-01-02"),
        "owner": [7, None],
    }
    meters = pd.DataFrame({"energy": np.array([0.1, 2], dtype=np.float32)}, index=hours)
    dataset = load({"plants": pd.DataFrame(plants), "meters": meters}).dataset
    assert rows(dataset, "plants") == [
        ("'=a", "0.1 MW", "2024-01-02", "7"),
        ("b", "0.0000001 MW", "2024-01-02", None),
    ]
    assert rows(dataset, "meters") == [("2024-11-03 01:00 EDT", "0.1 MWh"), ("2024-11-03 01:00 EST", "2 MWh")]
    assert problems(load, {"plant": meters})[0].remedy == "Did you mean `plants`?"


@settings(derandomize=True, deadline=None)
@given(st.integers(0, len(CLEAN)), st.lists(st.sampled_from([bytes([c]) for c in b'",;\t\r\n\0\xff\x81 1a'])))
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path_factory, place, damage):
    content = CLEAN.encode()[:place] + b"".join(damage) + CLEAN.encode()[place:]
    try:
        inputs = load(write(tmp_path_factory.mktemp("damaged"), {"plants.csv": content}))
    except TariffError as error:
        assert {problem.file for problem in error.problems} == {"plants.csv"}
    else:
        assert len(inputs.dataset.tables["plants"]) >= 2
