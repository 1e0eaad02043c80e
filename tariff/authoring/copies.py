"""Starting a rulebook of one's own from a copy."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from tariff.authoring.manifest_entries import with_imports
from tariff.storage.clutter import is_left_by_programs
from tariff.storage.folders import is_occupied, require_place, write_whole
from tariff.storage.library import PathLike, locate, open_book, sample_data, shipped
from tariff.storage.line_ends import GIT_ATTRIBUTES
from tariff_engine.rulebooks.book import Book
from tariff_engine.rulebooks.loader import MANIFEST
from tariff_engine.rulebooks.name_clashes import RESERVED
from tariff_engine.support.problems import Problem, TariffError


def init(rulebook: PathLike, folder: PathLike) -> Path:
    """Copy a rulebook with its examples into a new folder, and its sample data into `data` there."""
    target = Path(folder)
    require_free(target)
    book = open_book(rulebook)
    _require_same_imports(book, target)
    files = _files(book)
    for member in book.family[:-1]:
        if inside := _path_within(book, member.folder):
            files |= {f"{inside}/{name}": content for name, content in _files(member).items()}
    files.pop(RESERVED, None)  # it speaks of the shipped rulebook's releases
    if data := sample_data(book):
        files |= read_tree(data, "data")
    write_whole(target, files | GIT_ATTRIBUTES, lambda: require_free(target))
    return target


def require_free(target: Path) -> None:
    if is_occupied(target):
        raise TariffError(Problem(f"`{target}` already exists", "Name a new or empty folder."))
    require_place(target)


def inner_folder(shipped_book: Book) -> str:
    return PurePosixPath(shipped_book.name).name


def import_copies(book: Book, wanted: Book) -> dict[str, bytes]:
    """Files that give `book` its own copy of a shipped import, and of each import that leads to that one."""
    copied = [member for member in book.family[:-1] if wanted in member.family]
    files: dict[str, bytes] = {}
    for member in copied:
        folder = inner_folder(member)
        if member.name not in shipped():
            cause = f"{wanted.name} is imported through your rulebook in `{member.folder}`"
            raise TariffError(Problem(cause, "Give that folder to `tariff amend`."))
        if is_occupied(book.folder / folder):
            cause = f"`{book.folder / folder}` already exists, where a copy of {member.name} would go"
            raise TariffError(Problem(cause, "Rename it."))
        own = _files(member)
        if member is not wanted:
            own[MANIFEST] = with_imports(own[MANIFEST], {b.name: f"../{inner_folder(b)}" for b in copied})
        files |= {f"{folder}/{name}": content for name, content in own.items()}
    moved = {member.name: f"./{inner_folder(member)}" for member in copied}
    return files | {MANIFEST: with_imports(book.files[MANIFEST], moved)}


def _require_same_imports(book: Book, target: Path) -> None:
    for name in book.manifest.imports:
        found = locate(name, book.folder).resolve()
        copy = target / inside if (inside := _path_within(book, found)) else found
        if name not in shipped() and (target / name).resolve() not in (found, copy.resolve()):
            cause = f"`{book.name}` imports `{name}`, which a copy in `{target}` would not find"
            raise TariffError(Problem(cause, "Put the copy beside the original."))


def _path_within(book: Book, folder: Path) -> str | None:
    outer, inner = book.folder.resolve(), folder.resolve()
    return inner.relative_to(outer).as_posix() if inner.is_relative_to(outer) else None


def _files(book: Book) -> dict[str, bytes]:
    return {**read_tree(book.folder / "examples", "examples"), **book.files}


def read_tree(folder: Path, under: str) -> dict[str, bytes]:
    paths = sorted(
        path for path in folder.rglob("*") if path.is_file() and not is_left_by_programs(path.name)
    )
    return {(under / path.relative_to(folder)).as_posix(): path.read_bytes() for path in paths}


def first_step(folder: Path, files: Sequence[str] = ()) -> list[str]:
    """The arguments of the command to try first on a new rulebook, with `files` or else its own data."""
    is_plain_path = folder.is_absolute() or folder.parts[:1] == ("..",)
    prefix = "" if is_plain_path else "./"  # so that it is taken for no shipped name or flag
    data = folder / "data"
    if files or (data.is_dir() and open_book(folder).manifest.outputs):
        return [
            "run",
            f"{prefix}{folder}",
            *(files or [f"{prefix}{data}"]),
            f"--out={folder.resolve().name}-run",
        ]
    return ["test", f"{prefix}{folder}"]
