"""Writing a folder so that it appears whole or not at all."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from tariff.storage.clutter import is_left_by_programs
from tariff.storage.work_folders import NEW, OLD, clear_abandoned, work_folder
from tariff_engine.support.file_names import is_reserved
from tariff_engine.support.problems import Problem, TariffError

_AT_FDCWD, _EXCHANGE = -100, 2  # Linux's RENAME_EXCHANGE and macOS's RENAME_SWAP are both 2


def stays_inside(name: str) -> bool:
    """Whether a relative name keeps within its folder on every system."""
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def is_occupied(folder: Path) -> bool:
    return folder.exists() and (not folder.is_dir() or not all(map(is_left_by_programs, os.listdir(folder))))


def require_place(folder: Path) -> None:
    """Refuse a place where no new folder can be put."""
    target = folder.resolve()
    clear_abandoned(target)
    if Path.cwd().is_relative_to(target):
        cause = f"`{folder}` is, or holds, the folder that you are working in"
        raise TariffError(Problem(cause, "Name a new folder."))
    parent = next(parent for parent in target.parents if parent.exists())
    if not parent.is_dir() or not os.access(parent, os.W_OK):
        cause = f"`{folder}` cannot be made, as `{parent}` is not a folder that you can write in"
        raise TariffError(Problem(cause, "Name another place."))


def write_whole(
    folder: Path, files: Mapping[str, bytes] | Callable[[Path], None], require_free: Callable[[], None]
) -> None:
    """Write beside `folder`, then rename. What is there is replaced unless `require_free` raises."""
    target = folder.resolve()
    remedy = "Check the disk's free space and permissions, and close any file that is open there."
    with failing_as(f"`{folder}` could not be written", remedy), work_folder(target) as work:
        new = work / NEW
        if callable(files):  # it writes them itself, as they become ready
            files(new)
        else:
            write_files(new, files)
        require_free()  # again, as the work since the first check may have been long
        target.parent.mkdir(parents=True, exist_ok=True)
        if not (target.exists() and _exchange(new, target)):
            if target.exists():
                target.rename(work / OLD)  # `work_folder` puts it back if the next step is not taken
            new.rename(target)
        _sync(target.parent)  # before the earlier folder is deleted


@contextmanager
def failing_as(cause: str, remedy: str) -> Iterator[None]:
    """An error of the system becomes this problem, with the system's reason."""
    try:
        yield
    except OSError as error:
        raise TariffError(Problem(f"{cause}: {error.strerror or error}", remedy)) from error


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        # `x`: where case is ignored, two names may be one file
        with new_path(folder, name).open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    for inner, _, _ in os.walk(folder):
        _sync(Path(inner))


def new_path(folder: Path, name: str) -> Path:
    """The place for a file, with the folders that it needs."""
    if not stays_inside(name):
        cause = f"`{name}` lies outside its folder, so it cannot be copied"
        raise TariffError(Problem(cause, "Keep a rulebook's files inside the rulebook's folder."))
    if sys.platform == "win32" and is_reserved(name):
        cause = f"Windows does not allow a file named `{name}`"
        raise TariffError(Problem(cause, "Rename the output, input or file that gives it this name."))
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step. False if the system or the drive cannot."""
    if sys.platform not in ("linux", "darwin"):
        return False
    import ctypes

    system, first, second = ctypes.CDLL(None), os.fsencode(one), os.fsencode(other)
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(_AT_FDCWD, first, _AT_FDCWD, second, _EXCHANGE) == 0)
    return hasattr(system, "renamex_np") and system.renamex_np(first, second, _EXCHANGE) == 0


def _sync(folder: Path) -> None:
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError:
        pass  # Windows and some network drives cannot sync a folder
