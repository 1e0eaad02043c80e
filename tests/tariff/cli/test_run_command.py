import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import tariff

RUN = ("run", "shares", "loads.csv", "--out", "out")
pytestmark = pytest.mark.usefixtures("shares")


def test_summary_says_what_was_and_was_not_settled(cli):
    Path("notes.csv").write_text("a,b\n1,2\n")
    said = cli(*RUN, "notes.csv")
    assert said.status == 0
    assert "shares first (accepted)" in said.out
    assert "-100.00 USD" in said.out
    assert "Skipped fee: it needs fees" in said.out
    assert "Optional inputs not given: credits" in said.out
    assert "not used: notes.csv" in said.err
    assert not Path("out/PROPOSAL.txt").exists()


def test_a_finding_exits_1_and_the_run_is_written(cli):
    Path("loads.csv").write_text("party,mw\nA,11\n")
    said = cli(*RUN)
    assert said.status == 1
    assert "within_limit" in said.out
    assert tariff.open_run("out").findings["key"].tolist() == [{"p": "A"}]


def test_a_proposal_says_so_everywhere(cli):
    assert "PROPOSAL" in cli(*RUN, "--version", "idea").out
    assert Path("out/PROPOSAL.txt").read_text().startswith("PROPOSAL")
    assert json.loads(Path("out/run.json").read_text())["proposal"] is True
    assert Path("out/charge.csv").read_text() == "p,value\nA,-100.00\nB,-200.00\n"
    assert "-200.00 USD" in cli("explain", "out", "charge", "p=B").out


def test_a_setting_is_recorded_and_explained(cli):
    record = cli(*RUN, "--set", "cost=30", "--json").json
    assert [(each["rule"], each["value"], each["set"]) for each in record["parameters"]] == [
        ("cost", "30", True)
    ]
    assert "Shared by load." in [each["text"] for each in record["assumptions"]]
    assert "-20.00 USD" in cli("explain", "out", "charge", "p=B").out


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (["--set", "cost"], "NAME=VALUE"),
        (["--set", "cost=1", "--set", "cost=2"], "given twice"),
        (["--from", "11/03/2024"], "not a day"),
        (["--output", "charges"], "Did you mean `charge`?"),
        (["--output", "fee"], "without fees"),
        (["--version", "none"], "no version"),
        (["--outt"], "tariff run --help"),
        (["absent.csv"], "no such file"),
    ],
)
def test_bad_usage_exits_2_as_text_or_json(cli, extra, message):
    said = cli(*RUN, *extra)
    assert (said.status, said.out) == (2, "")
    assert message in said.err
    said = cli(*RUN, *extra, "--json")
    (error,) = said.json["errors"]
    assert said.status == 2
    assert message in f"{error['cause']} {error['remedy']}"
    assert not Path("out").exists()


def test_a_cut_month_is_warned_of(cli):
    tariff.init("nyiso/tcc", "mine")
    assert "only part of 2024-11" in cli("run", "mine", "mine/data", "--out", "out").err


def test_text_never_acts_on_the_terminal(cli):
    Path("shares/rulebook.yaml").write_text(
        Path("shares/rulebook.yaml").read_text().replace("Made-up shares of a cost", r'"[red]\e[2J[/red]"')
    )
    assert r"[red]\x1b[2J[/red]" in cli(*RUN).out
    assert "\x1b" not in cli("run", "\x1b[2J", "--out", "other").err


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], text=True, stderr=subprocess.PIPE, **options)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"lark", "numpy", "pandas", "pyarrow", "pydantic", "sympy"}),
        (["check", "shares"], {"pandas", "pyarrow", "sympy"}),
        (["show", "shares"], {"pandas", "sympy"}),
        (list(RUN), {"sympy"}),
    ],
)
def test_heavy_libraries_are_loaded_only_when_needed(arguments, unwanted):
    code = f"import sys, tariff.cli; assert tariff.cli.exit_status({arguments}) == 0\n"
    done = python(
        code + f"assert not (loaded := {unwanted} & set(sys.modules)), loaded", stdout=subprocess.PIPE
    )
    assert done.returncode == 0, done.stderr


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = python("import sys, tariff.cli; sys.exit(tariff.cli.exit_status(['list']))", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, "")
