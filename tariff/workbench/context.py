"""The folder, the jobs and the memory of the workbench that is answering the request."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from flask import current_app
from werkzeug.local import LocalProxy

from tariff.workbench.folder import Folder
from tariff.workbench.jobs import Jobs, Reply
from tariff.workbench.links import download_url

T = TypeVar("T")
folder = cast(Folder, LocalProxy(lambda: current_app.extensions["folder"]))
jobs = cast(Jobs, LocalProxy(lambda: current_app.extensions["jobs"]))


def kept(what: str, key: object, make: Callable[[], T], most: int = 1) -> T:
    """What `make` gave for an equal key. Only the latest few of each kind are kept, as they may be large."""
    pairs: list[tuple[object, T]] = current_app.extensions.setdefault(what, [])
    found = next((pair for pair in list(pairs) if pair[0] == key), None) or (key, make())
    pairs[:] = [*(pair for pair in pairs if pair is not found), found][-most:]
    return found[1]


def new_document(stem: str, suffix: str, write: Callable[[Path], object]) -> Reply:
    """It is kept in `documents` under a free name, and the browser downloads it."""
    name = folder.free_name(f"documents/{stem}", suffix)
    write(folder.target(name))
    return {"download": download_url(name), "said": f"Saved as {name}."}
