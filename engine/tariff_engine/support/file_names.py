"""File names that differ from one system to another."""

from __future__ import annotations

import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path, PurePosixPath

_DEVICE = re.compile(r"(?:^|/)(?:con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:[./]|$)", re.I)


def is_reserved(name: str) -> bool:
    """Whether Windows takes a part of this relative name for a device, whatever its suffix."""
    return bool(_DEVICE.search(name))


def composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def on_disk(folder: Path, name: str) -> Path:
    """The path of a relative name. Copying through a Mac may have stored an accent apart from its letter."""
    if name.isascii():
        return folder / name
    for part in PurePosixPath(name).parts:
        with suppress(OSError):
            if part not in (present := sorted(os.listdir(folder))):
                part = next((each for each in present if composed(each) == composed(part)), part)
        folder /= part
    return folder
