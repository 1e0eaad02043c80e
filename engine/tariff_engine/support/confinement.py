"""Keeping work within one folder. By default, as for a command, nothing is confined."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from tariff_engine.support.problems import Problem, TariffError

_root: ContextVar[Path | None] = ContextVar("root", default=None)
_COPY_IT = "Copy what it names into the folder, or open the workbench on a folder that holds both."


@contextmanager
def confined_to(root: Path) -> Iterator[None]:
    """For this thread. `root` is a resolved path."""
    token = _root.set(root)
    try:
        yield
    finally:
        _root.reset(token)


def from_root(name: str) -> str:
    """As a command run in the folder would have it, so that no memo shows where the folder lies."""
    root = _root.get()
    if not root or not Path(name).is_relative_to(root):
        return name
    return Path(name).relative_to(root).as_posix()


def require_allowed(path: Path, name: str) -> None:
    """For a path that a file names, such as an import."""
    if root := _root.get():
        require_within(root, path, name)


def require_no_link_out(file: Path, name: str) -> None:
    """For a file that is about to be read. It may be a shipped or temporary one, which lies elsewhere."""
    if (root := _root.get()) and _is_spelt_within(root, file):
        require_within(root, file, name)


def require_within(root: Path, path: Path, name: str) -> None:
    """Refuse a path that lies outside `root`, or a folder with a link to the outside among its files."""
    # By its spelling first: on Windows, merely resolving a network path calls that machine.
    if not _is_spelt_within(root, path) or not is_within(root, path):
        raise TariffError(Problem(f"`{name}` lies outside the workbench's folder", _COPY_IT))
    waiting, seen = [_real(path)], set()
    while waiting:
        if (folder := waiting.pop()) in seen or not os.path.isdir(folder):
            continue
        seen.add(folder)
        for entry in list(os.scandir(folder)):
            # Hidden folders, such as `.venv`, are full of links, and are not read as data.
            if entry.name.startswith(".") or not (entry.is_symlink() or entry.is_dir()):
                continue
            if not (real := _real(Path(entry.path))).is_relative_to(root):
                link = Path(entry.path).relative_to(root).as_posix()
                raise TariffError(Problem(f"`{link}` is a link that leads out of the folder", _COPY_IT))
            waiting.append(real)


def is_within(root: Path, path: Path) -> bool:
    return _real(path).is_relative_to(root)


def _is_spelt_within(root: Path, path: Path) -> bool:
    return Path(os.path.abspath(path)).is_relative_to(root)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike `resolve`, it raises nothing for a circle of links
