"""What Windows leaves to a program. Its branches are taken here by saying that this is Windows."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tariff.cli import terminal
from tariff.cli.wildcards import expanded
from tariff_engine.support.shell import command_line, windows_word, with_signs


def test_wildcards_and_the_home_folder_are_expanded_and_nothing_else(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, "home")
    for name in ("b[1].csv", "a.csv", "b1.csv", "a.txt"):
        Path(name).touch()
    assert list(expanded(["*.csv", "b[1].c?v"])) == ["a.csv", "b1.csv", "b[1].csv", "b[1].csv"]
    assert list(expanded(["~", "~\\data", "--out=~/run"])) == ["home", "home\\data", "--out=home/run"]
    kept = ["*.xlsx", "~$a.csv", "party=$HOME", "%USERPROFILE%", "*.csv:dates=day-first"]
    assert list(expanded(kept)) == kept


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        ("party=$(calc)", '"party={U+0024}(calc)"'),
        ("party=%PATH%", '"party={U+0025}PATH%"'),
        ("party=a`n\u201d", '"party=a{U+0060}n{U+201D}"'),
        ("rate=5% in US$", '"rate=5% in US$"'),
    ],
)
def test_signs_that_act_within_quotes_go_by_number(word, quoted):
    assert windows_word(word) == quoted
    assert with_signs(quoted[1:-1]) == word


def test_a_name_that_looks_like_a_numbered_sign_is_kept():
    assert with_signs(command_line("{U+0024}")[1:-1]) == "{U+0024}"


def test_the_command_reads_a_numbered_sign(cli, shares):
    Path("loads.csv").write_text("party,mw\nA$B,1\n")
    cli("run", shares, "loads.csv", "--out", "out")
    said = cli("explain", "out", "charge", "p=A{U+0024}B")
    assert said.status == 0 and "A$B" in said.out


@pytest.mark.parametrize(("platform", "is_quiet"), [("win32", True), ("linux", False)])
def test_windows_tells_of_a_closed_pipe_as_an_invalid_argument(tmp_path, monkeypatch, platform, is_quiet):
    def closed(text):
        raise OSError(errno.EINVAL, "Invalid argument")

    with (tmp_path / "pipe").open("w") as pipe, monkeypatch.context() as patch:
        pipe.write = closed
        patch.setattr(sys, "platform", platform)
        patch.setattr(sys, "stdout", pipe)
        if is_quiet:
            terminal.say("text")
        else:
            with pytest.raises(OSError):
                terminal.say("text")


def test_redirected_output_keeps_its_letters():
    narrow = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    code = r"from tariff.cli.terminal import *; redirect_in_utf8(); say('\u0141\xf3d\u017a')"
    said = subprocess.check_output([sys.executable, "-c", code], env=os.environ | narrow)
    assert said.decode().strip() == "Łódź"
