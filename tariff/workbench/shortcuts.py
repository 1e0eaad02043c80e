"""A file in the folder that opens the workbench there with a double click."""

from __future__ import annotations

import re
import shlex
import sys

from tariff.workbench.folder import Folder


def add_shortcut(folder: Folder) -> str:
    """Gives its name."""
    suffix, text = shortcut(sys.platform, sys.executable)
    usual = folder.path(f"Open workbench{suffix}")
    if usual.is_file() and usual.read_bytes() == text.encode():
        return usual.name
    name = folder.free_name(usual.stem, suffix)
    folder.save(name, text.encode(), None)
    folder.path(name).chmod(0o755)
    return name


def shortcut(platform: str, python: str) -> tuple[str, str]:
    """Its suffix and text. It opens the folder that it lies in, so that the folder may be moved."""
    command = "-P -m tariff.cli.launcher"  # with -P, no Python file among the user's is imported
    if platform == "win32":
        windowless = re.sub(r"python\.exe$", "pythonw.exe", python, flags=re.I).replace("%", "%%")
        return ".cmd", f'@chcp 65001 >nul\r\n@start "" "{windowless}" {command} "%~dp0."\r\n'
    text = f'#!/bin/sh\nexec {shlex.quote(python)} {command} "$(dirname "$0")"\n'
    return ".command" if platform == "darwin" else ".sh", text
