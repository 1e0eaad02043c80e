"""Keeping the files that a user drops in."""

from __future__ import annotations

import filecmp
import os
import shutil

from flask import request

from tariff.inputs.files.originals import LARGEST_FILE
from tariff.storage.work_folders import work_folder
from tariff.workbench.context import folder
from tariff_engine.support.problems import Problem, TariffError

LARGEST_UPLOAD = LARGEST_FILE + 2**20  # bytes in one request: the largest data file, and its headers
MOST_UPLOADS = 1_000
TOO_MUCH = Problem(
    f"one upload may hold up to {MOST_UPLOADS:,} files and {LARGEST_UPLOAD // 10**9} GB",
    "Drop fewer files at a time, or put them in a zip.",
)


def keep_uploads(under: str) -> list[str]:
    """Put the request's `files` in the folder `under`, all or none, and give their names."""
    uploads = [each for each in request.files.getlist("files") if each.filename]
    if not uploads:
        raise TariffError(Problem("no file was given", "Choose a file, or drop one in."))
    if len(uploads) > MOST_UPLOADS:
        raise TariffError(TOO_MUCH)
    names = [f"{under}/{each.filename}" for each in uploads]
    if len({name.casefold() for name in names}) < len(names):
        raise TariffError(Problem("two of these files have the same name", "Rename one of them."))
    for name in names:
        folder.path(name)  # before any folder is made
    paths = [folder.target(name) for name in names]
    with folder.writing, work_folder(paths[0]) as work:
        copies = [work / str(number) for number in range(len(paths))]
        for upload, name, path, copy in zip(uploads, names, paths, copies, strict=True):
            with copy.open("xb") as file:
                shutil.copyfileobj(upload.stream, file)
                file.flush()
                os.fsync(file.fileno())
            if os.path.lexists(path) and not (path.is_file() and filecmp.cmp(copy, path, shallow=False)):
                cause = f"`{name}` already exists, and differs from the file that you dropped in"
                raise TariffError(Problem(cause, "Rename your file, or put it in another place."))
        for path, copy in zip(paths, copies, strict=True):
            if not path.exists():
                copy.replace(path)
    return names
