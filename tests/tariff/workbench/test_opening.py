import os
import socket
import subprocess
import sys
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import pytest

import tariff
from tariff.cli.launcher import chosen_folder
from tariff.workbench.shortcuts import shortcut

fetch = build_opener(ProxyHandler({})).open


def test_it_listens_on_loopback_with_a_new_token_and_frees_its_port(root):
    with tariff.open_workbench(root / "new") as first:
        port = urlsplit(first.link).port
        assert first._server.socket.getsockname() == ("127.0.0.1", port)
        with fetch(first.link) as answer:
            assert b"This folder is empty" in answer.read()
    with tariff.open_workbench(root, port=port) as second:
        assert second.link != first.link


def test_a_busy_port_or_a_file_is_a_plain_error(cli, root):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        said = cli("open", root / "new", "--port", busy.getsockname()[1], "--no-browser")
    assert said.status == 2 and "cannot be used" in said.err
    assert not (root / "new").exists()
    assert "no such port" in cli("open", "--port", 70000).err
    assert "is a file" in cli("open", __file__).err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it runs a shell script")
def test_a_moved_shortcut_opens_the_browser_on_its_folder_and_the_page_closes_it(client, root):
    for _ in range(2):
        client.post("/shortcut")
    [file] = root.rename(root.with_name("Ann's files")).iterdir()
    (file.parent / "typer.py").write_text("raise SystemExit('a file of the user ran')")
    browser = os.environ | {"BROWSER": "echo browser %s"}
    with subprocess.Popen([file], stdout=subprocess.PIPE, text=True, env=browser, cwd=file.parent) as process:
        try:
            link, told, opened = (process.stdout.readline().strip() for _ in range(3))
            assert str(file.parent) in told and opened == f"browser {link}"
            fetch(Request(link.replace("/?", "/close?"), method="POST")).close()
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_the_windows_shortcut_shows_no_console():
    suffix, text = shortcut("win32", r"C:\100% mine\python.exe")
    assert suffix == ".cmd"
    assert r'start "" "C:\100%% mine\pythonw.exe" -P -m tariff.cli.launcher "%~dp0."' in text


def test_the_launcher_has_a_usual_folder(monkeypatch, root):
    monkeypatch.setattr("pathlib.Path.home", lambda: root)
    (root / "Documents").mkdir()
    (root / "bill.xlsx").touch()
    assert chosen_folder([]) == root / "Documents" / "Tariff workbench"
    assert chosen_folder([str(root / "bill.xlsx")]) == root
