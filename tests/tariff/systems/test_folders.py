"""Folders that have been through Git, a Mac, a file browser or an office program."""

import os
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import tariff
from tariff.audit.verification import verdict
from tariff.storage import work_folders
from tariff.storage.folders import new_path

LEFT = ["._charge.csv", "~$charge.csv", ".~lock.charge.csv#", "Desktop.ini", "inputs/._loads.csv"]


def with_crlf(path):
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


@pytest.mark.parametrize(("platform", "mode"), [("win32", 0o777), ("linux", 0o700)])
def test_on_windows_a_work_folder_takes_the_permissions_of_its_place(tmp_path, monkeypatch, platform, mode):
    modes, mkdir = [], os.mkdir
    with monkeypatch.context() as patch:
        patch.setattr(os, "mkdir", lambda path, mode: modes.append(mode) or mkdir(path, mode))
        patch.setattr(work_folders, "_take", lambda lock: True)
        patch.setattr(sys, "platform", platform)
        with work_folders.work_folder(tmp_path / "out"):
            pass
    assert modes == [mode]


def test_what_programs_leave_neither_fails_a_run_nor_blocks_its_place(shares):
    Path("out").mkdir()
    Path("out/desktop.ini").touch()
    (shares / "~$ares.tariff").write_bytes(b"\x05owner\0")
    tariff.run(shares, "loads.csv", out="out")
    for name in LEFT:
        Path("out", name).touch()
    assert tariff.verify("out").passed
    tariff.run(shares, "loads.csv", out="out", overwrite=True)
    for name in (".notes", ".gitattributes"):
        Path("out", name).write_text("mine")
    assert list(tariff.verify("out").frame["file"]) == [".gitattributes", ".notes"]


def test_names_in_another_unicode_form_are_the_same_files(shares):
    Path("data/Québec").mkdir(parents=True)
    Path("loads.csv").rename("data/Québec/loads.csv")
    manifest = shares / "rulebook.yaml"
    manifest.write_bytes(manifest.read_bytes().replace(b"idea.tariff", "idée.tariff".encode()))
    (shares / "idea.tariff").rename(shares / unicodedata.normalize("NFD", "idée.tariff"))
    tariff.run(shares, "data", out="out")
    before = tariff.verify("out").digest
    for name in ("out/inputs/Québec", "out/rules/shares/idée.tariff"):
        Path(name).rename(unicodedata.normalize("NFD", name))
    assert tariff.verify("out", digest=before).passed
    tariff.run(shares, "data", out="out", overwrite=True)


def test_a_checkout_with_crlf_changes_no_run_and_no_copy(shares):
    Path("work").mkdir()
    shutil.copy("loads.csv", "work")
    tariff.run(tariff.init(shares, "work/mine"), "loads.csv", out="work/run")
    for command in ("init", "add .", "checkout-index --all --prefix=../clone/"):
        git = ["git", "-c", "core.autocrlf=true", "-c", "core.safecrlf=false", *command.split()]
        subprocess.run(git, cwd="work", check=True, capture_output=True)
    assert b"\r\n" in Path("clone/loads.csv").read_bytes()
    kept = tariff.verify("work/run").digest
    assert tariff.verify("clone/run", digest=kept).passed
    assert tariff.verify(tariff.run("clone/mine", "loads.csv"), digest=kept).passed


def test_line_ends_do_not_make_another_rulebook_and_a_changed_file_is_explained(shares, monkeypatch):
    installed = shutil.copytree(shares, Path("installed"))
    monkeypatch.setattr(verdict, "shipped", lambda: {"shares": installed})
    with_crlf(shares / "shares.tariff")
    tariff.run(shares, "loads.csv", out="out")
    assert tariff.verify("out").record["rulebooks"][0]["same_as_shipped"]
    (installed / "idea.tariff").write_text("# Other words.\n")
    with_crlf(Path("out/charge.csv"))
    record = tariff.verify("out").record
    assert record["rulebooks"][0]["differing_files"] == ["idea.tariff"]
    assert not record["passed"] and "Only its line ends" in record["differences"][0]["cause"]


def test_an_output_named_as_a_device_is_warned_of_and_is_refused_on_windows(cli, shares, monkeypatch):
    assert cli("check", shares).err == ""
    for path in shares.iterdir():
        path.write_text(path.read_text().replace("charge", "aux"))
    assert "no file to be named `aux`" in cli("check", shares).err
    assert "no file to be named `aux`" in " ".join(tariff.run(shares, "loads.csv").record["warnings"])
    assert "`con.tariff`" in cli("amend", shares, "con").err
    with monkeypatch.context() as patch, pytest.raises(tariff.TariffError, match="Windows does not allow"):
        patch.setattr(sys, "platform", "win32")
        assert new_path(Path(), "auxiliary.csv")
        new_path(Path(), "aux.csv")
