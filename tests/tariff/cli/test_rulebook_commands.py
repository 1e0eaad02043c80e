import os
import re
import shlex
from pathlib import Path

import pytest

import tariff

ROOT = Path(__file__).parents[3]


def test_the_public_api_is_what_the_docs_list():
    documented = re.findall(r"^\| `(\w+)\(", (ROOT / "docs/python-api.md").read_text(), re.MULTILINE)
    assert sorted([*documented, "TariffError"]) == sorted(tariff.__all__)
    assert all(callable(getattr(tariff, name)) for name in tariff.__all__)


def test_the_documented_python_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/python-api.md").read_text(), re.DOTALL)[1], {})
    assert "tcc_payment[tcc=T1, month=2024-11]" in capsys.readouterr().out


def test_the_documented_example_passes(tmp_path):
    mine = tariff.init("nyiso/tcc", tmp_path / "mine")
    text = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/testing.md").read_text(), re.DOTALL)[1]
    (mine / "examples/checks.yaml").unlink()
    (mine / "examples/payments.yaml").write_text(text)
    assert tariff.test(mine, cases=0).frame["passed"].tolist() == [True]


def test_version_list_and_check(cli):
    assert cli("--version").out == f"tariff {tariff.__version__}\n"
    assert "nyiso/tcc" in cli("list").out
    assert "nyiso/tcc" in tariff.list_rulebooks().tables["rulebooks"]["name"].tolist()
    assert cli("check", "nyiso/tcc", "--json").json["errors"] == []
    assert "Did you mean `nyiso/tcc`?" in cli("check", "nyiso/tc").err


def test_show_gives_rules_parameters_versions_and_inputs(cli, shares):
    shown = " ".join(cli("show", shares, "--version", "first").out.split())
    for fact in ("charge[p] * USD", "cost USD = 100 USD", "idea PROPOSAL", "mw MW", "credits (optional)"):
        assert fact in shown
    one = cli("show", shares, "fee").out
    assert "= p.amount" in one
    assert "Input fees" in one
    assert "Input loads" not in one
    assert "Did you mean `fee`?" in cli("show", shares, "feee").err


@pytest.mark.parametrize("name", tariff.list_rulebooks().tables["rulebooks"]["name"])
def test_init_prints_a_command_that_works(cli, name):
    program, *arguments = shlex.split(cli("init", name, "my book").out.splitlines()[-1])
    assert program == "tariff"
    said = cli(*arguments)
    assert said.status == 0, said.err
    assert "not used" not in said.err


def test_init_never_overwrites(cli):
    Path("mine").mkdir()
    Path("mine/notes.txt").write_text("my work")
    assert cli("init", "nyiso/tcc", "mine").status == 2
    assert os.listdir("mine") == ["notes.txt"]


def test_a_folder_with_a_shipped_name_is_never_passed_over(cli):
    cli("init", "nyiso/tcc", "nyiso/tcc")
    assert "./nyiso/tcc" in cli("check", "nyiso/tcc").err
    assert cli("check", "./nyiso/tcc").status == 0


@pytest.mark.parametrize("group", [(), ("solve",)])
def test_help_cuts_no_summary_short(cli, group):
    commands = cli(*group, "--help").out.partition("Commands:")[2]
    assert commands
    assert "..." not in commands
