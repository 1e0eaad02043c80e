"""Formatting rule files where they are."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tariff.authoring.formatting.equivalence import formatted
from tariff.storage.folders import write_files
from tariff.storage.library import PathLike
from tariff.storage.work_folders import NEW, work_folder
from tariff_engine.rulebooks.encodings import decode, encoding_of
from tariff_engine.rulebooks.loader import read_file
from tariff_engine.support.mistakes import Collector
from tariff_engine.support.problems import Problem, TariffError

_MARK = "\N{ZERO WIDTH NO-BREAK SPACE}"


@dataclass(frozen=True)
class Formatting:
    changed: tuple[Path, ...]  # or with `check`, those that would be
    unchanged: tuple[Path, ...]


def format(*paths: PathLike, check: bool = False) -> Formatting:
    """Lay out rule files, and those within folders. If one cannot be read, none is changed."""
    mistakes = Collector()
    files: dict[Path, Path] = {}
    contents: dict[Path, tuple[bytes, bytes]] = {}
    for given in paths:
        with mistakes.step():
            files |= {path.resolve(): path for path in _rule_files(Path(given))}
    for path in files.values():
        with mistakes.step():
            old = read_file(path, str(path))
            contents[path] = old, _saved_like(old, formatted(decode(old, str(path))))
            if not check and old != contents[path][1] and not os.access(path, os.W_OK):
                raise TariffError(Problem("this file is read-only", "Allow writing to it.", file=str(path)))
    mistakes.finish()
    changed = tuple(path for path, (old, new) in contents.items() if old != new)
    for path in () if check else changed:
        _replace(path, *contents[path])
    return Formatting(changed, tuple(path for path in contents if path not in changed))


def _rule_files(path: Path) -> list[Path]:
    if not path.exists():
        raise TariffError(Problem(f"there is no file or folder `{path}`", "Check its name."))
    if any(_is_run(folder) for folder in (path.resolve(), *path.resolve().parents)):
        cause = f"`{path}` is part of a run folder, which must stay as it was written"
        raise TariffError(Problem(cause, "Format the rulebook that the run was made from."))
    found = sorted(_within(path)) if path.is_dir() else [path] * (path.suffix == ".tariff")
    if not found:
        cause = f"`{path}` {'holds no' if path.is_dir() else 'is not a'} rule file"
        raise TariffError(Problem(cause, "Give .tariff files, or folders that hold them."))
    return found


def _within(top: Path) -> Iterator[Path]:
    for folder, inner, names in os.walk(top):
        inner[:] = [name for name in inner if name[0] != "." and not _is_run(Path(folder, name))]
        yield from (Path(folder, name) for name in names if name[0] != "." and name.endswith(".tariff"))


def _is_run(folder: Path) -> bool:
    return (folder / "run.json").is_file() and (folder / "rules").is_dir()


def _saved_like(old: bytes, text: str) -> bytes:
    """In the same encoding, with its mark if it had one, and the line end of its first line."""
    encoding = encoding_of(old)
    written = old.decode(encoding)
    line_end = re.search(r"\r\n?|\n", written)
    mark = _MARK if written.startswith(_MARK) else ""
    return (mark + text.replace("\n", line_end[0] if line_end else "\n")).encode(encoding)


def _replace(path: Path, old: bytes, new: bytes) -> None:
    target = path.resolve()
    try:
        with work_folder(target) as work:
            write_files(work, {NEW: new})
            shutil.copymode(target, work / NEW)
            if target.read_bytes() != old:
                raise TariffError(Problem("this file changed meanwhile", "Format it again.", file=str(path)))
            (work / NEW).replace(target)
    except OSError as error:
        cause = f"`{path}` could not be written: {error.strerror or error}"
        remedy = "Check the disk's free space and permissions, and close the file if it is open."
        raise TariffError(Problem(cause, remedy)) from error
