"""What the screen reads from the folder. The slow things are kept until one of their files changes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar, cast

from flask import current_app

import tariff
from tariff.workbench.context import folder

T = TypeVar("T")


def kept(what: str, names: Sequence[str], make: Callable[[], T], *settings: str) -> T:
    """One of each kind is kept, as it may be large."""
    stats = [path.stat() if path.exists() else None for path in map(folder.path, names)]
    key = (*names, *settings, *(stat and (stat.st_mtime_ns, stat.st_size, stat.st_ino) for stat in stats))
    store = current_app.extensions.setdefault("reconcile", {})
    if (last := store.get(what)) is None or last[0] != key:
        last = store[what] = key, make()
    return cast(T, last[1])


def runs() -> dict[str, dict[str, Any]]:
    """The record of each run that opens, newest first."""
    found = {}
    for name in folder.contents().runs:
        with suppress(tariff.TariffError, OSError):
            found[name] = dict(tariff.open_run(folder.path(name)).record)
    return found
