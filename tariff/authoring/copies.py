"""Starting a rulebook of one's own from a copy."""

from __future__ import annotations

from pathlib import Path

from tariff.storage.folders import is_occupied, require_place, write_whole
from tariff.storage.library import PathLike, locate, open_book, sample_data, shipped
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.name_clashes import RESERVED
from tariff_engine.support.problems import Problem, TariffError


def init(rulebook: PathLike, folder: PathLike) -> Path:
    """Copy a rulebook with its examples into a new folder, and its sample data into `data` there."""
    target = Path(folder)

    def require_free() -> None:
        if is_occupied(target):
            raise TariffError(Problem(f"`{target}` already exists", "Name a new or empty folder."))

    require_free()
    require_place(target)
    book = open_book(rulebook)
    _require_same_imports(book, target)
    files = {**_read_tree(book.folder / "examples", "examples"), **book.files}
    files.pop(RESERVED, None)  # it speaks of the shipped rulebook's releases
    if data := sample_data(book):
        files |= _read_tree(data, "data")
    write_whole(target, files, require_free)
    return target


def _require_same_imports(book: Book, target: Path) -> None:
    for name in book.manifest.imports:
        if name not in shipped() and (target / name).resolve() != locate(name, book.folder).resolve():
            cause = f"`{book.name}` imports `{name}`, which a copy in `{target}` would not find"
            raise TariffError(Problem(cause, "Put the copy beside the original."))


def _read_tree(folder: Path, under: str) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"{under}/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in paths}


def first_step(folder: Path) -> list[str]:
    """The arguments of the command to try first on a copy."""
    prefix = "" if folder.is_absolute() else "./"  # so that it is taken for no shipped name or flag
    data = folder / "data"
    if data.is_dir() and open_book(folder).manifest.outputs:
        return ["run", f"{prefix}{folder}", f"{prefix}{data}", f"--out={folder.resolve().name}-run"]
    return ["test", f"{prefix}{folder}"]
