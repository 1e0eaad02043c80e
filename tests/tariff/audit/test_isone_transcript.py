"""ISO-NE's two statements reconcile under their whole maps, line for line as the transcript has it."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
TRANSCRIPT = Path(__file__).with_name("isone_transcript.txt").read_text()


@pytest.mark.slow
def test_the_commands_print_the_transcript(shared, cli):
    shutil.copytree(ROOT / "fixtures/isone/maps", "maps")
    for name in ("sr_dalocsum", "sd_daasdt"):
        shutil.copy(next((shared / "other-markets/isone").glob(f"{name}*")), f"{name}.csv")
    old, new = "110.01,0.5,3.5,9350.85", "111.01,0.5,3.5,9435.85"  # a dollar more on 85 MWh
    Path("planted.csv").write_text(Path("sr_dalocsum.csv").read_text().replace(old, new, 1))
    statuses = []
    for command, shown in re.findall(r"^\$ tariff (.*)\n((?:(?!\$ ).*\n)*)", TRANSCRIPT, re.MULTILINE):
        said = cli(*shlex.split(command))
        statuses.append(said.status)
        for part in shown.split("...\n"):
            assert part in said.out
    assert statuses == [0, 0, 1, 0, 0]
