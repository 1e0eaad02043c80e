"""The files inside zips."""

from __future__ import annotations

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath

from tariff.inputs.originals import LARGEST_FILE, InputFile, is_clutter, is_read, suffix
from tariff_engine.problems import Problem, TariffError

DEEPEST_ZIP = 3
MOST_MEMBERS = 100_000
LARGEST_EXPANSION = 200  # times the zip's own size; price files expand about tenfold
_ALWAYS_ALLOWED = 50_000_000  # bytes
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


def members(file: InputFile) -> Iterator[InputFile]:
    """The file itself, or if it is a zip each file in it, named `x.zip/member.csv`."""
    return _Unpacker(file).members(file, 0)


def most_unpacked(file: InputFile) -> int:
    return max(_ALWAYS_ALLOWED, LARGEST_EXPANSION * len(file.content))


class _Unpacker:
    def __init__(self, outermost: InputFile) -> None:
        self._bytes_left = most_unpacked(outermost)
        self._members_left = MOST_MEMBERS

    def members(self, file: InputFile, depth: int) -> Iterator[InputFile]:
        if suffix(file.name) != ".zip":
            yield file
            return
        if depth == DEEPEST_ZIP:
            raise _refusal(file, f"zips are nested more than {DEEPEST_ZIP} deep")
        try:
            with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
                for name, entry in self._entries(file, archive):
                    content = b""
                    if is_read(name):
                        with archive.open(entry) as member:
                            content = member.read(entry.file_size + 1)
                    yield from self.members(InputFile(f"{file.name}/{name}", content), depth + 1)
        except DAMAGE:
            remedy = "Download it again, or unpack it and give the files."
            cause = "this zip is damaged, has a password, or is no zip"
            raise TariffError(Problem(cause, remedy, file=file.name)) from None

    def _entries(self, file: InputFile, archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
        entries: dict[str, zipfile.ZipInfo] = {}
        for entry in archive.infolist():
            path = PurePosixPath(entry.filename.replace("\\", "/"))
            parts = [part for part in path.parts if part.strip("/") not in ("", "..")]
            if not parts or entry.filename.endswith(("/", "\\")) or any(map(is_clutter, parts)):
                continue
            if entries.setdefault("/".join(parts), entry).CRC != entry.CRC:
                raise _refusal(file, f"this zip holds two different files named {'/'.join(parts)}")
            self._members_left -= 1
            self._bytes_left -= entry.file_size if is_read(path.name) else 0
            if min(self._members_left, self._bytes_left) < 0 or entry.file_size > LARGEST_FILE:
                raise _refusal(file, "this zip unpacks to far more than a zip of tables should")
        return sorted(entries.items())


def _refusal(file: InputFile, cause: str) -> TariffError:
    return TariffError(Problem(cause, "Unpack it, and give the files that you need.", file=file.name))
