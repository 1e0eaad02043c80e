"""Real signals and write failures, at set points of a run."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tariff
from tariff.storage.work_folders import clear_abandoned, work_folder

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")

STATUS = {"SIGINT": 130, "SIGTERM": 143, "SIGHUP": 129, "SIGKILL": -9}
# Where it stops, how, whether a run was there, and which run must be there afterwards.
CASES = [
    ("writing", "SIGINT", False, None),
    ("writing", "SIGTERM", True, "earlier"),
    ("writing", "SIGKILL", False, None),
    ("written", "SIGHUP", True, "earlier"),
    ("written", "SIGKILL", True, "earlier"),
    ("moved aside", "SIGTERM", True, "earlier"),
    ("moved aside", "SIGKILL", True, "earlier"),
    ("exchanged", "SIGINT", True, "later"),
    ("exchanged", "SIGKILL", True, "later"),
    ("clearing", "SIGKILL", True, "later"),
    ("disk full", 0, False, None),
    ("disk full", 1000, True, "earlier"),
]


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_a_stopped_run_leaves_one_whole_run_or_none(shares):
    tariff.run(shares, "loads.csv", out="earlier")
    tariff.run(shares, "loads.csv", out="later", settings={"cost": "1"})
    for number, (_, _, replacing, _) in enumerate(CASES):
        os.mkdir(str(number))
        if replacing:
            shutil.copytree("earlier", f"{number}/out")
    ran = subprocess.run(
        [sys.executable, Path(__file__).with_name("stopped_runs.py")],
        input=json.dumps([(str(number), *case[:2]) for number, case in enumerate(CASES)]),
        capture_output=True,
        text=True,
        check=True,
    )
    assert json.loads(ran.stdout) == [STATUS.get(how, 2) for _, how, _, _ in CASES]
    assert ran.stderr.count("`out` could not be written: File too large") == 2
    assert "Traceback" not in ran.stderr
    for number, (point, how, _, kept) in enumerate(CASES):
        out = Path(str(number), "out")
        assert len(list(out.parent.glob(".tariff-*"))) == (how == "SIGKILL"), (point, how)
        if (point, how) == ("moved aside", "SIGKILL"):
            assert not out.exists()
            shutil.copytree(out.parent, "taken")
            tariff.open_run(out)
        assert contents(out) == (contents(Path(kept)) if kept else {}), (point, how)
        clear_abandoned(out)
        assert os.listdir(out.parent) == (["out"] if kept else []), (point, how)

    Path("taken/out").write_text("another's")
    tariff.run(shares, "loads.csv", out="taken/next")
    (recovered,) = Path("taken").glob("out-earlier-*")
    assert contents(recovered) == contents(Path("earlier"))
    assert Path("taken/out").read_text() == "another's"


def test_work_that_is_alive_or_not_ours_is_left_alone(tmp_path):
    for name, lock in ((".tariff-mine", "notes.txt"), (".tariff-far", "tariff.lock")):
        (tmp_path / name).mkdir()
        (tmp_path / name / lock).write_text("another computer\nout")
    with work_folder(tmp_path / "out") as work:
        (work / "new").write_text("half done")
        before = contents(tmp_path)
        clear_abandoned(tmp_path / "out")
        assert contents(tmp_path) == before
    assert sorted(os.listdir(tmp_path)) == [".tariff-far", ".tariff-mine"]
