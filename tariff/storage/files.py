"""Writing one file so that it appears whole or not at all, and replaces only its own kind."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from tariff.storage.folders import write_files
from tariff.storage.work_folders import NEW, work_folder
from tariff_engine.support.problems import Problem, TariffError

_START = 4096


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
        """Write beside `path`, then rename."""
        self.require_free(path, overwrite)
        try:
            with work_folder(path) as work:
                write_files(work, {NEW: content})
                self.require_free(path, overwrite)  # again, as writing may have been slow
                (work / NEW).replace(path)
        except OSError as error:
            cause = f"`{path}` could not be written: {error.strerror or error}"
            remedy = "Check the disk's free space and permissions, and close the file if it is open."
            raise TariffError(Problem(cause, remedy)) from error

    def _is_earlier(self, path: Path) -> bool:
        if path.is_symlink() or not path.is_file() or not os.access(path, os.R_OK):
            return False
        with path.open("rb") as file:
            return self.starts(file.read(_START))


def require_outside(path: Path, run_folder: Path | None) -> None:
    if run_folder and path.resolve().is_relative_to(run_folder.resolve()):
        cause = f"`{path}` is inside the run folder `{run_folder}`, which must stay as it was written"
        raise TariffError(Problem(cause, "Name a place outside it."))
