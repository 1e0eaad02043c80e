"""Writing one file so that it appears whole or not at all, and replaces only its own kind."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from tariff.storage.folders import failing_as, write_files
from tariff.storage.work_folders import NEW, work_folder
from tariff_engine.support.problems import Problem, TariffError

_START = 4096
WRITE_REMEDY = "Check the disk's free space and permissions, and close the file if it is open."


def replace_file(path: Path, content: bytes, require_free: Callable[[], object], *, keep_mode: bool) -> None:
    """Write beside `path`, then rename. What is there is replaced unless `require_free` raises."""
    with work_folder(path) as work:
        write_files(work, {NEW: content})
        require_free()  # at the last moment, as writing may have been slow
        if keep_mode:
            shutil.copymode(path, work / NEW)
        (work / NEW).replace(path)


class FileKind(NamedTuple):
    name: str  # with its article
    starts: Callable[[bytes], bool]  # whether a file that starts so is an earlier one of this kind

    def require_free(self, path: Path, overwrite: bool) -> None:
        if not path.parent.is_dir():
            remedy = "Make it, or name another place."
            raise TariffError(Problem(f"there is no folder `{path.parent}`", remedy))
        if not os.path.lexists(path):
            return
        if not self._is_earlier(path):
            cause = f"`{path}` already exists, and is not {self.name} that can be replaced"
            raise TariffError(Problem(cause, "Name a new file."))
        if not overwrite:
            remedy = "Name a new file, or add --overwrite to replace it."
            raise TariffError(Problem(f"`{path}` already exists", remedy))

    def write(self, path: Path, content: bytes, overwrite: bool) -> None:
        self.require_free(path, overwrite)
        with failing_as(f"`{path}` could not be written", WRITE_REMEDY):
            replace_file(path, content, lambda: self.require_free(path, overwrite), keep_mode=False)

    def _is_earlier(self, path: Path) -> bool:
        if path.is_symlink() or not path.is_file() or not os.access(path, os.R_OK):
            return False
        with path.open("rb") as file:
            return self.starts(file.read(_START))


def require_outside(path: Path, run_folder: Path | None) -> None:
    if run_folder and path.resolve().is_relative_to(run_folder.resolve()):
        cause = f"`{path}` is inside the run folder `{run_folder}`, which must stay as it was written"
        raise TariffError(Problem(cause, "Name a place outside it."))
