"""Runs the guide's commands on ISO-NE's two statements, and compares what it says that they print."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
PAGE = (ROOT / "docs/isone-statements.md").read_text()


@pytest.mark.slow
def test_the_guide_prints_what_it_shows(shared, cli):
    shutil.copytree(ROOT / "fixtures/isone/maps", "maps")
    for name in ("sr_dalocsum", "sd_daasdt"):
        shutil.copy(next((shared / "other-markets/isone").glob(f"{name}*")), f"{name}.csv")
    old, new = re.search(r"change `(.+?)` to `(.+?)`", PAGE).groups()
    Path("planted.csv").write_text(Path("sr_dalocsum.csv").read_text().replace(old, new, 1))
    statuses = []
    for command, shown in re.findall(r"^\$ tariff (.*)\n((?:(?!\$ |```).*\n)*)", PAGE, re.MULTILINE):
        said = cli(*shlex.split(command))
        statuses.append(said.status)
        for part in shown.split("...\n"):
            assert part in said.out
    assert statuses == [0, 0, 1, 0, 0]


def test_the_guide_quotes_the_map_as_it_is():
    (quoted,) = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)
    assert quoted in (ROOT / "fixtures/isone/maps/sr_dalocsum.yaml").read_text()
