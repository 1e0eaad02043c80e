"""Quoting rows from the originals that a run folder keeps."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from tariff.inputs.archives import members
from tariff.inputs.decoding import as_utf8
from tariff.inputs.originals import InputFile


def source_lines(folder: str | os.PathLike[str], file: str, lines: Iterable[int]) -> dict[int, str]:
    """The text of these lines of `file`, a name from `Table.files`. What is not there is left out."""
    content = _content(Path(folder), file)
    rows = as_utf8(content)[0].splitlines()
    return {line: rows[line - 1].decode() for line in lines if 1 <= line <= len(rows)}


def _content(folder: Path, file: str) -> bytes:
    name = PurePosixPath(file)
    for kept in (name, *name.parents):
        path = (folder / kept).resolve()
        if path.is_relative_to(folder.resolve()) and path.is_file():
            inside = members(InputFile(str(kept), path.read_bytes()))
            return next((member.content for member in inside if member.name == file), b"")
    return b""
