"""Formatting rule files where they are."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tariff.authoring.formatting.equivalence import formatted
from tariff.authoring.manifest_entries import line_end
from tariff.storage.files import WRITE_REMEDY, replace_file
from tariff.storage.folders import failing_as
from tariff.storage.library import PathLike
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
    mark = _MARK if old.decode(encoding).startswith(_MARK) else ""
    return (mark + text.replace("\n", line_end(old))).encode(encoding)


def _replace(path: Path, old: bytes, new: bytes) -> None:
    def require_unchanged() -> None:
        if path.read_bytes() != old:
            raise TariffError(Problem("this file changed meanwhile", "Format it again.", file=str(path)))

    with failing_as(f"`{path}` could not be written", WRITE_REMEDY):
        replace_file(path.resolve(), new, require_unchanged, keep_mode=True)
