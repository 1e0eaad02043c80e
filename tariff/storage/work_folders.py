"""The hidden folders in which files are made ready, and clearing up after a process that was killed in one.

A process locks a file in its folder, then writes there its computer's name and its target. The system drops
the lock when the process ends, so a folder whose lock is both filled in and free has been abandoned.
"""

from __future__ import annotations

import os
import platform
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

NEW, OLD = "new", "old"  # where both are there, `old` was moved aside and nothing has taken its place
_PREFIX, _LOCK = ".tariff-", "tariff.lock"


@contextmanager
def work_folder(target: Path) -> Iterator[Path]:
    """A folder on the same disk as `target`, which is removed afterwards."""
    clear_abandoned(target)
    work = _nearest(target).absolute() / f"{_PREFIX}{secrets.token_hex(6)}"
    # On Windows, 0o700 sets permissions that files take with them when moved out, which locks colleagues out.
    work.mkdir(0o777 if sys.platform == "win32" else 0o700)
    try:
        with (work / _LOCK).open("xb", buffering=0) as lock:
            if _take(lock):
                lock.write(_computer() + os.fsencode(target.name))
                os.fsync(lock.fileno())
            yield work
    finally:
        with suppress(OSError):  # the next command tries again
            _clear(work, target)


def clear_abandoned(target: Path) -> None:
    """Remove the work that killed processes left beside `target`, and put back what they had moved aside."""
    with suppress(OSError):
        for work in list(_nearest(target).glob(f"{_PREFIX}*")):
            with suppress(OSError):
                if name := _abandoned_target(work):
                    _clear(work, work.parent / name)


def _abandoned_target(work: Path) -> str | None:
    if work.is_symlink() or (sys.platform != "win32" and work.stat().st_uid != os.getuid()):
        return None
    with (work / _LOCK).open("r+b", buffering=0) as lock:
        # An empty lock is about to be taken. Another computer's lock may not show on a network drive.
        if not os.fstat(lock.fileno()).st_size or not _take(lock) or lock.readline() != _computer():
            return None
        return Path(os.fsdecode(lock.read())).name


def _clear(work: Path, target: Path) -> None:
    if (work / OLD).exists() and (work / NEW).exists():
        beside = target.with_name(f"{target.name}-earlier-{work.name.removeprefix(_PREFIX)}")
        (work / OLD).rename(beside if os.path.lexists(target) else target)
    for path in work.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        elif path.name != _LOCK:
            path.unlink()
    (work / _LOCK).unlink(missing_ok=True)  # last, so that a folder left half cleared is still known
    work.rmdir()


def _nearest(target: Path) -> Path:
    """The target's own folder may not be there yet, and a failure must not leave it behind."""
    return next((parent for parent in target.parents if parent.exists()), target)


def _computer() -> bytes:
    return os.fsencode(f"{platform.node()}\n")


def _take(lock: BinaryIO) -> bool:
    """False if another process holds the lock, or the drive has no locks."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
