"""Finding the rulebooks, runs, data and documents in a folder, wherever their owner put them."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from tariff.inputs.files.originals import PARQUET_SUFFIXES, TEXT_SUFFIXES, WORKBOOK_SUFFIXES
from tariff.runs.folder import RECORD
from tariff.storage.clutter import is_clutter
from tariff.storage.library import shipped
from tariff_engine.rulebooks.loader import MANIFEST
from tariff_engine.support.confinement import is_within

DEEPEST = 5  # folders within one another
_DATA = {*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, *PARQUET_SUFFIXES, ".zip", ".gz"} - {""}
_DOCUMENTS = {".docx", ".html", ".pdf"}


@dataclass
class Contents:
    """Names from the root. Runs and documents come newest first."""

    rulebooks: list[str] = field(default_factory=list)
    runs: list[str] = field(default_factory=list)
    data: list[str] = field(default_factory=list)
    documents: list[str] = field(default_factory=list)

    @property
    def places(self) -> dict[str, list[str]]:
        """The files of `data`, by their folder."""
        found: dict[str, list[str]] = {}
        for file in self.data:
            found.setdefault(str(PurePosixPath(file).parent), []).append(file)
        return found


def survey(root: Path) -> Contents:
    found = Contents()
    for place, folders, files in os.walk(root):
        inner = Path(place).relative_to(root)
        name = inner.as_posix()
        files = sorted(each for each in files if _is_listed(root, Path(place, each)))
        folders[:] = sorted(each for each in folders if _is_listed(root, Path(place, each)))
        if RECORD in files or len(inner.parts) == DEEPEST:
            folders.clear()
        if RECORD in files:
            found.runs.append(name)
            continue
        if MANIFEST in files:
            found.rulebooks.append(f"./{name}" if name in shipped() else name)
            folders[:] = [each for each in folders if each != "examples"]
        for file in (inner / each for each in files):
            if file.suffix.lower() in _DOCUMENTS or inner.parts[:1] == ("documents",):
                found.documents.append(file.as_posix())
            elif file.suffix.lower() in _DATA and inner.parts[:1] != ("notes",):
                found.data.append(file.as_posix())
    found.runs.sort(key=lambda name: -(root / name / RECORD).stat().st_mtime)
    found.documents.sort(key=lambda name: -(root / name).stat().st_mtime)
    return found


def _is_listed(root: Path, path: Path) -> bool:
    is_text = path.name.encode(errors="replace").decode() == path.name  # or no page could name it
    return is_text and not is_clutter(path.name) and is_within(root, path) and path.exists()
