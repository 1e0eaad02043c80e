"""Finding the rulebooks, runs, data and documents in a folder, wherever their owner put them."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

from tariff.runs.folder import RECORD
from tariff.storage.clutter import is_clutter
from tariff.storage.library import shipped
from tariff_engine.rulebooks.loader import MANIFEST

DEEPEST = 5  # folders within one another
_DATA = {".csv", ".tsv", ".txt", ".gz", ".zip", ".parquet", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
_DOCUMENTS = {".docx", ".html", ".pdf"}


@dataclass
class Contents:
    """Names from the root. Runs and documents come newest first."""

    rulebooks: list[str] = field(default_factory=list)
    runs: list[str] = field(default_factory=list)
    data: list[str] = field(default_factory=list)
    documents: list[str] = field(default_factory=list)


def survey(root: Path) -> Contents:
    found = Contents()
    for place, folders, files in os.walk(root):
        inner = Path(place).relative_to(root)
        name = inner.as_posix()
        files = sorted(each for each in files if not is_clutter(each) and _is_own(root, Path(place, each)))
        folders[:] = sorted(each for each in folders if not is_clutter(each) and len(inner.parts) < DEEPEST)
        if RECORD in files:
            found.runs.append(name)
            folders.clear()
        elif MANIFEST in files:
            found.rulebooks.append(f"./{name}" if name in shipped() else name)
            folders[:] = [each for each in folders if each != "examples"]
        if RECORD not in files:
            for file in (inner / each for each in files):
                if file.suffix.lower() in _DOCUMENTS or inner.parts[:1] == ("documents",):
                    found.documents.append(file.as_posix())
                elif file.suffix.lower() in _DATA:
                    found.data.append(file.as_posix())
    found.runs.sort(key=lambda name: -(root / name / RECORD).stat().st_mtime)
    found.documents.sort(key=lambda name: -(root / name).stat().st_mtime)
    return found


def _is_own(root: Path, file: Path) -> bool:
    return not file.is_symlink() or (Path(os.path.realpath(file)).is_relative_to(root) and file.is_file())
