import json
import os
import shutil
from hashlib import sha256
from pathlib import Path

import pytest

import tariff

RUN = ("run", "shares", "loads.csv", "--out", "out")
pytestmark = pytest.mark.usefixtures("shares")


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }


def test_the_same_inputs_give_the_same_bytes_and_every_file_is_hashed(tmp_path):
    tariff.init("nyiso/tcc", "one/mine")
    tariff.init("nyiso/tcc", "two/mine")
    tariff.run("one/mine", "one/mine/data", out="first")
    tariff.run(
        tmp_path / "two/mine", *sorted((tmp_path / "two/mine/data").iterdir(), reverse=True), out="second"
    )
    files = contents("first")
    assert files == contents("second")
    record = files.pop("run.json")
    assert files.pop(".gitattributes").endswith(b"* -text\n")
    assert str(tmp_path).encode() not in record
    assert json.loads(record)["sha256"] == {
        name: sha256(content).hexdigest() for name, content in files.items()
    }
    assert files["inputs/tccs.csv"] == Path("one/mine/data/tccs.csv").read_bytes()


def test_explain_needs_only_the_run_folder(cli):
    tariff.init("nyiso/prices", "prices")
    tariff.init("nyiso/tcc", "mine")
    manifest = Path("mine/rulebook.yaml")
    manifest.write_text(manifest.read_text().replace("[nyiso/prices]", "[../prices]"))
    tariff.run("mine", "mine/data", out="out")
    shutil.rmtree("mine")
    shutil.rmtree("prices")
    os.rename("out", "moved")
    said = cli("explain", "moved", "hourly_payment", "tcc=T002", "hour=2024-11-03 00:00")
    assert "-186.00 USD" in said.out  # 12.5 MW x (5.98 - 20.86)
    assert "mine/payments.tariff:4" in said.out
    assert "made-up-20241103damlbmp_zone.csv:3" in said.out


def test_huge_numbers_survive_the_stored_tables(cli):
    Path("loads.csv").write_text("party,mw\nA,-123456789012345678901234567890.5\nB,1/3\n")
    cli(*RUN)
    assert "-123,456,789,012,345,678,901,234,567,890,500 kW" in cli("explain", "out", "size", "p=A").out


@pytest.mark.parametrize("name", ["rules/shares/shares.tariff", "tables/loads.parquet"])
def test_explain_refuses_a_changed_or_missing_file(cli, name):
    cli(*RUN)
    path = Path("out", name)
    path.write_bytes(path.read_bytes() + b"\n")
    assert f"{path}: error: this file has changed" in cli("explain", "out", "charge", "p=A").err
    path.unlink()
    assert f"{path}: error: this file is missing" in cli("explain", "out", "charge", "p=A").err


@pytest.mark.parametrize(
    ("record", "message"), [('{"format": 2}', "Upgrade"), ('{"format": 1}', "damaged"), ("[", "damaged")]
)
def test_a_record_that_cannot_be_read_is_refused(cli, record, message):
    cli(*RUN)
    Path("out/run.json").write_text(record)
    assert message in cli("explain", "out", "charge", "p=A").err


def test_an_earlier_run_is_replaced_only_when_asked_and_refused_before_any_work(cli):
    Path("out").mkdir()
    assert cli(*RUN, "--output", "size").status == 0
    assert "--overwrite" in cli(*RUN, "absent.csv").err
    assert cli(*RUN, "--overwrite").status == 0
    assert not Path("out/size.csv").exists()
    assert sorted(os.listdir()) == ["loads.csv", "out", "shares"]


@pytest.mark.parametrize("name", ["notes.txt", "inputs/more.csv", "charge.csv", "run.json"])
def test_overwrite_never_destroys_other_work(cli, name):
    cli(*RUN)
    Path("out", name).write_text("my work")
    before = contents("out")
    assert cli(*RUN, "--overwrite").status == 2
    assert contents("out") == before


@pytest.mark.parametrize("out", ["loads.csv", "loads.csv/run", "shares", "."])
def test_other_places_are_refused(cli, out):
    before = contents(".")
    assert cli("run", "shares", "loads.csv", "--out", out, "--overwrite").status == 2
    assert contents(".") == before


@pytest.mark.parametrize(("error", "status"), [(OSError(28, "No space left"), 2), (KeyboardInterrupt(), 130)])
def test_a_failed_replacement_keeps_the_earlier_run(cli, monkeypatch, error, status):
    cli(*RUN)
    before, rename = contents("."), Path.rename

    def fail_last_step(path, target):
        if path.name == "new":
            raise error
        return rename(path, target)

    monkeypatch.setattr("tariff.storage.folders._exchange", lambda one, other: False)
    monkeypatch.setattr(Path, "rename", fail_last_step)
    assert cli(*RUN, "--set", "cost=1", "--overwrite").status == status
    assert contents(".") == before
    assert sorted(os.listdir()) == ["loads.csv", "out", "shares"]
