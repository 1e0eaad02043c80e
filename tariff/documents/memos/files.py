"""The files that a command was asked for: checked before any work, and written after it."""

from __future__ import annotations

import csv
import io
import os
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from tariff.documents.exports import xlsx_title
from tariff.documents.memos.model import Cell, Memo, Number, Table
from tariff.storage.files import FileKind, require_outside
from tariff.storage.formula_guards import guard_text
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values.text import decimal_text

Out = PathLike | Sequence[PathLike] | None
_ENDINGS = {".docx": "a Word memo", ".xlsx": "an Excel workbook", ".html": "a web page", ".csv": "a table"}


def paths(out: Out) -> list[Path]:
    return [Path(out)] if isinstance(out, str | os.PathLike) else [Path(each) for each in out or ()]


def ending(path: Path) -> str:
    return ".html" if path.suffix.lower() == ".htm" else path.suffix.lower()


class MemoFiles:
    """`kind` is the memo's. No file may lie in one of `runs`, or be one of `inputs`.

    `own` has the endings that the command writes by itself, such as `.csv`.
    """

    def __init__(
        self,
        kind: str,
        out: Out,
        overwrite: bool,
        *,
        runs: Iterable[Path | None] = (),
        inputs: Iterable[object] = (),
        own: Mapping[str, FileKind] | None = None,
    ) -> None:
        self.paths = paths(out)
        self._kind, self._overwrite, self._own = kind, overwrite, own or {}
        folders = list(runs)
        read = [Path(each) for each in inputs if isinstance(each, str | os.PathLike) and Path(each).exists()]
        for at, path in enumerate(self.paths):
            self._require_ending(path)
            for folder in folders:
                require_outside(path, folder)
            if path.exists() and any(map(path.samefile, read)):
                raise TariffError(Problem(f"`{path}` is a file that is being read", "Name another file."))
            if path.resolve() in (earlier.resolve() for earlier in self.paths[:at]):
                raise TariffError(Problem(f"`{path}` is named twice", "Name each file once."))
            self._file_kind(path).require_free(path, overwrite)

    def wants(self, suffix: str) -> bool:
        return suffix in map(ending, self.paths)

    def write(self, memo: Callable[[], Memo], own: Mapping[str, Callable[[], bytes]] | None = None) -> None:
        """Every file is made, and every place checked again, before the first is written."""
        makers, memo = own or {}, cache(memo)
        contents = {
            each: makers[each]() if each in makers else _render(memo(), each)
            for each in dict.fromkeys(map(ending, self.paths))
        }
        for path in self.paths:
            self._file_kind(path).require_free(path, self._overwrite)
        for path in self.paths:
            self._file_kind(path).write(path, contents[ending(path)], self._overwrite)

    def _require_ending(self, path: Path) -> None:
        known = [each for each in _ENDINGS if each != ".csv" or each in self._own]
        if ending(path) not in known:
            *first, last = (f"{each} for {_ENDINGS[each]}" for each in known)
            cause = f"`{path}` does not end as a file that a {self._kind.lower()} can be written to"
            raise TariffError(Problem(cause, f"End its name with {', '.join(first)} or {last}."))

    def _file_kind(self, path: Path) -> FileKind:
        stamp, title = _stamp(self._kind), f"<title>{self._kind}:".encode()
        tests: dict[str, Callable[[bytes], bool]] = {
            ".docx": lambda _: _zip_comment(path) == stamp.encode(),
            ".xlsx": lambda _: xlsx_title(path) == stamp,
            ".html": lambda start: b'<meta name="generator" content="tariff">' in start and title in start,
        }
        return self._own.get(ending(path)) or FileKind(f"a {self._kind.lower()}", tests[ending(path)])


def as_csv(table: Table) -> bytes:
    """With a byte-order mark, without which Excel misreads accented names."""

    def written(cell: Cell) -> str:
        if isinstance(cell, Number):
            return decimal_text(cell.shown, cell.places)
        return guard_text(str(cell or ""))

    text = io.StringIO()
    csv.writer(text).writerows(map(written, row) for row in (table.headings, *table.rows))
    return text.getvalue().encode("utf-8-sig")


def _stamp(kind: str) -> str:
    return f"{kind} by tariff"


def _zip_comment(path: Path) -> bytes | None:
    """Word drops it on saving, so a memo that someone has edited is never replaced."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment
    except (zipfile.BadZipFile, OSError):
        return None


def _render(memo: Memo, suffix: str) -> bytes:
    if suffix == ".docx":
        from tariff.documents.memos.word import as_docx

        return as_docx(memo, _stamp(memo.kind))
    if suffix == ".xlsx":
        from tariff.documents.memos.excel import as_workbook

        return as_workbook(memo, _stamp(memo.kind))
    from tariff.documents.memos.page import as_page

    return as_page(memo).encode()
