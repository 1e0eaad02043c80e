"""What the screen reads from the folder."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import tariff
from tariff.workbench.context import folder


def state_of(*names: str) -> object:
    """A key for what is made from these files, which differs once one of them changes."""
    stats = [path.stat() if path.exists() else None for path in map(folder.path, names)]
    return names, [stat and (stat.st_mtime_ns, stat.st_size, stat.st_ino) for stat in stats]


def runs() -> dict[str, dict[str, Any]]:
    """The record of each run that opens, newest first."""
    found = {}
    for name in folder.contents().runs:
        with suppress(tariff.TariffError, OSError):
            found[name] = dict(folder.run(name).record)
    return found
