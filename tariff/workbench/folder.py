"""The folder that the workbench is open on. Every name from a request becomes a path here."""

from __future__ import annotations

import os
import re
from hashlib import sha256
from itertools import count
from pathlib import Path
from threading import Lock

from tariff.runs.folder import RECORD, Run, open_run
from tariff.storage.files import replace_file
from tariff.storage.library import shipped
from tariff.workbench.contents import Contents, survey
from tariff_engine.rulebooks.encodings import decode
from tariff_engine.support.confinement import require_within
from tariff_engine.support.file_names import is_reserved
from tariff_engine.support.limits import LARGEST_FILE
from tariff_engine.support.problems import Problem, TariffError

# Hidden files, and what Windows forbids, trims, or takes for a drive, a stream or a device.
_UNSAFE = re.compile(r'^$|^\.|[. ]$|[\x00-\x1f<>:"\\|?*]')
_LONGEST_NAME = 255  # bytes


class ChangedOnDisk(TariffError):
    """A save that would have overwritten somebody's work."""


class Folder:
    """A name is a path from the root, written with `/`. The root itself is `.`."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.writing = Lock()

    def path(self, name: str) -> Path:
        parts = [] if name == "." else name.removeprefix("./").split("/")
        if any(
            _UNSAFE.search(part) or is_reserved(part) or len(part.encode(errors="replace")) > _LONGEST_NAME
            for part in parts
        ):
            remedy = (
                'Use a plain name: none of < > : " \\ | ? *, no dot at its start or end, '
                "and no word that Windows reserves, such as CON or NUL."
            )
            raise TariffError(Problem(f"`{name}` is not a name inside the workbench's folder", remedy))
        path = self.root.joinpath(*parts)
        require_within(self.root, path, name)
        return path

    def target(self, name: str) -> Path:
        """Where something may be written. Its parents are made."""
        path = self.path(name)
        for parent in path.resolve().parents:
            if parent.is_relative_to(self.root) and (parent / RECORD).is_file():
                cause = f"`{name}` is inside the run `{self.name(parent)}`, which must stay as it was written"
                raise TariffError(Problem(cause, "Name a place outside it."))
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def file(self, name: str) -> Path:
        if not (path := self.path(name)).is_file():
            raise TariffError(Problem(f"there is no file `{name}`", "It may have been moved or renamed."))
        return path

    def run(self, name: str) -> Run:
        return open_run(self.path(name))

    def rulebook(self, name: str) -> str | Path:
        """As the public functions take it: a shipped name, or the path of a user's own."""
        return name if name in shipped() else self.path(name)

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def free_name(self, stem: str, suffix: str = "") -> str:
        names = (f"{stem}-{number}{suffix}" if number > 1 else stem + suffix for number in count(1))
        return next(name for name in names if not os.path.lexists(self.path(name)))

    def contents(self) -> Contents:
        return survey(self.root)

    def read(self, name: str) -> tuple[str, str]:
        """A file's text, and the stamp that `save` asks for."""
        path = self.file(name)
        _require_small(name, path.stat().st_size)
        content = path.read_bytes()
        return decode(content, name).text, _stamp(content)

    def save(self, name: str, content: str | bytes, stamp: str | None) -> str:
        """Write a file whole, if it is still as it was read; with no stamp, if it is new. Gives its stamp."""
        path = self.target(name).resolve()
        with self.writing:
            earlier = _unchanged(path, name, stamp)
            if isinstance(content, str):
                line_end = "\r\n" if b"\r\n" in earlier else "\n"
                content = content.replace("\r\n", "\n").replace("\n", line_end).encode()
                _require_small(name, len(content))
            replace_file(path, content, lambda: _unchanged(path, name, stamp), keep_mode=bool(stamp))
        return _stamp(content)


def _stamp(content: bytes) -> str:
    return sha256(content).hexdigest()


def _unchanged(path: Path, name: str, stamp: str | None) -> bytes:
    if not stamp:
        if path.exists():
            raise ChangedOnDisk(Problem(f"`{name}` already exists", "Choose another name."))
        return b""
    if not path.is_file() or _stamp(content := path.read_bytes()) != stamp:
        cause = "this file was changed or removed after you opened it, so your edit was not saved"
        remedy = "Copy your edit, open the file again, and make the edit there."
        raise ChangedOnDisk(Problem(cause, remedy, file=name))
    return content


def _require_small(name: str, size: int) -> None:
    if size > LARGEST_FILE:
        cause = f"this file is over {LARGEST_FILE:,} bytes"
        raise TariffError(Problem(cause, "Split it, or move its data to an input table.", file=name))
