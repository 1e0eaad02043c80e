"""The files inside zips and `.gz` files."""

from __future__ import annotations

import copy
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from tariff.inputs.files.originals import LARGEST_FILE, WORKBOOK_SUFFIXES, InputFile, is_read, suffix
from tariff.storage.clutter import is_clutter
from tariff_engine.support.problems import Problem, TariffError

DEEPEST_ZIP = 3
MOST_MEMBERS = 100_000
LARGEST_EXPANSION = 200  # times the zip's own size; price files expand about tenfold
_ALWAYS_ALLOWED, _NEVER_PASSED = 50_000_000, 10_000_000_000  # bytes
_BLOCK = 1 << 20
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def members(file: InputFile) -> Iterator[InputFile]:
    """The file itself, or if it is a zip each file in it, named `x.zip/member.csv` or `x.csv.gz/x.csv`."""
    return _Unpacker(file).members(file, 0)


def most_unpacked(file: InputFile) -> int:
    return min(max(_ALWAYS_ALLOWED, LARGEST_EXPANSION * len(file.content)), _NEVER_PASSED)


def open_workbook(file: InputFile) -> zipfile.ZipFile:
    """Its parts are tried first, as the libraries that read them do not stop at their stated sizes."""
    archive, remedy = zipfile.ZipFile(io.BytesIO(file.content)), "Save its tables as CSV."
    if len(archive.infolist()) > MOST_MEMBERS:
        raise _refusal(file, f"this workbook has more than {MOST_MEMBERS:,} parts", remedy)
    if _stated_size(archive) > most_unpacked(file):
        raise _refusal(file, _too_large("workbook", most_unpacked(file)), remedy)
    for entry in archive.infolist():
        for _ in _blocks(file, archive, entry):
            pass
    return archive


def _stated_size(archive: zipfile.ZipFile) -> int:
    return sum(entry.file_size for entry in archive.infolist())


def _blocks(file: InputFile, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    if entry.compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):  # Python unpacks others unbounded
        raise _refusal(file, f"{entry.filename} is packed by a method other than the usual one, Deflate")
    longer, size = copy.copy(entry), 0
    longer.file_size += 1  # or what lies past a false size would go unseen
    with archive.open(longer) as member:
        while block := member.read(_BLOCK):
            if (size := size + len(block)) > entry.file_size:
                raise zipfile.BadZipFile
            yield block


class _Unpacker:
    def __init__(self, outermost: InputFile) -> None:
        self._most_bytes = self._bytes_left = most_unpacked(outermost)
        self._members_left = MOST_MEMBERS

    def members(self, file: InputFile, depth: int) -> Iterator[InputFile]:
        if depth and suffix(file.name) in WORKBOOK_SUFFIXES:
            # Its reader says whether it is damaged.
            with suppress(*DAMAGE), zipfile.ZipFile(io.BytesIO(file.content)) as workbook:
                self._spend(file, _stated_size(workbook))
        if suffix(file.name) not in (".zip", ".gz"):
            yield file
            return
        if depth == DEEPEST_ZIP:
            raise _refusal(file, f"zips are nested more than {DEEPEST_ZIP} deep")
        if suffix(file.name) == ".gz":
            yield from self.members(self._inflated(file), depth + 1)
            return
        try:
            with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
                for name, entry in self._entries(file, archive):
                    content = b"".join(_blocks(file, archive, entry)) if is_read(name) else b""
                    yield from self.members(InputFile(f"{file.name}/{name}", content), depth + 1)
        except DAMAGE:
            remedy = "Download it again, or unpack it and give the files."
            cause = "this zip is damaged, has a password, or is no zip"
            raise TariffError(Problem(cause, remedy, file=file.name)) from None

    def _inflated(self, file: InputFile) -> InputFile:
        """Counted as it is read, as a `.gz` file states no size that can be trusted."""
        name, content = f"{file.name}/{PurePosixPath(file.name).stem}", io.BytesIO()
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(file.content)) as packed:
                while is_read(name) and (block := packed.read(_BLOCK)):
                    self._spend(file, content.write(block), ".gz file")
                    if content.tell() > LARGEST_FILE:
                        raise _refusal(file, "this unpacks to more than 2 GB", "Split it into several.")
        except DAMAGE:
            remedy = "Download it again; or, if it has been unpacked already, take .gz off its name."
            raise _refusal(file, "this .gz file is damaged, or is not packed by gzip", remedy) from None
        return InputFile(name, content.getvalue())

    def _entries(self, file: InputFile, archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
        entries: dict[str, zipfile.ZipInfo] = {}
        self._members_left -= len(archive.infolist())
        if self._members_left < 0:
            raise _refusal(file, f"this zip holds more than {MOST_MEMBERS:,} files")
        for entry in archive.infolist():
            path = PurePosixPath(entry.filename.replace("\\", "/"))
            parts = [part for part in path.parts if part.strip("/") not in ("", "..")]
            if not parts or entry.filename.endswith(("/", "\\")) or any(map(is_clutter, parts)):
                continue
            if entries.setdefault("/".join(parts), entry).CRC != entry.CRC:
                raise _refusal(file, f"this zip holds two different files named {'/'.join(parts)}")
            if is_read(path.name):
                self._spend(file, entry.file_size)
                if entry.file_size > LARGEST_FILE:
                    raise _refusal(file, f"{'/'.join(parts)} is larger than 2 GB", "Split it into several.")
        return sorted(entries.items())

    def _spend(self, file: InputFile, size: int, kind: str = "zip") -> None:
        self._bytes_left -= size
        if self._bytes_left < 0:
            raise _refusal(file, _too_large(kind, self._most_bytes))


def _too_large(kind: str, most: int) -> str:
    return f"this {kind} unpacks to far more than a {kind} of tables should: over {most // 10**6:,} MB"


def _refusal(
    file: InputFile, cause: str, remedy: str = "Unpack it, and give the files that you need."
) -> TariffError:
    return TariffError(Problem(cause, remedy, file=file.name))
