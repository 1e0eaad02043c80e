"""Finding the files that were given, and naming them."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, TypeAlias

from tariff.storage.clutter import is_clutter, is_left_by_programs
from tariff_engine.support.problems import Problem, TariffError, listing, raise_if_any, suggest

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "Sequence[str | os.PathLike[str] | Mapping[str, pd.DataFrame]]"

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", "")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
PARQUET_SUFFIXES = (".parquet", ".pq")
LARGEST_FILE = 2**31 - 1  # bytes


@dataclass(frozen=True)
class InputFile:
    """A file as it was read, under a relative name. One of a kind that is never read has no content."""

    name: str
    content: bytes = field(repr=False)
    is_result: bool = False  # it lay in a run folder

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def read(self) -> InputFile:
        return self


@dataclass(frozen=True)
class FileOnDisk:
    """A file whose bytes are not held."""

    name: str
    path: Path
    is_result: bool = False

    @property
    def content(self) -> bytes:
        return self.read().content

    def read(self) -> InputFile:
        try:
            return InputFile(self.name, self.path.read_bytes(), self.is_result)
        except OSError as error:
            raise TariffError(_unreadable(error, self.path)) from None


@dataclass(frozen=True)
class KeptFile(FileOnDisk):
    """A copy of the very bytes that were read."""

    sha256: str = field(kw_only=True)


Found: TypeAlias = InputFile | FileOnDisk
Original: TypeAlias = InputFile | KeptFile
Keep: TypeAlias = Callable[[InputFile], Original]


def in_memory(file: InputFile) -> InputFile:
    return file


@dataclass(frozen=True, order=True)
class Unused:
    name: str
    reason: str

    def __str__(self) -> str:
        return f"{self.name}: {self.reason}"


@lru_cache(64)  # each stage asks
def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def is_read(name: str) -> bool:
    if suffix(name) == ".gz":
        return is_read(PurePosixPath(name).stem)
    return suffix(name) in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, *PARQUET_SUFFIXES, ".zip")


def gather(data: Data) -> list[InputFile]:
    """The files that `find` gives, read."""
    return [file.read() for file in find(data)]


def find(data: Data) -> list[Found]:
    """Each file once, sorted, under a name that does not depend on the order of `data`."""
    files: list[Found] = []
    problems: list[Problem] = []
    for item in data:
        try:
            files += _frames(item) if isinstance(item, Mapping) else _files(Path(item))
        except TariffError as error:
            problems += error.problems
        except OSError as error:
            problems.append(_unreadable(error, item))
    raise_if_any(problems)
    files.sort(key=lambda file: file.name)
    namesakes = (list(group) for _, group in groupby(files, key=lambda file: file.name))
    return list(_named_apart([file for group in namesakes for file in _different(group)]))


def _unreadable(error: OSError, item: object) -> Problem:
    remedy = "Check the path, and close the file if another program has it open."
    return Problem(f"this cannot be read: {error.strerror}", remedy, file=str(error.filename or item))


def _different(namesakes: list[Found]) -> Sequence[Found]:
    if len(namesakes) == 1:
        return namesakes
    read = sorted((file.read() for file in namesakes), key=lambda file: (file.content, file.is_result))
    return [next(copies) for _, copies in groupby(read, key=lambda file: file.content)]


def _named_apart(files: list[Found]) -> Iterator[Found]:
    """A repeated name goes in a numbered folder, so that it still tells which table the file is for."""
    wanted = {file.name.casefold() for file in files}
    taken: set[str] = set()
    for file in files:
        name, copy = file.name, 1
        while name.casefold() in taken or (copy > 1 and name.casefold() in wanted):
            copy += 1
            name = f"{copy}/{file.name}"
        taken.add(name.casefold())
        yield replace(file, name=name)


def require_tables(data: Data, tables: Sequence[str]) -> None:
    """Refuse a frame that is given under a name which no table has."""
    remedy = f"The inputs are {listing(tables)}."
    raise_if_any(
        Problem(f"there is no input table `{table}`", suggest(str(table), tables, remedy))
        for item in data
        if isinstance(item, Mapping)
        for table in item
        if table not in tables
    )


def _frames(frames: Mapping[str, pd.DataFrame]) -> Iterator[InputFile]:
    from tariff.inputs.files.frames import frame_csv

    return (InputFile(f"{table}.csv", frame_csv(table, frame)) for table, frame in frames.items())


def _files(path: Path) -> Iterator[Found]:
    if path.is_dir():
        yield from _folder(path, "", set())
    elif not path.exists():
        beside = os.listdir(path.parent) if path.parent.is_dir() else []
        remedy = suggest(path.name, beside, "Check the path.")
        raise TariffError(Problem("there is no such file or folder", remedy, file=str(path)))
    elif not is_left_by_programs(path.name):  # a wildcard brings these along
        yield _file(path, path.name)


def _folder(folder: Path, prefix: str, seen: set[Path]) -> Iterator[Found]:
    if folder.resolve() in seen:  # links may form a loop
        return
    seen.add(folder.resolve())
    is_run = (folder / "run.json").is_file()
    for path in sorted(folder.iterdir()):
        if is_clutter(path.name) or (is_run and (path.is_dir() or suffix(path.name) != ".csv")):
            continue
        if path.is_dir():
            yield from _folder(path, f"{prefix}{path.name}/", seen)
        elif path.is_file() or not path.exists():  # a broken link is an error; a pipe would never end
            yield _file(path, prefix + path.name, is_run)


def _file(path: Path, name: str, is_result: bool = False) -> Found:
    name = name.encode(errors="replace").decode()
    if not is_read(name):
        return InputFile(name, b"", is_result)
    if path.stat().st_size > LARGEST_FILE:
        raise TariffError(Problem("this file is larger than 2 GB", "Split it into several.", file=name))
    if not path.is_file():  # a pipe can be read only once
        return InputFile(name, path.read_bytes(), is_result)
    path.open("rb").close()  # so that all that cannot be opened are told of together
    return FileOnDisk(name, path, is_result)
